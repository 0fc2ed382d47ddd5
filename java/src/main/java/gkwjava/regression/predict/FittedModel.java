package gkwjava.regression.predict;

import gkwjava.math.Blocks;
import gkwjava.regression.design.StreamingQr;
import gkwjava.regression.response.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What prediction needs of a fit. The arrays are not copied.
 *
 * @param coefficients those of all parts in turn, of which NaN counts as 0
 * @param root the columns of an R such that R R' is their covariance; none, if they are taken as
 *     exact
 * @param undetermined which coefficients have no finite estimate
 */
@SuppressWarnings("ArrayRecordComponent")
public record FittedModel(
    Model model, double[] coefficients, double[][] root, boolean[] undetermined) {
  /** Rounding alone leaves less than this share of a vector that others span. */
  static final double SPANNED = 1e-13;

  /** Returns this fit with its coefficients taken as exact. */
  FittedModel exact() {
    return new FittedModel(model, coefficients, new double[0][], undetermined);
  }

  /**
   * Returns this fit with the covariance that the other coefficients have once the undetermined
   * ones are held at their estimates. A normal error says nothing of a coefficient that has run
   * off: it would put half of a separated row's mass at the wrong end.
   */
  FittedModel withUndeterminedHeld() {
    List<double[]> held = new ArrayList<>();
    for (int j = 0; j < undetermined.length; j++) {
      if (undetermined[j]) {
        double[] row = rootRow(j);
        double whole = StreamingQr.norm(row, row.length);
        held.forEach(axis -> removeAlong(axis, row));
        double rest = StreamingQr.norm(row, row.length);
        if (rest > SPANNED * whole) {
          Blocks.scale(1 / rest, row, row, row.length);
          held.add(row);
        }
      }
    }
    if (held.isEmpty()) {
      return this;
    }
    double[][] narrowed = new double[root.length][coefficients.length];
    for (int j = 0; j < coefficients.length; j++) {
      double[] row = undetermined[j] ? new double[root.length] : rootRow(j);
      held.forEach(axis -> removeAlong(axis, row));
      for (int column = 0; column < row.length; column++) {
        narrowed[column][j] = row[column];
      }
    }
    return new FittedModel(model, coefficients, narrowed, undetermined);
  }

  /** Returns the coefficients' error, from a standard normal value for each column of the root. */
  double[] error(double[] normals, int from) {
    double[] error = new double[coefficients.length];
    for (int k = 0; k < root.length; k++) {
      Blocks.addScaled(normals[from + k], root[k], error, error.length);
    }
    return error;
  }

  double[] rootRow(int coefficient) {
    return Arrays.stream(root).mapToDouble(column -> column[coefficient]).toArray();
  }

  /** Takes from a vector its component along a unit axis, and returns that component. */
  static double removeAlong(double[] axis, double[] vector) {
    double along = Blocks.dot(axis, vector, vector.length);
    Blocks.addScaled(-along, axis, vector, vector.length);
    return along;
  }
}
