package gkwjava.distribution;

import gkwjava.model.Parameters;

/**
 * The mean, variance, skewness and excess kurtosis of one distribution.
 *
 * <p>The beta family has closed forms. The others go to {@link MomentRule}. The Kumaraswamy's raw
 * moments have a closed form too, but its central moments would cancel.
 */
public final class Moments {
  /** Below this the terms of the variance underflow, and the kurtosis may overflow. */
  private static final double SMALLEST_VARIANCE = 1e-303;

  static final Moments NONE =
      new Moments(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, false);

  private final double mean;
  private final double complement;
  private final double variance;
  private final double skewness;
  private final double kurtosis;
  private final boolean accurate;

  Moments(
      double mean,
      double complement,
      double variance,
      double skewness,
      double kurtosis,
      boolean converged) {
    this.mean = mean;
    this.complement = complement;
    this.variance = variance;
    this.skewness = skewness;
    this.kurtosis = kurtosis;
    accurate = converged && variance >= SMALLEST_VARIANCE && Double.isFinite(kurtosis);
  }

  /** Returns the moments at a point, where delta need only exceed -1. Elsewhere they are NaN. */
  public static Moments of(Parameters point) {
    return of(point, MomentRule.Effort.FULL);
  }

  /**
   * Returns the mean and variance in a third of the time, nearly always within 1e-5 of their size.
   * They count as accurate once two rules agree to 1e-2. The other moments are not checked.
   */
  public static Moments roughly(Parameters point) {
    return of(point, MomentRule.Effort.ROUGH);
  }

  private static Moments of(Parameters point, MomentRule.Effort effort) {
    if (!point.isProper()) {
      return NONE;
    }
    if (point.alpha() == 1 && point.beta() == 1 && point.lambda() == 1) {
      return ofBeta(point.gamma(), point.delta() + 1);
    }
    return MomentRule.ofThread().integrate(point, effort);
  }

  private static Moments ofBeta(double a, double b) {
    double p = 1 / (1 + b / a);
    double q = 1 / (1 + a / b);
    double n = a + b;
    double gap = (b - a) / n;
    return new Moments(
        p,
        q,
        p * q / (n + 1),
        2 * gap * (Math.sqrt(n + 1) / (n + 2)) / Math.sqrt(p * q),
        6 * (gap * gap * ((n + 1) / (n + 2)) - p * q) / (p * q * (n + 3)),
        true);
  }

  /** Returns the mean. */
  public double mean() {
    return mean;
  }

  /** Returns 1 less the mean, with digits that a mean near 1 has lost. */
  public double complement() {
    return complement;
  }

  /** Returns the variance. */
  public double variance() {
    return variance;
  }

  /** Returns the skewness. */
  public double skewness() {
    return skewness;
  }

  /** Returns the excess kurtosis, which is 0 for a normal distribution. */
  public double kurtosis() {
    return kurtosis;
  }

  /**
   * Returns whether the mean, its complement and the variance are right to 1e-10 of their size, and
   * the other two to 1e-7 of their size or of 1. If not, they are the best estimates found, or NaN.
   */
  public boolean isAccurate() {
    return accurate;
  }
}
