package gkwjava.regression.search;

import gkwjava.optimise.BoxObjective;
import gkwjava.optimise.Position;
import gkwjava.optimise.TrustRegion;
import java.util.Arrays;

/**
 * What a regression minimises: a sum over rows, or that sum with something integrated out. Its
 * coordinates are its problem's, followed by those of any variances.
 *
 * @param <P> what an evaluation gives
 */
interface Goal<P extends Position> extends BoxObjective<P> {
  RegressionProblem problem();

  /** Evaluates at all coordinates, with any inner search starting from a near point's. */
  P at(double[] coordinates, P near);

  /** Evaluates at some coefficients. */
  P start(double[] coefficients);

  /** Returns the lowest point reached from a start in at most so many steps. */
  default P approach(P start, int steps) {
    return Double.isFinite(start.cost()) ? TrustRegion.minimise(this, start, steps) : start;
  }

  /** Returns the lowest point reached from a start, with the exact Hessian there. */
  P minimise(P start);

  default P from(double[] coefficients) {
    return minimise(start(coefficients));
  }

  /** Returns the same goal with other penalties. */
  Goal<P> on(RegressionProblem other);

  /** Returns the sum over rows, with the modes of any effects at a point as an offset. */
  RegressionObjective givenEffects(P point);

  /** Returns how many of the first coordinates are integrated out. */
  default int integrated() {
    return 0;
  }

  /** Returns a point with a Hessian in those coordinates too. */
  default P joint(P point) {
    return point;
  }

  /** Describes the end of a search, which another search may have found to be on a ridge. */
  Estimate estimate(P end, boolean onRidge);

  /** Returns the change in cost for each unit of log-likelihood. */
  double scale();

  /** Returns the standard deviation of the first random effect, at some coordinates. */
  default double firstDeviation(double[] coordinates) {
    throw new IllegalArgumentException("the model has no random effect");
  }

  default double[] coordinates(P point) {
    double[] coordinates = new double[dimension()];
    Arrays.setAll(coordinates, point::coordinate);
    return coordinates;
  }
}
