package gkwjava.math;

/**
 * -log x over a block, to about one unit in the last place.
 *
 * <p>With x = 2^k (1 + f) and 1 + f within a factor of the root of 2 of one, log x = k log 2 + 2
 * atanh(f / (2 + f)). An instance holds scratch space and belongs to one thread.
 */
public final class BlockLog {
  private static final long ROOT_HALF_BITS = Double.doubleToRawLongBits(Math.sqrt(0.5));

  private final double[] exponent = Blocks.create();
  private final double[] fraction = Blocks.create();
  private final double[] ratio = Blocks.create();
  private final double[] series = Blocks.create();

  /** Sets out = -log x, for x from 0 to 1. The two arrays must differ. */
  public void negativeLog(double[] x, double[] out, int n) {
    boolean anyTiny = split(x, exponent, fraction, n);
    Blocks.shift(fraction, -1, fraction, n);
    finish(out, n);
    for (int i = 0; anyTiny && i < n; i++) {
      if (x[i] < Double.MIN_NORMAL) {
        out[i] = -Math.log(x[i]);
      }
    }
  }

  /**
   * Sets out = -log q for q = 1 - e, taking from e the digits that q has lost.
   *
   * @return true if any q may be below {@link ScalarLink#TINY}, which leaves its result meaningless
   */
  boolean negativeLogOfComplement(double[] q, double[] e, double[] out, int n) {
    boolean anyTiny = split(q, exponent, fraction, n);
    restoreDigits(q, e, fraction, n);
    finish(out, n);
    return anyTiny;
  }

  private void finish(double[] out, int n) {
    ratios(fraction, ratio, n);
    atanhTerms(ratio, series, n);
    combine(exponent, fraction, ratio, series, out, n);
  }

  // Bit conversions do not vectorise, so they have this loop to themselves.
  private static boolean split(double[] x, double[] k, double[] mantissa, int n) {
    long signs = 0;
    for (int i = 0; i < n; i++) {
      long bits = Double.doubleToRawLongBits(x[i]);
      long power = (bits - ROOT_HALF_BITS) >> 52;
      k[i] = (int) power;
      mantissa[i] = Double.longBitsToDouble(bits - (power << 52));
      signs |= bits | (power + BlockExp.ORDINARY);
    }
    return signs < 0;
  }

  // Where k = 0 this gives f = -e. Elsewhere the logarithm is too large for the term to matter.
  private static void restoreDigits(double[] q, double[] e, double[] f, int n) {
    for (int i = 0; i < n; i++) {
      f[i] = (f[i] - 1) + ((1 - q[i]) - e[i]);
    }
  }

  private static void ratios(double[] f, double[] z, int n) {
    for (int i = 0; i < n; i++) {
      z[i] = f[i] / (2 + f[i]);
    }
  }

  // The coefficients interpolate (2 atanh(z) / z - 2) / z^2 at seven Chebyshev points in z^2.
  private static void atanhTerms(double[] z, double[] p, int n) {
    for (int i = 0; i < n; i++) {
      double w = z[i] * z[i];
      double y = 0.1533167403016786 + w * 0.1461703754879165;
      y = 0.18182890556695602 + w * y;
      y = 0.2222221111514416 + w * y;
      y = 0.2857142862609589 + w * y;
      y = 0.3999999999989924 + w * y;
      p[i] = w * (0.666666666666667 + w * y);
    }
  }

  private static void combine(double[] k, double[] f, double[] z, double[] p, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      double small = z[i] * (f[i] - p[i]) - k[i] * BlockExp.LN2_LOW;
      out[i] = (small - f[i]) - k[i] * BlockExp.LN2_HIGH;
    }
  }
}
