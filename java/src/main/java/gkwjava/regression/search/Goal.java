package gkwjava.regression.search;

import gkwjava.optimise.BoxObjective;
import gkwjava.optimise.Position;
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

  /** Returns the lowest point reached from some coefficients. */
  P from(double[] coefficients);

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
