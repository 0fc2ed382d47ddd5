package gkwjava.regression.search;

import gkwjava.regression.design.FarRows;
import gkwjava.regression.rows.Pass;
import gkwjava.regression.search.RegressionObjective.RegressionPoint;
import java.util.Arrays;
import java.util.Optional;

/**
 * The fit to all but the {@link FarRows}.
 *
 * <p>Least squares passes through a far row, and there is often a local optimum nearby, with a
 * slope of almost 0. The highest optimum may instead follow the other rows, and pay for missing
 * that one. This fit is the start that finds it. It also shows how far those rows have moved the
 * estimate.
 */
final class Bulk {
  /** Halving a step so many times brings even a covariate of 1e9 within range of the likelihood. */
  private static final int HALVINGS = 30;

  final FarRows far;
  private final RegressionProblem problem;
  private final RegressionObjective objective;
  private final RegressionPoint best;

  private Bulk(FarRows far, RegressionProblem problem) {
    this.far = far;
    this.problem = problem;
    Descent descent = new Descent(problem);
    objective = descent.penalised;
    best = descent.penalisedFromGuess(true);
  }

  /** Returns the fit, or nothing if the other rows are too few or too alike to have one. */
  static Optional<Bulk> of(RegressionProblem whole, FarRows far) {
    Pass.Source source =
        new Pass.Source() {
          @Override
          public <T extends Pass.Total<T>> T sum(Pass<T> pass) {
            return whole.source.sum(skipping(far, pass));
          }
        };
    return whole
        .onOtherRows(source)
        .map(problem -> new Bulk(far, problem))
        .filter(bulk -> Double.isFinite(bulk.best.value));
  }

  private static <T extends Pass.Total<T>> Pass<T> skipping(FarRows far, Pass<T> pass) {
    return (rows, from, to) -> pass.over(far.without(rows), from, to);
  }

  /**
   * Returns this fit in the whole problem's coordinates. A coefficient that only far rows determine
   * is taken from another point of that problem.
   */
  double[] coordinates(RegressionProblem whole, RegressionPoint other) {
    double[] own = problem.coefficients(best.coordinates);
    double[] others = whole.coefficients(other.coordinates);
    Arrays.setAll(own, j -> Double.isNaN(own[j]) ? others[j] : own[j]);
    return RegressionStarts.given(whole, own);
  }

  /**
   * Returns those coordinates, drawn toward the other point if a far row's likelihood overflows.
   */
  double[] start(RegressionProblem whole, RegressionObjective goal, RegressionPoint other) {
    double[] start = coordinates(whole, other);
    for (int k = 0; k < HALVINGS && !Double.isFinite(goal.at(start).value); k++) {
      Arrays.setAll(start, i -> (start[i] + other.coordinates[i]) / 2);
    }
    return start;
  }

  /**
   * Returns the deviance of these rows at a point of the whole problem, for weights of mean 1; or
   * NaN if their own fit did not converge.
   */
  double deviance(RegressionProblem whole, RegressionPoint point) {
    if (!Estimate.isStationary(objective, best)) {
      return Double.NaN;
    }
    double[] there = RegressionStarts.given(problem, whole.coefficients(point.coordinates));
    return 2 * (objective.at(there).cost() - best.cost());
  }

  long count() {
    return problem.scan.insideCount;
  }
}
