package gkwjava.regression.search;

import gkwjava.optimise.BoxObjective;
import gkwjava.optimise.TrustRegion;
import gkwjava.regression.response.Derivatives;
import gkwjava.regression.search.RegressionObjective.RegressionPoint;
import java.util.Arrays;

/**
 * A cheap stand-in for a large problem's objective, near one point.
 *
 * <p>It is the objective of a {@link Subsample}, plus the quadratic that gives it the value,
 * gradient and Hessian of the whole problem at that point. Unlike Newton's quadratic, it knows how
 * the valleys of the extra shapes curve. So one pass over all the rows buys a long step.
 */
final class Surrogate implements BoxObjective<RegressionPoint> {
  /** The furthest that a coordinate may move on the first stand-in. */
  private static final double FIRST_REACH = 0.5;

  /** A stand-in that is wrong even this near has met something that the subsample lacks. */
  private static final double LEAST_REACH = 0.01;

  /** The steps taken on one stand-in. */
  private static final int STEPS = 10;

  /** The most stand-ins in one descent. */
  private static final int ROUNDS = 30;

  /** With less log-likelihood than this to gain, one step of Newton's method finishes. */
  private static final double NEARLY_THERE = 1e-4;

  private final RegressionObjective thinned;
  private final RegressionPoint anchor;

  /** The subsample's objective at the anchor. */
  private final RegressionPoint base;

  private final double reach;

  private Surrogate(RegressionObjective thinned, RegressionPoint anchor, double reach) {
    this.thinned = thinned;
    this.anchor = anchor;
    this.reach = reach;
    base = thinned.at(anchor.coordinates);
  }

  /**
   * Returns a point at least as good as a start, and usually one step of Newton's method from an
   * optimum. It is a trust-region method whose model is the stand-in.
   *
   * @param thinned the same objective on a subsample
   */
  static RegressionPoint descend(
      RegressionObjective whole, RegressionObjective thinned, RegressionPoint start) {
    RegressionPoint point = start;
    double reach = FIRST_REACH;
    for (int round = 0; round < ROUNDS && reach > LEAST_REACH; round++) {
      RegressionPoint end =
          TrustRegion.minimise(new Surrogate(thinned, point, reach), point, STEPS);
      double promised = point.cost() - end.cost();
      if (!(promised > NEARLY_THERE)) {
        break;
      }
      RegressionPoint trial = whole.at(end.coordinates);
      double ratio = (point.cost() - trial.cost()) / promised;
      double length = distance(point, end);
      if (ratio > 0.75) {
        reach = Math.max(reach, 1.5 * length);
      } else if (!(ratio > 0.25)) {
        reach = length / 2;
      }
      point = ratio > 0 ? trial : point;
    }
    return point;
  }

  private static double distance(RegressionPoint from, RegressionPoint to) {
    double most = 0;
    for (int i = 0; i < from.coordinates.length; i++) {
      most = Math.max(most, Math.abs(to.coordinates[i] - from.coordinates[i]));
    }
    return most;
  }

  /** Adds to the subsample's objective the Taylor series of what it lacks. */
  private RegressionPoint corrected(RegressionPoint thin) {
    int n = dimension();
    double[] shift = new double[n];
    Arrays.setAll(shift, i -> thin.coordinates[i] - anchor.coordinates[i]);
    double value = thin.computed() - base.computed() + anchor.computed();
    double[] gradient = new double[n];
    double[][] hessian = new double[n][n];
    for (int i = 0; i < n; i++) {
      double slope = anchor.gradient(i) - base.gradient(i);
      double change = 0;
      for (int j = 0; j < n; j++) {
        double bend = anchor.hessian(i, j) - base.hessian(i, j);
        hessian[i][j] = thin.hessian(i, j) + bend;
        change += bend * shift[j];
      }
      gradient[i] = thin.gradient(i) + slope + change;
      value += shift[i] * (slope + change / 2);
    }
    return new RegressionPoint(
        thin.coordinates, new Derivatives(value, anchor.size(), gradient, hessian), 1);
  }

  @Override
  public int dimension() {
    return thinned.dimension();
  }

  @Override
  public int[] free() {
    return thinned.free();
  }

  @Override
  public double limit(int index, double direction) {
    double own = thinned.limit(index, direction);
    double from = anchor.coordinates[index];
    return direction > 0 ? Math.min(own, from + reach) : Math.max(own, from - reach);
  }

  @Override
  public RegressionPoint move(RegressionPoint point, double[] step) {
    return corrected(thinned.at(stepped(point, step)));
  }
}
