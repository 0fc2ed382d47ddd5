package gkwjava;

import java.util.Arrays;
import java.util.Random;

/** Seeded rows for tests of the public API. The stored fits are of these, so never change them. */
final class SmallData {
  static final int N = 200;

  /** An intercept and a covariate. */
  static final double[][] X = new double[N][];

  static final double[] Y = new double[N];

  static {
    Random random = new Random(1);
    for (int i = 0; i < N; i++) {
      X[i] = new double[] {1, random.nextDouble()};
      Y[i] = StrictMath.pow(1 - StrictMath.cbrt(random.nextDouble()), 1 / (1 + 2 * X[i][1]));
    }
  }

  private SmallData() {}

  /** Returns a range of the rows, with the covariate in a model's first part. */
  static GkwRows rows(GkwModel model, int from, int to) {
    return GkwRows.of(Arrays.copyOfRange(Y, from, to))
        .withDesign(model.parts().get(0), Arrays.copyOfRange(X, from, to));
  }

  static GkwRows rows(GkwModel model) {
    return rows(model, 0, N);
  }

  /** Returns a copy of some values, with one of them changed. */
  static double[] with(double[] values, int index, double value) {
    double[] changed = values.clone();
    changed[index] = value;
    return changed;
  }

  /** Returns the design, with one row changed. */
  static double[][] designWith(int index, double... row) {
    double[][] changed = X.clone();
    changed[index] = row;
    return changed;
  }
}
