package gkwjava.regression.search;

import gkwjava.optimise.Position;
import gkwjava.optimise.Profile;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * Confidence limits from the {@link Profile} of a regression. Each is where the deviance reaches a
 * cut-off, below the estimate for a direction of -1 and above it for 1. It is infinite if the
 * deviance never does, and NaN if the refit there fails.
 *
 * @param <P> what an evaluation of the goal gives
 */
public final class CoefficientProfile<P extends Position> {
  /** Only the limits are wanted, and each refit costs several passes over the rows. */
  private static final double STRIDE = 1;

  private final Goal<P> goal;
  private final RegressionProblem problem;
  private final P best;
  private final Function<RegressionProblem, Search> searchOf;

  CoefficientProfile(Optimum<P> optimum, Function<RegressionProblem, Search> searchOf) {
    goal = optimum.goal;
    problem = goal.problem();
    best = optimum.point;
    this.searchOf = searchOf;
  }

  /** Returns a limit of a coefficient, or NaN if it is aliased or integrated out. */
  public double limit(int column, int direction, double cutoff) {
    double[] weights = Arrays.copyOf(problem.weightsOf(column), goal.dimension());
    if (Arrays.stream(goal.free()).allMatch(i -> weights[i] == 0)) {
      return Double.NaN;
    }
    return follow(
        weights,
        direction,
        cutoff,
        (point, converged) -> converged ? point : searchAfresh(point, column),
        at -> problem.toCoefficients(at)[column]);
  }

  /** Returns a limit of the standard deviation of the first grouping's first effect. */
  public double deviationLimit(int direction, double cutoff) {
    int theta = problem.dimension; // That deviation is a multiple of this coordinate's size.
    double[] weights = new double[goal.dimension()];
    weights[theta] = Math.copySign(1, best.coordinate(theta));
    double limit =
        follow(
            weights,
            direction,
            cutoff,
            (point, converged) -> point,
            at -> Math.copySign(goal.firstDeviation(at), at[theta] * weights[theta]));
    return Math.max(0, limit);
  }

  private double follow(
      double[] weights,
      int direction,
      double cutoff,
      Profile.Restart<P> restart,
      ToDoubleFunction<double[]> value) {
    Profile.Settings settings = new Profile.Settings(cutoff, STRIDE, goal.scale());
    return new Profile<>(goal, best, weights, settings, restart)
        .side(direction)
        .limit(direction, point -> value.applyAsDouble(goal.coordinates(point)));
  }

  /** Makes a whole search with one coefficient fixed where a refit failed. */
  private P searchAfresh(P point, int column) {
    double[] coefficients = problem.toCoefficients(goal.coordinates(point));
    double[] values = new double[coefficients.length];
    Arrays.setAll(values, j -> j == column ? coefficients[j] : Double.NaN);
    RegressionProblem rest = problem.fixing(values);
    double[] found = searchOf.apply(rest).best(rest, coefficients).coordinates();
    double[] free = rest.toCoefficients(found);
    free[column] = coefficients[column];
    double[] all = Arrays.copyOf(RegressionStarts.given(problem, free), goal.dimension());
    System.arraycopy(found, rest.dimension, all, problem.dimension, found.length - rest.dimension);
    return goal.at(all, point);
  }
}
