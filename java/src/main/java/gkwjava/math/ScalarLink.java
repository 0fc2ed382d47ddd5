package gkwjava.math;

/**
 * The link phi(a) = -log(1 - exp(-a)), one value at a time. It is its own inverse, and turns minus
 * the log of a probability into minus the log of its complement.
 */
public final class ScalarLink {
  /** Below this a value is close to underflow, and its logarithm stands in for it. */
  public static final double TINY = 1e-280;

  /** log 2. */
  static final double LN2 = Math.log(2);

  private ScalarLink() {}

  /** Returns phi(a), for a from 0 to infinity. */
  public static double phi(double a) {
    if (a > 40) {
      return Math.exp(-a);
    }
    return a < LN2 ? -Math.log(-Math.expm1(-a)) : -Math.log1p(-Math.exp(-a));
  }

  /** Returns phi(p t) where t = phi(a), even if t underflows: the complement of a power. */
  public static double phiOfScaled(double p, double t, double a) {
    if (t >= TINY && p * t >= TINY) {
      return phi(p * t);
    }
    double s = Math.log(p) + (t < TINY ? -a : Math.log(t));
    return s < -40 ? -s : phi(Math.exp(s));
  }

  /** Returns log(1 + exp(u)). */
  public static double log1pExp(double u) {
    return Math.max(u, 0) + Math.log1p(Math.exp(-Math.abs(u)));
  }
}
