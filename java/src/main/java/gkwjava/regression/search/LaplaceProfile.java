package gkwjava.regression.search;

import gkwjava.optimise.Profile;
import gkwjava.regression.search.LaplaceObjective.LaplacePoint;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/**
 * Confidence limits from the {@link Profile} of Laplace's approximation. Each is where the deviance
 * reaches a cut-off, below the estimate for a direction of -1 and above it for 1. It is infinite if
 * the deviance never does, and NaN if the refit there fails.
 */
public final class LaplaceProfile {
  private final RegressionProblem problem;
  private final LaplaceObjective goal;
  private final LaplacePoint best;

  LaplaceProfile(RegressionProblem problem, LaplaceObjective goal, LaplacePoint best) {
    this.problem = problem;
    this.goal = goal;
    this.best = best;
  }

  /** Returns a limit of a coefficient, or NaN if it is aliased or integrated out. */
  public double limit(int column, int direction, double cutoff) {
    double[] weights = Arrays.copyOf(problem.weightsOf(column), goal.dimension());
    if (Arrays.stream(goal.free()).allMatch(i -> weights[i] == 0)) {
      return Double.NaN;
    }
    return follow(weights, direction, cutoff, at -> problem.toCoefficients(at)[column]);
  }

  /** Returns a limit of the standard deviation of the first grouping's first effect. */
  public double deviationLimit(int direction, double cutoff) {
    int theta = problem.dimension; // That deviation is a multiple of this coordinate's size.
    double[] weights = new double[goal.dimension()];
    weights[theta] = Math.copySign(1, best.coordinates[theta]);
    double limit =
        follow(
            weights,
            direction,
            cutoff,
            at -> Math.copySign(goal.laplace.deviation(0, 0, at), at[theta] * weights[theta]));
    return Math.max(0, limit);
  }

  private double follow(
      double[] weights, int direction, double cutoff, ToDoubleFunction<double[]> value) {
    Profile.Settings settings = new Profile.Settings(cutoff, CoefficientProfile.STRIDE, 1);
    Profile.Side<LaplacePoint> side =
        new Profile<>(goal, best, weights, settings, (point, converged) -> point).side(direction);
    return side.limit(direction, point -> value.applyAsDouble(point.coordinates));
  }
}
