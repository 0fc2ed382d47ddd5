package gkwjava.regression.search;

import gkwjava.optimise.TrustRegion;
import gkwjava.regression.rows.Pass;
import gkwjava.regression.search.RegressionObjective.RegressionPoint;

/**
 * The way from one start down to a local optimum. It fits the two-parameter member, frees the extra
 * shapes under the penalty, and for maximum likelihood then lifts the penalty.
 */
final class Descent {
  /** Enough for a stage whose end is only the next one's start. */
  private static final int STAGE_STEPS = 50;

  /** With so many rows the objective is smooth, and the first stage needs only a few steps. */
  private static final int MANY_ROWS = 500;

  private static final int FEW_STEPS = 2;

  /** From here on, ten steps on a {@link Subsample} cost no more than one on all the rows. */
  static final int THINNED_ROWS = 10 * Subsample.SIZE;

  /** A subsample has over 30 rows for each of so many coordinates. */
  private static final int THINNED_DIMENSION = 64;

  /**
   * A subsample's optimum is no start if it is worse for all the rows than for its own by this much
   * log-likelihood a row. It has then missed outliers, or all but a few rows of some group.
   */
  private static final double MISLED = 0.1;

  /** What the model's method maximises. */
  final RegressionObjective goal;

  /** The objective with the penalty, whatever the method. */
  final RegressionObjective penalised;

  private final RegressionProblem problem;

  /** The problem on a subsample; null unless it is large and has extra shapes. */
  private final RegressionProblem thinned;

  Descent(RegressionProblem problem) {
    this.problem = problem;
    goal = new RegressionObjective(problem);
    penalised = new RegressionObjective(problem, true, true);
    boolean worthThinning =
        problem.penalty > 0
            && problem.slopes > 0
            && problem.scan.count >= THINNED_ROWS
            && problem.dimension <= THINNED_DIMENSION;
    Pass.Source subsample = worthThinning ? Subsample.of(problem).orElse(null) : null;
    thinned = subsample == null ? null : problem.reading(subsample);
  }

  /** Returns the optimum reached from least squares, or else from a start with no slopes. */
  RegressionPoint fromGuess(boolean slopes) {
    return withMethod(penalisedFromGuess(slopes));
  }

  /** Returns that of the penalised objective. */
  RegressionPoint penalisedFromGuess(boolean slopes) {
    double[] guess = RegressionStarts.guess(problem, slopes);
    if (thinned != null) {
      // So few rows need the penalty that they would have as a sample of their own.
      double times = (double) problem.scan.count / Subsample.SIZE;
      RegressionPoint rough =
          new RegressionObjective(thinned.withStrength(problem.strength * times), true, true)
              .minimise(fixingShapes(thinned, guess, FEW_STEPS), STAGE_STEPS);
      RegressionPoint start = penalised.at(rough.coordinates);
      if (start.value < rough.value + MISLED * problem.scan.weight) {
        return withPenalty(start);
      }
    }
    int steps = problem.scan.count < MANY_ROWS ? STAGE_STEPS : FEW_STEPS;
    return withPenalty(penalised.at(fixingShapes(problem, guess, steps)));
  }

  /** Returns the optimum reached from a start whose other coordinates suit its extra shapes. */
  RegressionPoint from(double[] start) {
    return withMethod(withPenalty(penalised.at(start)));
  }

  /** Returns the optimum reached after first fitting the other coordinates to a start's shapes. */
  RegressionPoint fromShapes(double[] start) {
    return from(fixingShapes(problem, start, FEW_STEPS));
  }

  private static double[] fixingShapes(RegressionProblem on, double[] start, int steps) {
    return on.penalty == 0
        ? start
        : new RegressionObjective(on, false, false).minimise(start, steps).coordinates;
  }

  private RegressionPoint withPenalty(RegressionPoint start) {
    if (!Double.isFinite(start.value)) {
      return start;
    }
    RegressionPoint near =
        thinned == null
            ? start
            : Surrogate.descend(penalised, new RegressionObjective(thinned, true, true), start);
    return TrustRegion.minimise(penalised, near, isLastStage() ? TrustRegion.FULL : STAGE_STEPS);
  }

  private RegressionPoint withMethod(RegressionPoint point) {
    return isLastStage() ? point : goal.minimise(point.coordinates, TrustRegion.FULL);
  }

  private boolean isLastStage() {
    return problem.model.penalised() || problem.penalty == 0;
  }
}
