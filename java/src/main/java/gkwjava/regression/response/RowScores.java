package gkwjava.regression.response;

import gkwjava.math.BlockJet;
import gkwjava.regression.design.LinearPredictors;
import gkwjava.regression.rows.RowCursor;
import gkwjava.regression.rows.Rows;

/** Each row's unweighted log-likelihood, and the gradient of its objective in its predictors. */
public final class RowScores {
  public final double[] logLikelihood;

  /** The derivatives in the first linear predictor at every row, then those in the next. */
  public final double[] gradient;

  /** Takes a fit's coefficients, number of slopes and strength of penalty. */
  public RowScores(Model model, Rows rows, double[] coefficients, int slopes, double penalty) {
    int n = rows.count();
    logLikelihood = new double[n];
    gradient = new double[Math.multiplyExact(n, rows.parts().size())];
    LinearPredictors predictors = LinearPredictors.plain(rows, coefficients);
    for (RowCursor block = new RowCursor(model.step(), rows.unweighted(), 0, n, true);
        block.next(); ) {
      BlockJet[] eta = block.variables(predictors.at(rows, block, predictors.columns(rows, block)));
      RowBatch batch = RowBatch.of(model, block, eta);
      BlockJet row = new RowObjective(model, slopes, 0).at(batch, eta);
      System.arraycopy(row.value(), 0, logLikelihood, block.position(), block.n);
      row = new RowObjective(model, slopes, penalty).penalise(batch, row);
      for (int part = 0; part < eta.length; part++) {
        if (row.first(part) != null) {
          System.arraycopy(row.first(part), 0, gradient, part * n + block.position(), block.n);
        }
      }
    }
  }
}
