package gkwjava.fit;

import gkwjava.math.Blocks;
import gkwjava.model.Parameters;
import gkwjava.optimise.Covariance;
import gkwjava.optimise.SearchStatus;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The outcome of a search in one family. Its arrays are indexed as in {@link Parameters}. */
public final class Fit implements PenaltyStrength.Attempt {
  public final Parameters parameters;

  /** The negative log-likelihood, without the penalty. */
  public final double value;

  /** The value of the penalty, at its strength. */
  public final double penalty;

  /** How many times stronger than usual the penalty is. */
  public final double strength;

  /** The trace of (H + P)^-1 H, but at least the number of free parameters with no penalty. */
  public final double degreesOfFreedom;

  public final Ends cutOff;

  /** The estimated error that a summary adds to the value, as a share of its terms' sizes. */
  public final double relativeError;

  public final SearchStatus status;

  /** Which parameters the data leaves undetermined. */
  public final boolean[] onRidge;

  /**
   * A five by five R such that R R' is the covariance of the coordinates: log(delta + 1) and the
   * logs of the others. A parameter that is held, or that was fixed to remove a flat direction, has
   * a row of zeros.
   */
  public final double[][] root;

  private final boolean collapsed;

  /** Takes the verdict of a search whose weights were {@code scale} times smaller. */
  Fit(Point point, Diagnosis.Verdict verdict, double scale, Ends cutOff, double strength) {
    this.strength = strength;
    parameters = point.parameters();
    penalty = point.penalty().value(parameters);
    value = point.value() - penalty;
    relativeError = point.evaluation().valueError() / point.evaluation().valueSize();
    status = verdict.status();
    onRidge = verdict.onRidge();
    this.cutOff = cutOff;
    root =
        Arrays.stream(verdict.root())
            .map(row -> Arrays.stream(row).map(r -> r / Math.sqrt(scale)).toArray())
            .toArray(double[][]::new);
    // The trace is the count less that of (H + P)^-1 P, so a pinned parameter still counts.
    double shrunk = 0;
    int penalised = 0;
    for (int i = 0; i < Parameters.COUNT; i++) {
      if (point.penalty().curvature(i) > 0) {
        shrunk += point.penalty().curvature(i) * product(i, i);
        penalised++;
      }
    }
    degreesOfFreedom = Covariance.effectiveCount(verdict.free(), penalised, shrunk);
    boolean shapeOnRidge =
        IntStream.range(0, Parameters.COUNT)
            .anyMatch(i -> point.penalty().curvature(i) > 0 && onRidge[i]);
    collapsed =
        penalty > 0
            && (cutOff.below() || cutOff.above() || shapeOnRidge || status == SearchStatus.FAILED);
  }

  @Override
  public boolean hasCollapsed() {
    return collapsed;
  }

  @Override
  public double penaltyValue() {
    return penalty;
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
    return status != SearchStatus.FAILED && !onRidge[i] && product(i, i) > 0;
  }

  private double product(int i, int j) {
    return Blocks.dot(root[i], root[j], Parameters.COUNT);
  }
}
