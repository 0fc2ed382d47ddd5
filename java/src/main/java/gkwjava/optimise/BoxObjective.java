package gkwjava.optimise;

import java.util.Arrays;

/**
 * An objective whose coordinates each lie between two constant limits, which may be infinite.
 *
 * @param <P> what an evaluation gives
 */
public interface BoxObjective<P extends Position> extends Objective<P> {
  /** Returns a coordinate's upper limit for a positive direction, and otherwise its lower one. */
  double limit(int index, double direction);

  @Override
  default boolean isBlocked(P point, int index, double direction) {
    return direction != 0 && room(point, index, direction) == 0;
  }

  @Override
  default double room(P point, int index, double direction) {
    return limit(index, direction) - point.coordinate(index);
  }

  /** Returns the nearest coordinates that are within the limits. */
  default double[] clamped(double[] coordinates) {
    double[] inside = new double[coordinates.length];
    Arrays.setAll(inside, i -> Math.max(limit(i, -1), Math.min(limit(i, 1), coordinates[i])));
    return inside;
  }

  /** Returns the coordinates after a step in the free ones, which stops exactly at any limit. */
  default double[] stepped(P point, double[] step) {
    double[] moved = new double[dimension()];
    Arrays.setAll(moved, point::coordinate);
    for (int i : free()) {
      moved[i] = reachesLimit(point, i, step[i]) ? limit(i, step[i]) : moved[i] + step[i];
    }
    return moved;
  }
}
