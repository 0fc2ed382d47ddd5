package gkwjava.regression.smooth;

import gkwjava.math.Blocks;
import gkwjava.regression.design.Basis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Half the log determinant of M = A'A + the sum of lambda E'E, with its derivatives in each log
 * lambda. M is factored from those roots, since lambdas can differ by more than a double's digits.
 */
final class Determinant {
  /** Holds the triangular R with R'R = M. */
  final Basis factor;

  /** For each penalty, the rows of sqrt(lambda) E inverse(R). */
  final double[][][] whitened;

  /** Takes the size of M, the rows of A, and those of each E, which may be shorter. */
  Determinant(int size, List<double[]> base, List<double[][]> roots, double[] lambdas) {
    whitened = new double[roots.size()][][];
    List<double[]> rows = new ArrayList<>(base);
    for (int t = 0; t < whitened.length; t++) {
      double scale = Math.sqrt(lambdas[t]);
      whitened[t] =
          Arrays.stream(roots.get(t))
              .map(row -> Smooth.scaled(scale, Arrays.copyOf(row, size)))
              .toArray(double[][]::new);
      rows.addAll(Arrays.asList(whitened[t]));
    }
    factor = Basis.of(size, rows);
    for (double[][] root : whitened) {
      Arrays.setAll(root, r -> factor.weightsOf(root[r]));
    }
  }

  double halfLog() {
    return factor.logDeterminant();
  }

  double gradient(int t) {
    return Smooth.trace(whitened[t]) / 2;
  }

  double hessian(int s, int t) {
    double squares = 0;
    for (double[] a : whitened[s]) {
      for (double[] b : whitened[t]) {
        double product = Blocks.dot(a, b, a.length);
        squares += product * product;
      }
    }
    return (s == t ? gradient(t) : 0) - squares / 2;
  }
}
