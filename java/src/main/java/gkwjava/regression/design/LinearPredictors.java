package gkwjava.regression.design;

import gkwjava.regression.rows.RowCursor;
import gkwjava.regression.rows.Rows;
import java.io.Serializable;
import java.util.Arrays;

/** The linear predictors at one point: each part's basis, and the coordinates of all in turn. */
public final class LinearPredictors implements Serializable {
  private static final long serialVersionUID = 1;

  public final double[] coordinates;
  private final Basis[] bases;

  public LinearPredictors(Basis[] bases, double[] coordinates) {
    this.bases = bases;
    this.coordinates = coordinates;
  }

  /** Returns the predictors with these coefficients, of which NaN counts as 0. */
  public static LinearPredictors plain(Rows rows, double[] coefficients) {
    Basis[] bases =
        rows.parts().stream().map(part -> Basis.plain(part.design().size())).toArray(Basis[]::new);
    int columns = Arrays.stream(bases).mapToInt(basis -> basis.free.length).sum();
    if (columns != coefficients.length) {
      throw new IllegalArgumentException(
          "there are " + coefficients.length + " coefficients for " + columns + " columns");
    }
    return new LinearPredictors(
        bases, Arrays.stream(coefficients).map(b -> Double.isNaN(b) ? 0 : b).toArray());
  }

  /** Returns the columns that each part's coordinates multiply, for a block. */
  public double[][][] columns(Rows rows, RowCursor block) {
    double[][][] z = new double[bases.length][][];
    Arrays.setAll(z, k -> bases[k].columns(rows.parts().get(k), block));
    return z;
  }

  /** Returns each part's linear predictor for a block, given those columns. */
  public double[][] at(Rows rows, RowCursor block, double[][][] z) {
    double[][] eta = new double[bases.length][];
    for (int k = 0, from = 0; k < bases.length; from += z[k++].length) {
      eta[k] = bases[k].predictor(rows.parts().get(k), block, z[k], coordinates, from);
    }
    return eta;
  }
}
