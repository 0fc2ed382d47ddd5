package gkwjava.fit;

import gkwjava.math.Workers;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import gkwjava.optimise.TrustRegion;
import java.util.Arrays;

/** The profile deviance of a pair of parameters, on a grid. */
public final class Surface {
  private static final int REFIT_STEPS = 40;

  private Surface() {}

  /** One side of the grid: a free parameter and its values, in rising order. */
  public static final class Axis {
    private final int index;
    private final double[] values;

    public Axis(int index, double[] values) {
      this.index = index;
      this.values = values;
    }
  }

  /** Returns the deviance at each cell, with the first axis running fastest. */
  public static double[] deviance(
      Problem whole, Family family, Parameters estimate, Axis first, Axis second, int threads) {
    Problem problem = whole.within(family);
    Point best = problem.at(estimate);
    return Workers.map(
            second.values.length,
            threads,
            k -> column(problem.holding(second.index, second.values[k]), best, first))
        .stream()
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  /** Finds the column's best point, and refits each cell from its neighbour nearer to that. */
  private static double[] column(Problem problem, Point best, Axis axis) {
    Point floor = problem.minimise(best.parameters(), TrustRegion.FULL);
    double[] values = axis.values;
    int split = (int) Arrays.stream(values).filter(v -> v < floor.parameter(axis.index)).count();
    double[] deviance = new double[values.length];
    for (int direction = -1; direction <= 1; direction += 2) {
      Point point = floor;
      for (int k = split + Math.min(direction, 0); k >= 0 && k < values.length; k += direction) {
        Problem held = problem.holding(axis.index, values[k]);
        point = held.minimise(point.parameters(), REFIT_STEPS);
        deviance[k] = 2 * (point.value() - best.value());
      }
    }
    return deviance;
  }
}
