package gkwjava.fit;

import gkwjava.model.Family;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * A value outside a profile interval that is in the confidence set all the same.
 *
 * <p>Another piece of the set lies further along the profile's own valley, or around another
 * optimum. So that valley is followed to the limits, and every start of a search to its end.
 *
 * @param value the parameter's value
 * @param deviance twice the log-likelihood lost there
 */
public record OutsideOptimum(double value, double deviance) {
  /**
   * A deviance must be this far under the cut-off, so that the interval's own limits do not count.
   */
  private static final double MARGIN = 0.01;

  /** Each step along the valley is this many times as long as the one before. */
  private static final double GROWTH = 1.5;

  private static final double FIRST_STEP = 0.25;
  private static final int REFIT_STEPS = 40;

  /** Returns the outside value of least deviance, if any is found. */
  static Optional<OutsideOptimum> find(
      Problem whole,
      Family family,
      Point best,
      int index,
      List<Point> crossings,
      double cutoff,
      int threads) {
    Problem problem = whole.within(family);
    if (crossings.isEmpty() || family.size() == 2) { // Those likelihoods have a single peak.
      return Optional.empty();
    }
    List<Point> optima =
        new SampleSearch(whole, best.parameters(), SampleSearch.FINALISTS, threads).optima(family);
    List<Point> outside = new ArrayList<>();
    for (Point crossing : crossings) {
      double limit = crossing.parameter(index);
      double direction = Math.signum(limit - best.parameter(index));
      outside.addAll(follow(problem, crossing, index, direction));
      optima.stream()
          .filter(end -> direction * (end.parameter(index) - limit) > 0)
          .forEach(outside::add);
    }
    return outside.stream()
        .min(Comparator.comparingDouble(Point::cost))
        .map(point -> new OutsideOptimum(point.parameter(index), 2 * (point.cost() - best.value())))
        .filter(found -> found.deviance < cutoff - MARGIN);
  }

  private static List<Point> follow(Problem problem, Point from, int index, double direction) {
    List<Point> path = new ArrayList<>();
    Point point = from;
    for (double step = FIRST_STEP;
        direction != 0 && !problem.isBlocked(point, index, direction);
        step *= GROWTH) {
      double value = problem.moved(point, index, direction * step);
      point = problem.holding(index, value).minimise(point.parameters(), REFIT_STEPS);
      path.add(point);
    }
    return path;
  }
}
