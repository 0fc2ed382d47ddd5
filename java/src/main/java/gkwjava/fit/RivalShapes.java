package gkwjava.fit;

import gkwjava.likelihood.Summary;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import gkwjava.optimise.TrustRegion;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * The other optima of a penalised fit to one sample, from the starts that such a fit has. A
 * regression asks for those of its residuals, which is far cheaper than trying the starts itself.
 */
public final class RivalShapes {
  /** A start is checked for having joined another after each so many steps. */
  private static final int LAP = 3;

  /** Enough for the long valleys of a large sample. */
  private static final int LAPS = 30;

  /** A start whose extra shapes come this near to an optimum's, in log units, is bound for it. */
  private static final double NEAR = 0.7;

  /** A lap that gains less log-likelihood than this has arrived. */
  private static final double ARRIVED = 1e-3;

  private final Problem problem;
  private final int[] penalised;
  private final List<Point> optima = new ArrayList<>();

  private RivalShapes(Problem problem, int[] penalised) {
    this.problem = problem;
    this.penalised = penalised;
  }

  /**
   * Returns the optima, best first, other than the one that the current parameters lead to.
   *
   * @param penalised the indices of the parameters that the penalty is on
   * @param margin how much worse than that one an optimum may be, in log-likelihood
   */
  public static List<Parameters> of(
      Summary sample,
      Family family,
      int[] penalised,
      double strength,
      Parameters current,
      double margin) {
    double[] held = Parameters.NEUTRAL.toArray();
    Arrays.stream(family.indices()).forEach(i -> held[i] = Double.NaN);
    Problem problem = Problem.of(sample, Parameters.of(held), Penalty.on(penalised, strength));
    RivalShapes search = new RivalShapes(problem, penalised);
    search.follow(current);
    if (search.optima.isEmpty()) {
      return List.of();
    }
    double worst = search.optima.get(0).cost() + margin;
    Starts.grid(problem).forEach(search::follow);
    return search.optima.stream()
        .skip(1)
        .filter(optimum -> optimum.cost() < worst)
        .sorted(Comparator.comparingDouble(Point::cost))
        .map(Point::parameters)
        .toList();
  }

  /** Adds the optimum that a start leads to, unless that is known already. */
  private void follow(Parameters start) {
    Parameters inside = problem.clamp(start);
    if (!inside.isProper()) {
      return;
    }
    Point point = problem.at(inside);
    double gain = Double.POSITIVE_INFINITY;
    for (int lap = 0; lap < LAPS && gain > ARRIVED && !isKnown(point); lap++) {
      Point next = TrustRegion.minimise(problem, point, LAP);
      gain = point.cost() - next.cost();
      point = next;
    }
    if (Double.isFinite(point.cost()) && !isKnown(point)) {
      optima.add(point);
    }
  }

  private boolean isKnown(Point point) {
    return optima.stream()
        .anyMatch(known -> known.cost() < point.cost() + ARRIVED && isNear(known, point));
  }

  private boolean isNear(Point first, Point second) {
    return Arrays.stream(penalised)
        .allMatch(i -> Math.abs(first.coordinate(i) - second.coordinate(i)) < NEAR);
  }
}
