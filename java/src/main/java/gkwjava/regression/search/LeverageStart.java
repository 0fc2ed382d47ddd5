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
final class LeverageStart {
  /** Halving a step so many times brings even a covariate of 1e9 within range of the likelihood. */
  private static final int HALVINGS = 30;

  /**
   * These rows' deviance at the whole fit is at most about a chi-squared variate if the far rows
   * agree with them. Its root must be this far above that of its mean: a chance under 1e-4.
   */
  private static final double SIGNIFICANT = 3;

  /**
   * In a large sample a harmless difference is significant too. So it must also cost each row this
   * deviance, as moving the fitted values by a third of a standard deviation does.
   */
  private static final double LARGE = 0.1;

  final FarRows far;
  private final RegressionProblem problem;
  private final RegressionObjective objective;
  private final RegressionPoint best;

  private LeverageStart(FarRows far, RegressionProblem problem) {
    this.far = far;
    this.problem = problem;
    Descent descent = new Descent(problem);
    objective = descent.penalised;
    best = descent.penalisedFromGuess(true);
  }

  /** Returns the fit, or nothing if the other rows are too few or too alike to have one. */
  static Optional<LeverageStart> of(RegressionProblem whole, FarRows far) {
    Pass.Source source =
        new Pass.Source() {
          @Override
          public <T extends Pass.Total<T>> T sum(Pass<T> pass) {
            return whole.source.sum(skipping(far, pass));
          }
        };
    return whole
        .onOtherRows(source)
        .map(problem -> new LeverageStart(far, problem))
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
    return inWhole(best.coordinates, whole, other);
  }

  private double[] inWhole(double[] coordinates, RegressionProblem whole, RegressionPoint other) {
    double[] own = problem.coefficients(coordinates);
    double[] others = whole.coefficients(other.coordinates);
    Arrays.setAll(own, j -> Double.isNaN(own[j]) ? others[j] : own[j]);
    return RegressionStarts.given(whole, own);
  }

  /**
   * Returns those coordinates, drawn toward the other point if a far row's likelihood overflows.
   */
  double[] start(RegressionProblem whole, RegressionObjective goal, RegressionPoint other) {
    return withinRange(coordinates(whole, other), goal, other);
  }

  /**
   * Returns a start with these rows' least-squares slopes, a constant spread and neutral shapes. A
   * slope of the spread, or a light tail, can make this fit itself hopeless for a far row.
   */
  double[] plainStart(RegressionProblem whole, RegressionObjective goal, RegressionPoint other) {
    return withinRange(inWhole(RegressionStarts.guess(problem, true), whole, other), goal, other);
  }

  private static double[] withinRange(
      double[] start, RegressionObjective goal, RegressionPoint other) {
    for (int k = 0; k < HALVINGS && !Double.isFinite(goal.at(start).value); k++) {
      Arrays.setAll(start, i -> (start[i] + other.coordinates[i]) / 2);
    }
    return start;
  }

  /** Returns whether a point of the whole problem is far from where these rows would put it. */
  boolean disagrees(RegressionProblem whole, RegressionPoint point) {
    double[] there = RegressionStarts.given(problem, whole.coefficients(point.coordinates));
    double count = (double) problem.scan.insideCount;
    // With few rows a coefficient, these rows' own fit is too good, and their deviance too large.
    double spare = 1 - whole.dimension / count;
    double deviance = spare * 2 * (objective.at(there).cost() - best.cost());
    return Math.sqrt(deviance) > Math.sqrt(whole.dimension) + SIGNIFICANT
        && deviance > LARGE * count;
  }

  boolean hasConverged() {
    return Estimate.isStationary(objective, best);
  }
}
