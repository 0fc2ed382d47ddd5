package gkwjava.regression.average;

import gkwjava.math.BlockJet;
import gkwjava.math.Blocks;
import gkwjava.regression.design.LinearPredictors;
import gkwjava.regression.response.Model;
import gkwjava.regression.response.RowBatch;
import gkwjava.regression.response.RowObjective;
import gkwjava.regression.rows.RowCursor;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.search.Estimate;
import java.util.Arrays;

/**
 * Each row's log-likelihood under a fit that has not seen it, to first order: l - g' V g, for the
 * row's log-likelihood l and score g, and the covariance V. A row of weight 2 is two rows, of which
 * one is left out.
 */
final class LeaveOneOut {
  private LeaveOneOut() {}

  /** Returns a value for each of the {@code count} rows of positive weight. */
  static double[] of(Model model, Rows rows, Estimate estimate, int count) {
    double[] out = new double[count];
    LinearPredictors predictors = LinearPredictors.plain(rows, estimate.coefficients);
    RowObjective likelihood = new RowObjective(model, 0, 0);
    int done = 0;
    for (RowCursor block = new RowCursor(model.step(), rows, 0, rows.count(), true);
        block.next();
        done += block.n) {
      double[][][] x = predictors.columns(rows, block);
      BlockJet[] eta = block.variables(predictors.at(rows, block, x));
      BlockJet row = likelihood.at(RowBatch.of(model, block, eta), eta);
      double[] optimism = quadraticForm(block, estimate.root, scores(block, row, x));
      for (int i = 0; i < block.n; i++) {
        double value = row.value()[i] - optimism[i];
        out[done + i] = Double.isNaN(value) ? Double.NEGATIVE_INFINITY : value;
      }
    }
    return out;
  }

  /** Returns the derivative in each coefficient, at each row. It overwrites the columns. */
  private static double[][] scores(RowCursor block, BlockJet row, double[][][] x) {
    for (int part = 0; part < x.length; part++) {
      double[] slope = row.first(part) == null ? block.work.jets.zero().value() : row.first(part);
      for (double[] column : x[part]) {
        Blocks.multiply(column, slope, column, block.n);
      }
    }
    return Arrays.stream(x).flatMap(Arrays::stream).toArray(double[][]::new);
  }

  /** Returns |R' g|^2. With V itself, a covariate far from its origin would cancel twice over. */
  private static double[] quadraticForm(RowCursor block, double[][] root, double[][] g) {
    double[] total = new double[block.n];
    double[] inner = block.work.jets.block();
    for (double[] column : root) {
      Arrays.fill(inner, 0);
      for (int j = 0; j < g.length; j++) {
        Blocks.addScaled(column[j], g[j], inner, block.n);
      }
      Blocks.multiplyAdd(inner, inner, total, total, block.n);
    }
    return total;
  }
}
