package gkwjava.math;

/**
 * exp(-a) and its complement over a block, each to about one unit in the last place.
 *
 * <p>With -a = r - k log 2 and |r| at most (log 2) / 2, exp(-a) = 2^-k (1 + expm1 r). An instance
 * holds scratch space and belongs to one thread.
 */
public final class BlockExp {
  /** Binary exponents up to this size are ordinary. Larger ones get a second, scalar look. */
  static final int ORDINARY = 900;

  /** log 2 in two parts; the first has enough trailing zeros to multiply exactly by an exponent. */
  static final double LN2_HIGH = 0x1.62e42feep-1;

  static final double LN2_LOW = 0x1.a39ef35793c76p-33;

  private static final double LOG2_E = 1.4426950408889634;

  /** Adding this rounds to an integer, and leaves that integer in the low bits. */
  private static final double ROUNDER = 0x1.8p52;

  private static final long ROUNDER_BITS = Double.doubleToRawLongBits(ROUNDER);

  private final double[] power = Blocks.create();
  private final double[] reduced = Blocks.create();
  private final double[] series = Blocks.create();
  private final double[] unused = Blocks.create();

  /** Sets out = exp(-a), for any a. The two arrays must differ. */
  public void expNegative(double[] a, double[] out, int n) {
    if (withComplement(a, out, unused, n)) {
      for (int i = 0; i < n; i++) {
        if (!(Math.abs(a[i]) <= 700)) {
          out[i] = Math.exp(-a[i]);
        }
      }
    }
  }

  /**
   * Sets e = exp(-a) and q = 1 - e wherever |a| is at most 700.
   *
   * @return true if any element may be beyond that, which leaves its results meaningless
   */
  boolean withComplement(double[] a, double[] e, double[] q, int n) {
    round(a, power, n);
    reduce(a, power, reduced, n);
    boolean outside = powersOfTwo(power, n);
    highTerms(reduced, series, n);
    lowTerms(reduced, series, n);
    combine(power, series, e, q, n);
    return outside;
  }

  private static void round(double[] a, double[] k, int n) {
    for (int i = 0; i < n; i++) {
      k[i] = a[i] * LOG2_E + ROUNDER;
    }
  }

  private static void reduce(double[] a, double[] rounded, double[] r, int n) {
    for (int i = 0; i < n; i++) {
      double k = rounded[i] - ROUNDER;
      r[i] = (k * LN2_HIGH - a[i]) + k * LN2_LOW;
    }
  }

  // Bit conversions do not vectorise, so they have this loop to themselves. It gathers sign bits,
  // because comparing doubles here would double its time.
  private static boolean powersOfTwo(double[] rounded, int n) {
    long signs = 0;
    for (int i = 0; i < n; i++) {
      long exponent = ROUNDER_BITS + 1023 - Double.doubleToRawLongBits(rounded[i]);
      rounded[i] = Double.longBitsToDouble(exponent << 52);
      signs |= (exponent - (1023 - ORDINARY)) | (1023 + ORDINARY - exponent);
    }
    return signs < 0;
  }

  // The coefficients interpolate (expm1(r) - r) / r^2 at ten Chebyshev points.
  private static void highTerms(double[] r, double[] p, int n) {
    for (int i = 0; i < n; i++) {
      double x = r[i];
      double y = 2.7620088445409746e-07 + x * 2.510038549551032e-08;
      y = 2.7557268459997064e-06 + x * y;
      y = 2.4801521295954376e-05 + x * y;
      y = 0.00019841269863053618 + x * y;
      p[i] = 0.0013888888917213717 + x * y;
    }
  }

  private static void lowTerms(double[] r, double[] p, int n) {
    for (int i = 0; i < n; i++) {
      double x = r[i];
      double y = 0.008333333333330062 + x * p[i];
      y = 0.04166666666662413 + x * y;
      y = 0.16666666666666669 + x * y;
      y = 0.5000000000000001 + x * y;
      p[i] = x + x * x * y;
    }
  }

  private static void combine(double[] power, double[] expm1, double[] e, double[] q, int n) {
    for (int i = 0; i < n; i++) {
      double s = power[i];
      double rest = s * expm1[i];
      e[i] = s + rest;
      q[i] = (1 - s) - rest;
    }
  }
}
