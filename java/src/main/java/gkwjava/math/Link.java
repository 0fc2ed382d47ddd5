package gkwjava.math;

/**
 * The link t = phi(a), with a = p times an earlier t, over a block.
 *
 * <p>One exp and one log serve the link and its derivatives. The rare elements where a or t would
 * underflow are redone one at a time from logarithms, so nothing is clamped. An instance belongs to
 * one thread.
 */
public final class Link {
  /** Past this, exp(-a) is tiny. It is within the range of {@link BlockExp}. */
  private static final double LARGE = -Math.log(ScalarLink.TINY) - 1;

  /** The argument. */
  public final double[] a = Blocks.create();

  /** exp(-a). */
  public final double[] power = Blocks.create();

  /** 1 - exp(-a). */
  public final double[] complement = Blocks.create();

  /** The result, t = -log(1 - exp(-a)). */
  public final NegativeLogs out = new NegativeLogs();

  /** h = a / (exp(a) - 1) = -dt / d log a. */
  public final double[] slope = Blocks.create();

  /** E = h / t = -d log t / d log a. */
  public final double[] elasticity = Blocks.create();

  /** m = h + a, so that a^2 times the second derivative of t in a is h m. */
  public final double[] bend = Blocks.create();

  /** m - 1, which for small a has digits that m has lost. */
  public final double[] excess = Blocks.create();

  private final BlockExp exp;
  private final BlockLog log;
  private boolean anyExtreme;

  /** Creates a link that borrows the scratch space of its thread's exp and log. */
  public Link(BlockExp exp, BlockLog log) {
    this.exp = exp;
    this.log = log;
  }

  /** Sets the argument to p times {@code in}, and nothing else. */
  public void scale(double[] p, NegativeLogs in, int n) {
    Blocks.multiply(p, in.t, a, n);
    if (in.anyTiny) {
      for (int i = 0; i < n; i++) {
        if (in.t[i] < ScalarLink.TINY) {
          a[i] = Math.exp(Math.log(p[i]) + in.logT[i]);
        }
      }
    }
  }

  /** Sets the argument to p times {@code in}, then the power, its complement and the result. */
  public void apply(double[] p, NegativeLogs in, int n) {
    scale(p, in, n);
    anyExtreme = exp.withComplement(a, power, complement, n);
    anyExtreme |= log.negativeLogOfComplement(complement, power, out.t, n);
    out.anyTiny = false;
    for (int i = 0; anyExtreme && i < n; i++) {
      if (a[i] > LARGE) {
        power[i] = Math.exp(-a[i]);
        complement[i] = 1;
        out.setTiny(i, power[i], -a[i]);
      } else if (a[i] < ScalarLink.TINY) {
        power[i] = 1;
        complement[i] = a[i];
        out.t[i] = -(Math.log(p[i]) + in.log(i));
      }
    }
  }

  /** Sets the excess, after {@link #differentiate}. */
  public void takeExcess(int n) {
    for (int i = 0; i < n; i++) {
      double x = a[i];
      double series = x * (0.5 + x * (1.0 / 12 - x * x * (1.0 / 720 - x * x * (1.0 / 30240))));
      excess[i] = x < 0.04 ? series : bend[i] - 1;
    }
  }

  /** Sets the slope, elasticity and bend, after {@link #apply}. */
  public void differentiate(int n) {
    Blocks.divide(a, complement, bend, n);
    Blocks.multiply(bend, power, slope, n);
    // In this order E equals a exactly for large a, so their difference carries no noise.
    Blocks.divide(power, out.t, elasticity, n);
    Blocks.multiply(bend, elasticity, elasticity, n);
    for (int i = 0; anyExtreme && i < n; i++) {
      if (a[i] > LARGE) {
        elasticity[i] = a[i];
      } else if (a[i] < ScalarLink.TINY) {
        bend[i] = 1;
        slope[i] = 1;
        elasticity[i] = 1 / out.t[i];
      }
    }
  }
}
