package gkwjava.regression.search;

import gkwjava.fit.PenaltyStrength;
import gkwjava.optimise.Position;
import java.util.Optional;
import java.util.function.Function;

/**
 * Where a search ended, under one strength of the penalty.
 *
 * @param <P> what an evaluation of its goal gives
 */
public final class Optimum<P extends Position> implements PenaltyStrength.Attempt {
  final Goal<P> goal;
  final P point;

  /** What the search has learnt that the point does not show. */
  boolean onRidge;

  boolean collapsed;

  /** Fits all but the far rows of a problem, if it has any. */
  Function<RegressionProblem, Optional<LeverageStart>> withoutFarRows = rows -> Optional.empty();

  private Estimate estimate;

  Optimum(Goal<P> goal, P point) {
    this.goal = goal;
    this.point = point;
  }

  static <P extends Position> Optimum<P> from(Goal<P> goal, double[] coefficients) {
    return Smoothing.minimise(goal, goal.start(coefficients));
  }

  double[] coordinates() {
    return goal.coordinates(point);
  }

  boolean isStationary() {
    return Estimate.isStationary(goal, point);
  }

  /** Returns the point as coefficients, with its covariance and status. */
  public Estimate estimate() {
    if (estimate == null) {
      estimate = goal.estimate(point, onRidge);
    }
    return estimate;
  }

  /** Returns the far rows that have pulled the fit away from the others, given any effects. */
  public DominatingRows dominatingRows() {
    RegressionProblem rows = estimate().rows;
    return withoutFarRows
        .apply(rows)
        .map(others -> DominatingRows.of(rows, others, estimate().coefficients))
        .orElse(DominatingRows.NONE);
  }

  @Override
  public boolean hasCollapsed() {
    return collapsed || estimate().collapsed;
  }

  @Override
  public double penaltyValue() {
    return estimate().shapePenalty;
  }
}
