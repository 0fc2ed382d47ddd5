package gkwjava;

import static gkwjava.Arguments.notNull;

import gkwjava.distribution.Moments;
import java.io.Serializable;

/** The immutable mean, variance, skewness and excess kurtosis of one distribution. */
public final class GkwMoments implements Serializable {
  private static final long serialVersionUID = 1;

  /** The mean. */
  private final double mean;

  /** The variance. */
  private final double variance;

  /** The skewness. */
  private final double skewness;

  /** The excess kurtosis. */
  private final double kurtosis;

  /** Whether those have the promised accuracy. */
  private final boolean accurate;

  private GkwMoments(Moments moments) {
    mean = moments.mean();
    variance = moments.variance();
    skewness = moments.skewness();
    kurtosis = moments.kurtosis();
    accurate = moments.isAccurate();
  }

  /**
   * Returns the moments of one distribution. Here delta need only exceed -1, as in a penalised fit.
   *
   * @param family the suffix of its methods in {@link Gkw}, such as "kw", in any case
   * @param par the family's parameters, in the order of {@link Gkw}
   * @return the moments, which are NaN throughout for a parameter out of range
   * @throws IllegalArgumentException if an argument is null, the family is unknown, or {@code par}
   *     has the wrong length
   */
  public static GkwMoments of(String family, double... par) {
    return new GkwMoments(Moments.of(Arguments.family(family).expand(notNull(par, "par"))));
  }

  /**
   * Returns the mean.
   *
   * @return E[X]
   */
  public double mean() {
    return mean;
  }

  /**
   * Returns the variance.
   *
   * @return the second central moment
   */
  public double variance() {
    return variance;
  }

  /**
   * Returns the skewness.
   *
   * @return the third central moment over the cube of the standard deviation
   */
  public double skewness() {
    return skewness;
  }

  /**
   * Returns the excess kurtosis.
   *
   * @return the fourth central moment over the square of the variance, less 3
   */
  public double kurtosis() {
    return kurtosis;
  }

  /**
   * Returns whether the moments are accurate, as they are whenever all parameters are from 0.1 to
   * 1,000. If not, they are the best estimates found, or NaN.
   *
   * @return whether the mean and variance are right to 1e-10 of their size, and the other two to
   *     1e-7 of their size or of 1
   */
  public boolean isAccurate() {
    return accurate;
  }
}
