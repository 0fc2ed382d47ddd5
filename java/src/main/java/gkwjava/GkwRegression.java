package gkwjava;

import static gkwjava.Arguments.notNull;

import gkwjava.regression.predict.FittedModel;
import gkwjava.regression.predict.Member;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.search.Estimate;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * An immutable fit of a {@link GkwModel}. Arrays hold the coefficients of each part in turn. Trust
 * it only if its status is converged or boundary, and its density is not cut off.
 *
 * <p>A serialised fit holds none of its rows, and opens in every later release.
 */
public final class GkwRegression implements Serializable {
  private static final long serialVersionUID = 1;

  /** The whole fit, as named fields with a format version and a checksum. */
  private final byte[] stored;

  private transient volatile StoredRegression decoded;

  GkwRegression(Model model, Estimate estimate) {
    stored = StoredRegression.write(model, estimate);
  }

  GkwRegression(byte[] stored) {
    this.stored = stored;
  }

  StoredRegression state() {
    if (decoded == null) {
      decoded = new StoredRegression(stored);
    }
    return decoded;
  }

  /**
   * Returns what was fitted.
   *
   * @return the model, which names the parts that new rows need
   */
  public GkwModel model() {
    return new GkwModel(state().model);
  }

  /**
   * Returns the coefficients.
   *
   * @return one for each column, with NaN for a column that those before it already span
   */
  public double[] coefficients() {
    return state().coefficients.clone();
  }

  /**
   * Returns the covariance of the coefficients.
   *
   * @return the flattened matrix, with NaN for aliased and undetermined coefficients
   */
  public double[] covariance() {
    double[] errors = standardErrors();
    int p = errors.length;
    double[] covariance = new double[p * p];
    for (int i = 0; i < p; i++) {
      for (int j = 0; j <= i; j++) {
        covariance[i * p + j] = Double.isNaN(errors[i] + errors[j]) ? Double.NaN : product(i, j);
        covariance[j * p + i] = covariance[i * p + j];
      }
    }
    return covariance;
  }

  /**
   * Returns the standard errors.
   *
   * @return one for each coefficient, with NaN where {@link #covariance} has it
   */
  public double[] standardErrors() {
    double[] errors = new double[state().coefficients.length];
    Arrays.setAll(errors, i -> hasError(i) ? Math.sqrt(product(i, i)) : Double.NaN);
    return errors;
  }

  private double product(int i, int j) {
    return Arrays.stream(state().root).mapToDouble(column -> column[i] * column[j]).sum();
  }

  private boolean hasError(int i) {
    return status() != GkwFit.Status.FAILED
        && !state().undetermined[i]
        && Arrays.stream(state().root).anyMatch(column -> column[i] != 0);
  }

  /**
   * Returns the log-likelihood at the coefficients.
   *
   * @return the log-likelihood (not its negative), without the penalty
   */
  public double logLikelihood() {
    return state().logLikelihood;
  }

  /**
   * Returns the effective degrees of freedom.
   *
   * @return the number of estimable coefficients, less what the penalty takes from them
   */
  public double degreesOfFreedom() {
    return state().degreesOfFreedom;
  }

  /**
   * Returns what kind of point the search found.
   *
   * @return the status, in which a ridge includes separation of a mass
   */
  public GkwFit.Status status() {
    return state().status;
  }

  /**
   * Returns whether the fit is cut off, and so predicts badly.
   *
   * @return whether the density drops to zero just beyond some row
   */
  public boolean isCutOff() {
    return state().cutOff;
  }

  /**
   * Predicts for some rows. An aliased column counts for nothing. An offset is added to its part,
   * even to one that was fitted without.
   *
   * @param rows rows with the designs and offsets of the fit; responses and weights are not used
   * @return the fitted distribution of each row
   * @throws IllegalArgumentException if {@code rows} is null, lacks a design or an offset of the
   *     fit, has another number of columns or an unknown part, or gives a covariate to a part that
   *     was fitted with an intercept alone
   */
  public GkwPrediction predict(GkwRows rows) {
    return new GkwPrediction(
        new GkwRegression[] {this}, new GkwRows[] {notNull(rows, "rows")}, new double[] {1}, false);
  }

  /** Returns this fit as one member of a prediction, after checking that the rows suit it. */
  Member member(GkwRows rows, double weight) {
    StoredRegression fit = state();
    Rows columns = rows.columns(fit.model);
    List<String> parts = fit.model.parts();
    for (int k = 0; k < parts.size(); k++) {
      fit.layouts.get(k).check(parts.get(k), columns.parts().get(k), columns.count());
    }
    return Member.of(
        new FittedModel(fit.model, fit.coefficients, fit.root, fit.undetermined), columns, weight);
  }

  /**
   * Reads a stored fit.
   *
   * @param in the stream
   * @throws IOException if the fit is damaged, or has a newer format
   * @throws ClassNotFoundException if the stream names an unknown class
   */
  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    StoredFields.readObject(in, StoredRegression.KIND, this::state);
  }
}
