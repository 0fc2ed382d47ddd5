package gkwjava;

import gkwjava.distribution.Moments;
import gkwjava.model.Family;

/** The immutable mean, variance, skewness and excess kurtosis of one distribution. */
public final class GkwMoments {
  private final Moments moments;

  private GkwMoments(Moments moments) {
    this.moments = moments;
  }

  /**
   * Returns the moments of a family, named by the suffix of its methods in {@link Gkw}, in any
   * case. Here delta need only exceed -1, as in a penalised fit. A parameter out of range gives NaN
   * throughout.
   *
   * @param par the family's parameters, in the order of {@link Gkw}
   * @throws IllegalArgumentException if the family is unknown, or {@code par} has the wrong length
   */
  public static GkwMoments of(String family, double... par) {
    return new GkwMoments(Moments.of(Family.named(family).expand(par)));
  }

  /** Returns the mean. */
  public double mean() {
    return moments.mean();
  }

  /** Returns the variance. */
  public double variance() {
    return moments.variance();
  }

  /** Returns the skewness. */
  public double skewness() {
    return moments.skewness();
  }

  /** Returns the excess kurtosis, which is 0 for a normal distribution. */
  public double kurtosis() {
    return moments.kurtosis();
  }

  /**
   * Returns whether the mean and variance are right to 1e-10 of their size, and the other two to
   * 1e-7 of their size or of 1. They are whenever all parameters are from 0.1 to 1,000. If not,
   * they are the best estimates found, or NaN.
   */
  public boolean isAccurate() {
    return moments.isAccurate();
  }
}
