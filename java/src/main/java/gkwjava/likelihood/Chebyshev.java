package gkwjava.likelihood;

import gkwjava.math.Blocks;
import java.util.Arrays;

/**
 * Quadrature on [-1, 1] from Chebyshev moments, and its error estimate.
 *
 * <p>The nodes are the extrema of T15, which include both ends. Each t is monotone in t0, so none
 * can change sharply inside a panel without showing in the values at the nodes.
 */
final class Chebyshev {
  static final int NODES = 16;

  private static final int DEGREE = NODES - 1;

  /** T_k at node j. */
  private static final double[][] BASIS = new double[NODES][NODES];

  /** What the values at the nodes are multiplied by to give the last two coefficients. */
  private static final double[] LAST = new double[NODES];

  private static final double[] NEXT_TO_LAST = new double[NODES];

  /** Coefficients below this share of a function's size are its rounding noise. */
  private static final double NOISE = 4e-14;

  /** A jump of J at an end leaves coefficients of J / 30, the worst that interpolation can hide. */
  private static final double UNRESOLVED = 32;

  static {
    for (int k = 0; k < NODES; k++) {
      for (int j = 0; j < NODES; j++) {
        int turn = Math.abs((k * j + DEGREE) % (2 * DEGREE) - DEGREE);
        BASIS[k][j] = StrictMath.sin(Math.PI * (DEGREE - 2 * turn) / (2 * DEGREE));
      }
    }
    Arrays.setAll(LAST, j -> halfAtEnds(j) * BASIS[DEGREE][j] / DEGREE);
    Arrays.setAll(NEXT_TO_LAST, j -> 2 * halfAtEnds(j) * BASIS[DEGREE - 1][j] / DEGREE);
  }

  private Chebyshev() {}

  /** Returns node j, which falls from 1 to -1. */
  static double node(int j) {
    return BASIS[1][j];
  }

  /** Returns the weights that give the nodes these moments. */
  static double[] weights(double[] moments) {
    double[] weights = new double[NODES];
    for (int k = DEGREE; k >= 0; k--) {
      double moment = halfAtEnds(k) * moments[k];
      double[] basis = BASIS[k];
      for (int j = 0; j < NODES; j++) {
        weights[j] += moment * basis[j];
      }
    }
    for (int j = 0; j < NODES; j++) {
      weights[j] *= 2 * halfAtEnds(j) / DEGREE;
    }
    return weights;
  }

  /** Adds the moments of n weighted points, overwriting the weights and the scratch array. */
  static void addMoments(double[] x, double[] weights, double[] scratch, int n, double[] moments) {
    double[] before = weights; // w T_(k - 2)
    double[] current = scratch; // w T_(k - 1)
    Blocks.multiply(x, weights, current, n);
    moments[0] += Blocks.sum(before, n);
    moments[1] += Blocks.sum(current, n);
    for (int k = 2; k < NODES; k++) {
      double[] next = before;
      recur(x, current, next, n);
      moments[k] += Blocks.sum(next, n);
      before = current;
      current = next;
    }
  }

  private static void recur(double[] x, double[] current, double[] before, int n) {
    for (int i = 0; i < n; i++) {
      before[i] = 2 * x[i] * current[i] - before[i];
    }
  }

  /** Estimates the error of a weighted sum, from its terms at the nodes of successive panels. */
  static double error(double[] terms, double[] panelWeights) {
    double error = 0;
    for (int panel = 0; panel < panelWeights.length; panel++) {
      int from = panel * NODES;
      double last = 0;
      double nextToLast = 0;
      for (int j = 0; j < NODES / 2; j++) { // T15 is odd, and T14 even.
        last += LAST[j] * (terms[from + j] - terms[from + DEGREE - j]);
        nextToLast += NEXT_TO_LAST[j] * (terms[from + j] + terms[from + DEGREE - j]);
      }
      double tail = Math.abs(last) + Math.abs(nextToLast);
      double noise = NOISE * (Math.abs(terms[from]) + Math.abs(terms[from + DEGREE])) / 2;
      error += panelWeights[panel] * (tail > noise ? noise + UNRESOLVED * (tail - noise) : tail);
    }
    return error;
  }

  private static double halfAtEnds(int index) {
    return index == 0 || index == DEGREE ? 0.5 : 1;
  }
}
