package gkwjava.regression.mixed;

import gkwjava.math.Blocks;
import java.util.Arrays;

/** What a fit says of one grouping, in the user's own columns. Matrices are square, by rows. */
public final class GroupEffects {
  public final String name;

  /** The number of effects that one level has. */
  public final int width;

  /** A matrix F such that F F' is the covariance of a level's effects. */
  public final double[] factor;

  /** The conditional modes of the first level's effects, then those of the second, and so on. */
  public final double[] modes;

  /** The covariance of each level's effects in turn, given the data and every coefficient. */
  public final double[] conditional;

  /** The standard errors of the standard deviations, on the diagonal, and of the correlations. */
  public final double[] errors;

  /**
   * How the covariance changes with each source of error: a unit of each coefficient in turn, and
   * then each of the standard normal errors that the variances have given the coefficients. Fits of
   * release 0.3.0 have none.
   */
  public final double[][] changes;

  /** Takes the fields above. */
  public GroupEffects(
      String name,
      double[] factor,
      double[] modes,
      double[] conditional,
      double[] errors,
      double[][] changes) {
    this.changes = changes;
    this.name = name;
    this.factor = factor;
    this.modes = modes;
    this.conditional = conditional;
    this.errors = errors;
    width = (int) Math.sqrt(factor.length);
  }

  /** Returns the covariance of a level's effects. */
  public double[] covariance() {
    double[] covariance = new double[factor.length];
    Arrays.setAll(covariance, k -> product(factor, factor, width, k / width, k % width));
    return covariance;
  }

  /** Returns what the modes add to each row's first linear predictor: 0 at an unknown level. */
  public double[] shifts(Grouping rows) {
    double[] shifts = new double[rows.level.length];
    rows.addEffects(modes, 0, shifts);
    return shifts;
  }

  /** Returns the variance that a new level adds to that predictor: 0 at a known level. */
  public double[] newLevelVariances(Grouping rows) {
    int n = rows.level.length;
    double[] variances = new double[n];
    for (int k = 0; k < width; k++) {
      double[] loading = new double[n];
      for (int c = 0; c < width; c++) {
        Blocks.addScaled(factor[c * width + k], rows.columns[c], loading, n);
      }
      Blocks.multiplyAdd(loading, loading, variances, variances, n);
    }
    Arrays.setAll(variances, i -> rows.level[i] == Grouping.UNKNOWN ? variances[i] : 0);
    return variances;
  }

  /**
   * Returns the delta method's standard errors, laid out as {@link #errors}. They are NaN where
   * there is no derivative: at a standard deviation of 0.
   *
   * @param changes changes of the factor whose outer products sum to its covariance
   */
  static double[] errorsOf(double[] factor, double[][] changes) {
    int q = (int) Math.sqrt(factor.length);
    double[] squares = new double[factor.length];
    for (double[] change : changes) {
      for (int k = 0; k < squares.length; k++) {
        int r = k / q;
        int c = k % q;
        double varianceR = product(factor, factor, q, r, r);
        double varianceC = product(factor, factor, q, c, c);
        double ofLogR = product(change, factor, q, r, r) / varianceR;
        double ofLogC = product(change, factor, q, c, c) / varianceC;
        double ofCovariance = product(change, factor, q, r, c) + product(change, factor, q, c, r);
        double ofCorrelation =
            (ofCovariance - product(factor, factor, q, r, c) * (ofLogR + ofLogC))
                / Math.sqrt(varianceR * varianceC);
        squares[k] += r == c ? ofLogR * ofLogR * varianceR : ofCorrelation * ofCorrelation;
      }
    }
    return Arrays.stream(squares).map(Math::sqrt).toArray();
  }

  /** Returns the change of the covariance that a small change of the factor makes. */
  static double[] changeOfCovariance(double[] factor, double[] change) {
    int q = (int) Math.sqrt(factor.length);
    double[] out = new double[factor.length];
    Arrays.setAll(
        out,
        k -> product(change, factor, q, k / q, k % q) + product(change, factor, q, k % q, k / q));
    return out;
  }

  /** Returns an entry of x y'. */
  private static double product(double[] x, double[] y, int q, int row, int column) {
    return PackedCholesky.dot(x, row * q, y, column * q, q);
  }
}
