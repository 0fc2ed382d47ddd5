package gkwjava.optimise;

import java.util.Arrays;

/**
 * A smooth function to minimise within limits, in coordinates where 1 is a long step.
 *
 * @param <P> what an evaluation gives
 */
public interface Objective<P extends Position> {
  /** A step that was shortened to reach a limit may fall short of it by rounding, but not this. */
  double WHOLE_WAY = 1 - 1e-9;

  /** Returns the number of coordinates, free or not. */
  int dimension();

  /** Returns the coordinates that the search may move. The caller must not change the array. */
  int[] free();

  /** Returns whether a coordinate is at the limit that lies in a direction. */
  boolean isBlocked(P point, int index, double direction);

  /** Returns how far a coordinate can move in a direction, with that sign. */
  double room(P point, int index, double direction);

  /** Evaluates after a step in every coordinate, stopping exactly at any limit. */
  P move(P point, double[] step);

  /** Returns whether a move in a coordinate should end exactly on its limit. */
  default boolean reachesLimit(P point, int index, double move) {
    return move / room(point, index, move) > WHOLE_WAY;
  }

  /**
   * Returns whether a coordinate is at a limit that only the search sets, as opposed to one that is
   * part of the model. By default there is no such limit.
   */
  default boolean hasRunOff(P point, int index) {
    return false;
  }

  /** Returns the free coordinates that are at neither limit. */
  default int[] interior(P point) {
    return Arrays.stream(free())
        .filter(i -> !isBlocked(point, i, 1) && !isBlocked(point, i, -1))
        .toArray();
  }
}
