package gkwjava.regression.search;

import gkwjava.optimise.Profile;
import gkwjava.optimise.TrustRegion;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Pass;
import gkwjava.regression.search.RegressionObjective.RegressionPoint;
import java.util.Arrays;

/** Confidence limits for the coefficients of a regression, from the {@link Profile} of each. */
public final class CoefficientProfile {
  /** Only the limits are wanted, and each refit costs several passes over the rows. */
  static final double STRIDE = 1;

  private final RegressionProblem problem;
  private final RegressionObjective goal;
  private final RegressionPoint best;

  /** Takes a fit's coefficients, and the strength that its penalty ended with. */
  public CoefficientProfile(
      Model model, Pass.Source source, double[] coefficients, double strength) {
    problem = new RegressionProblem(model, source, new double[0]).withStrength(strength);
    goal = new RegressionObjective(problem, model.penalised(), true);
    best = goal.minimise(RegressionStarts.given(problem, coefficients), TrustRegion.FULL);
  }

  /**
   * Returns where the deviance of a coefficient reaches a cut-off, below the estimate for a
   * direction of -1 and above it for 1. That is infinite if it never does, and NaN if the refit
   * there fails or the coefficient is aliased.
   */
  public double limit(int column, int direction, double cutoff) {
    double[] weights = problem.weightsOf(column);
    if (Arrays.stream(weights).allMatch(weight -> weight == 0)) {
      return Double.NaN;
    }
    Profile.Side<RegressionPoint> side =
        new Profile<>(
                goal,
                best,
                weights,
                new Profile.Settings(cutoff, STRIDE, problem.scale),
                (point, converged) -> converged ? point : searchAfresh(point, column))
            .side(direction);
    return side.limit(direction, point -> problem.toCoefficients(point.coordinates)[column]);
  }

  private RegressionPoint searchAfresh(RegressionPoint point, int column) {
    double[] coefficients = problem.toCoefficients(point.coordinates);
    double[] held = new double[coefficients.length];
    Arrays.setAll(held, j -> j == column ? coefficients[j] : Double.NaN);
    RegressionProblem holding = problem.holding(held);
    RegressionPoint found = new RegressionSearch(holding).bestPoint(coefficients);
    double[] free = holding.toCoefficients(found.coordinates);
    free[column] = coefficients[column];
    return goal.at(RegressionStarts.given(problem, free));
  }
}
