package gkwjava.fit;

import gkwjava.math.Blocks;
import gkwjava.model.Parameters;

/** The outcome of a search in one family. Its arrays are indexed as in {@link Parameters}. */
public final class Fit {
  /** What kind of point was found. R reads these by position. */
  public enum Status {
    CONVERGED,
    BOUNDARY,
    RIDGE,
    FAILED
  }

  public final Parameters parameters;

  /** The negative log-likelihood. */
  public final double value;

  /** The estimated error that a summary adds to the value, as a share of its terms' sizes. */
  public final double relativeError;

  public final Status status;

  /** Which parameters the data leaves undetermined. */
  public final boolean[] onRidge;

  /**
   * A five by five R such that R R' is the covariance of the coordinates: log(delta + 1) and the
   * logs of the others. A parameter that is held, or that pins down a ridge, has a row of zeros.
   */
  public final double[][] root;

  Fit(Point point, Status status, boolean[] onRidge, double[][] root) {
    parameters = point.parameters();
    value = point.value();
    relativeError = point.evaluation().valueError() / point.evaluation().valueSize();
    this.status = status;
    this.onRidge = onRidge;
    this.root = root;
  }

  /** Returns the covariance of two estimates, or NaN if either has no standard error. */
  public double covariance(int i, int j) {
    double[] units = parameters.units();
    return hasError(i) && hasError(j) ? product(i, j) * units[i] * units[j] : Double.NaN;
  }

  /** Returns a standard error, or NaN. It stays finite where the variance would overflow. */
  public double standardError(int i) {
    return hasError(i) ? Math.sqrt(product(i, i)) * parameters.units()[i] : Double.NaN;
  }

  private boolean hasError(int i) {
    return status != Status.FAILED && !onRidge[i] && product(i, i) > 0;
  }

  private double product(int i, int j) {
    return Blocks.dot(root[i], root[j], Parameters.COUNT);
  }
}
