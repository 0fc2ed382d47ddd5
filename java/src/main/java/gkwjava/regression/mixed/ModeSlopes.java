package gkwjava.regression.mixed;

import gkwjava.math.Blocks;

/**
 * The derivative of the mode in each coordinate, which predicts the mode at a nearby point.
 *
 * <p>These can be the largest arrays of a fit. So they are kept for two points only: the one that a
 * search steps from, and the one that it has just tried.
 */
final class ModeSlopes {
  static final int KEPT = 2;

  /** For each point kept, a vector for each coordinate. */
  private final double[][][] slopes;

  /** The mode that each belongs to, which is known by its identity. */
  private final double[][] modes = new double[KEPT][];

  /** Which of them was last used to predict. */
  private int used;

  ModeSlopes(int coordinates, int size) {
    slopes = new double[KEPT][coordinates][size];
  }

  boolean has(Marginal point) {
    return modes[0] == point.mode || modes[1] == point.mode;
  }

  /** Returns the arrays in which to write the derivatives at a new mode. */
  double[][] roomFor(double[] mode) {
    modes[1 - used] = mode;
    return slopes[1 - used];
  }

  /** Returns the mode at other coordinates: to first order, if the point's derivatives are kept. */
  double[] predict(Marginal point, double[] other) {
    double[] moved = point.mode.clone();
    if (has(point)) {
      used = modes[used] == point.mode ? used : 1 - used;
      for (int a = 0; a < other.length; a++) {
        if (other[a] != point.coordinates[a]) {
          Blocks.addScaled(other[a] - point.coordinates[a], slopes[used][a], moved, moved.length);
        }
      }
    }
    return moved;
  }
}
