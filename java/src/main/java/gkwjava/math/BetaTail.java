package gkwjava.math;

/**
 * The logarithm of a tail of the beta distribution, with its gradient and Hessian in logit y, log a
 * and log b.
 *
 * <p>The tail on the near side of the mean is differentiated through its continued fraction, or
 * through its power series if its own shape is small. The other tail is its complement.
 */
public final class BetaTail {
  /** The coordinate log(y / z). */
  public static final int LOGIT = 0;

  /** The coordinate log a. */
  public static final int LOG_A = 1;

  /** The coordinate log b. */
  public static final int LOG_B = 2;

  /** The derivatives are of the order of a, and the fraction finds them from terms of order 1. */
  private static final double SMALL_SHAPE = 0.05;

  /** With both shapes above this, the fraction needs over 50,000 terms at the mean. */
  private static final double HUGE_SHAPE = 1e12;

  /** This many standard deviations from the mean, the fraction is quick for any shapes. */
  private static final double CENTRE = 4;

  /** The series gains a bit a term or more, and this is far below the last bit of its sum. */
  private static final double SERIES_TOLERANCE = 1e-18;

  private final double value;

  // Derivatives, named by their coordinates: u is the logit, and a and b are the shapes' logs.
  private double u;
  private double a;
  private double b;
  private double uu;
  private double ua;
  private double ub;
  private double aa;
  private double ab;
  private double bb;

  private BetaTail(double value) {
    this.value = value;
  }

  /**
   * Returns log I(y; a, b) if {@code lower}, and otherwise the log of its complement. The argument
   * comes as y, z = 1 - y and both their logarithms, so either may underflow. A tail whose
   * logarithm is 0 has derivatives of 0.
   */
  public static BetaTail of(
      IncompleteBeta beta, boolean lower, double y, double z, double logY, double logZ) {
    BetaTail tail =
        new BetaTail(
            lower ? beta.logLower(y, z, logY, logZ) : beta.mirror().logLower(z, y, logZ, logY));
    if (tail.value == 0) {
      return tail;
    }
    if (isCentreOfHugeShapes(beta.a, beta.b, y, z)) {
      double slope = Math.exp(beta.logDensity(y, z, logY, logZ) - tail.value);
      tail.setShifted(lower ? slope : -slope, beta.a * z - beta.b * y);
      return tail;
    }
    boolean lowerIsNear = (beta.a + 1) * z > (beta.b + 1) * y;
    if (lowerIsNear) {
      tail.setNear(beta.a, beta.b, y, z, logY, logZ);
    } else {
      tail.setNear(beta.b, beta.a, z, y, logZ, logY);
      tail.mirror();
    }
    if (lower != lowerIsNear) {
      tail.complement();
    }
    return tail;
  }

  /** Returns the logarithm of the tail, to the bit as {@link IncompleteBeta#logLower} gives it. */
  public double value() {
    return value;
  }

  /** Returns the derivative in one coordinate. */
  public double gradient(int i) {
    return select(i, u, a, b);
  }

  /** Returns the second derivative in two coordinates. */
  public double hessian(int i, int j) {
    return select(i, select(j, uu, ua, ub), select(j, ua, aa, ab), select(j, ub, ab, bb));
  }

  private static double select(int coordinate, double logit, double logA, double logB) {
    return switch (coordinate) {
      case LOGIT -> logit;
      case LOG_A -> logA;
      case LOG_B -> logB;
      default -> throw new IndexOutOfBoundsException(coordinate);
    };
  }

  private static boolean isCentreOfHugeShapes(double p, double q, double y, double z) {
    return Math.min(p, q) > HUGE_SHAPE
        && Math.abs(p * z - q * y) < CENTRE / Math.sqrt(1 / p + 1 / q);
  }

  /** With huge shapes, a small change in either only shifts the logit's distribution. */
  private void setShifted(double slope, double belowMean) {
    u = slope;
    a = -slope;
    b = slope;
    uu = slope * (belowMean - slope);
    ua = -uu;
    ub = uu;
    aa = uu;
    ab = -uu;
    bb = uu;
  }

  /** Sets the derivatives of log I(y; p, q), for y on the near side of the mean. */
  private void setNear(double p, double q, double y, double z, double logY, double logZ) {
    if (p < SMALL_SHAPE) {
      setBySeries(p, q, y, z, logY, logZ);
    } else {
      setByFraction(p, q, y, z, logY, logZ);
    }
  }

  /** I = y^p z^q / (B(p, q) F), so the fraction F is itself the derivative in the logit. */
  private void setByFraction(double p, double q, double y, double z, double logY, double logZ) {
    BetaFraction terms = new BetaFraction(p, q, y, z);
    Jet rest = terms.rest();
    Jet fraction = terms.head().plus(rest);
    u = fraction.value();
    uu = -u * ((p * y + q * y) / (p + 1) + rest.value()); // u (p z - q y - u), uncancelled
    ua = fraction.a();
    ub = fraction.b();
    Jet powers = Jet.linear(Double.NaN, p * logY, q * logZ);
    setShapes(powers.minus(logBeta(p, q)).minus(fraction.logDerivatives()));
  }

  /** I = y^p R / (p B(p, q)), where R sums p / (p + n) (1 - q)_n y^n / n! from n = 0. */
  private void setBySeries(double p, double q, double y, double z, double logY, double logZ) {
    Jet sum = Jet.linear(1, 0, 0);
    Jet term = sum;
    double slope = 0; // y dR/dy
    double size;
    int n = 0;
    do {
      n++;
      term = term.times(Jet.linear((n - q) * y / n, 0, -q * y / n));
      double share = p / (p + n);
      double inP = share * (1 - share);
      sum = sum.plus(term.times(new Jet(share, inP, 0, -2 * share * inP, 0, 0)));
      slope += n * share * term.value();
      size = Math.abs(term.value()) + Math.abs(term.b()) + Math.abs(term.bb());
    } while (size > SERIES_TOLERANCE * Math.max(q, 1) * y);
    Jet logSum = sum.logDerivatives();
    u = p * Math.exp(q * logZ) / sum.value();
    uu = -u * (q * y + z * slope / sum.value());
    ua = u * (1 - logSum.a());
    ub = u * (q * logZ - logSum.b());
    setShapes(Jet.linear(Double.NaN, p * logY, 0).minus(logScaledBeta(p, q)).plus(logSum));
  }

  private void setShapes(Jet logTail) {
    a = logTail.a();
    b = logTail.b();
    aa = logTail.aa() + a;
    ab = logTail.ab();
    bb = logTail.bb() + b;
  }

  /** Returns the derivatives of log B(p, q). */
  private static Jet logBeta(double p, double q) {
    Polygamma.Derivatives inP = Polygamma.ofLogBeta(p, q);
    Polygamma.Derivatives inQ = Polygamma.ofLogBeta(q, p);
    return new Jet(Double.NaN, inP.first(), inQ.first(), inP.second(), inP.mixed(), inQ.second());
  }

  /** Returns those of log(p B(p, q)): in p as log((p + q) B(p + 1, q)), which has no pole. */
  private static Jet logScaledBeta(double p, double q) {
    Polygamma.Derivatives inP = Polygamma.ofLogBeta(p + 1, q);
    Polygamma.Derivatives inQ = Polygamma.ofLogBeta(q, p);
    double scale = p / (p + 1);
    double share = p / (p + q);
    return new Jet(
        Double.NaN,
        scale * inP.first() + share,
        inQ.first(),
        scale * scale * inP.second() - share * share,
        inQ.mixed(),
        inQ.second());
  }

  /** Exchanges the shapes, and changes the sign of the logit. */
  private void mirror() {
    double oldA = a;
    double oldUa = ua;
    double oldAa = aa;
    u = -u;
    a = b;
    b = oldA;
    ua = -ub;
    ub = -oldUa;
    aa = bb;
    bb = oldAa;
  }

  /** Turns the derivatives of the other tail's logarithm into those of this one's. */
  private void complement() {
    double odds = Math.expm1(-value);
    double newU = -odds * u;
    double newA = -odds * a;
    double newB = -odds * b;
    uu = newU * (u - newU) - odds * uu;
    ua = newU * (a - newA) - odds * ua;
    ub = newU * (b - newB) - odds * ub;
    aa = newA * (a - newA) - odds * aa;
    ab = newA * (b - newB) - odds * ab;
    bb = newB * (b - newB) - odds * bb;
    u = newU;
    a = newA;
    b = newB;
  }
}
