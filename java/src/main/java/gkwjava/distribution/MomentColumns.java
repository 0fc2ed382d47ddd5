package gkwjava.distribution;

import gkwjava.math.Blocks;
import gkwjava.math.Workers;

/**
 * {@link Moments} along a vector of parameters. As in {@link Elementwise}, a NaN passes through
 * with its payload, and an invalid parameter gives NaN.
 */
public final class MomentColumns {
  /** The elements in one thread's task: a fraction of a second at worst. */
  private static final int PIECE = 64;

  public final double[] mean;
  public final double[] variance;
  public final double[] skewness;
  public final double[] kurtosis;

  /** Where a parameter is out of range, and none is NaN. */
  public final boolean[] invalid;

  /** Where the parameters are valid but the moments are not {@link Moments#isAccurate}. */
  public final boolean[] inexact;

  private MomentColumns(int n) {
    mean = new double[n];
    variance = new double[n];
    skewness = new double[n];
    kurtosis = new double[n];
    invalid = new boolean[n];
    inexact = new boolean[n];
  }

  /** Returns the moments of the first n elements. */
  public static MomentColumns of(Columns columns, int n, int threads) {
    MomentColumns result = new MomentColumns(n);
    Workers.run(
        Blocks.pieces(n, PIECE),
        threads,
        piece -> {
          for (int i = piece * PIECE; i < Math.min(n, (piece + 1) * PIECE); i++) {
            result.set(columns, i);
          }
        });
    return result;
  }

  private void set(Columns columns, int i) {
    if (!columns.isValid(i)) {
      double missing = columns.missing(i, 0);
      invalid[i] = !Double.isNaN(missing);
      mean[i] = variance[i] = skewness[i] = kurtosis[i] = invalid[i] ? Double.NaN : missing;
      return;
    }
    Moments moments = Moments.of(columns.at(i));
    mean[i] = moments.mean();
    variance[i] = moments.variance();
    skewness[i] = moments.skewness();
    kurtosis[i] = moments.kurtosis();
    inexact[i] = !moments.isAccurate();
  }
}
