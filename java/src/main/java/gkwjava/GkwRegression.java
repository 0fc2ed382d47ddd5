package gkwjava;

import gkwjava.math.Workers;
import gkwjava.regression.predict.Predictions;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.search.Estimate;
import java.util.Arrays;

/**
 * An immutable fit of a {@link GkwModel}. Arrays hold the coefficients of each part in turn. Trust
 * it only if its status is converged or boundary, and its density is not cut off.
 */
public final class GkwRegression {
  private final Model model;
  private final Estimate estimate;

  GkwRegression(Model model, Estimate estimate) {
    this.model = model;
    this.estimate = estimate;
  }

  /** Returns the coefficients, with NaN for a column that those before it already span. */
  public double[] coefficients() {
    return estimate.coefficients.clone();
  }

  /** Returns the flattened covariance, with NaN for aliased and undetermined coefficients. */
  public double[] covariance() {
    int p = estimate.coefficients.length;
    double[] covariance = new double[p * p];
    Arrays.setAll(covariance, k -> covariance(k / p, k % p));
    return covariance;
  }

  /** Returns the standard errors, with NaN where {@link #covariance} has it. */
  public double[] standardErrors() {
    double[] errors = new double[estimate.coefficients.length];
    Arrays.setAll(errors, i -> Math.sqrt(covariance(i, i)));
    return errors;
  }

  private double covariance(int i, int j) {
    return hasError(i) && hasError(j)
        ? Arrays.stream(estimate.root).mapToDouble(column -> column[i] * column[j]).sum()
        : Double.NaN;
  }

  private boolean hasError(int i) {
    return status() != GkwFit.Status.FAILED
        && !estimate.undetermined[i]
        && Arrays.stream(estimate.root).anyMatch(column -> column[i] != 0);
  }

  /** Returns the log-likelihood (not its negative), without the penalty. */
  public double logLikelihood() {
    return estimate.logLikelihood;
  }

  /** Returns the effective degrees of freedom: with no penalty, the estimable coefficients. */
  public double degreesOfFreedom() {
    return estimate.degreesOfFreedom;
  }

  /** Returns what kind of point the search found. A ridge includes separation of a mass. */
  public GkwFit.Status status() {
    return GkwFit.Status.valueOf(estimate.status.name());
  }

  /** Returns whether the density drops to zero just beyond some row, and so predicts badly. */
  public boolean isCutOff() {
    return estimate.cutOff;
  }

  /** Returns the fitted distributions of rows that have the designs and offsets of the fit. */
  public GkwPrediction predict(GkwRows rows) {
    Rows columns = rows.columns(model);
    for (int k = 0; k < estimate.layouts.size(); k++) {
      estimate.layouts.get(k).check(model.parts().get(k), columns.parts().get(k));
    }
    return new GkwPrediction(
        new Predictions(model, columns, estimate.coefficients, Workers.defaultThreads()));
  }
}
