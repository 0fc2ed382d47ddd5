package gkwjava.regression.search;

import gkwjava.math.Blocks;
import gkwjava.optimise.Position;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The error of theta, as what follows from that of the coefficients plus what is left. In this form
 * it goes with any covariance of the coefficients, such as one that a user gives.
 */
final class VarianceErrors {
  private VarianceErrors() {}

  /**
   * Returns how theta changes with a unit of each coefficient, and then with each independent
   * standard normal error.
   *
   * @param joint a point with the Hessian in the coefficients' coordinates and then theta
   * @param root a root of the inverse of that Hessian's block for theta, and 0 elsewhere
   */
  static double[][] sources(RegressionProblem problem, Position joint, double[][] root) {
    int d = problem.dimension;
    int all = root.length;
    double[][] own =
        IntStream.range(0, all)
            .mapToObj(k -> IntStream.range(d, all).mapToDouble(t -> root[t][k]).toArray())
            .filter(column -> Arrays.stream(column).anyMatch(value -> value != 0))
            .toArray(double[][]::new);
    int count = problem.firstColumn[problem.designs.length];
    double[][] following = new double[count][all - d];
    for (int j = 0; j < count; j++) {
      double[] unit = new double[count];
      unit[j] = 1;
      double[] coordinates = RegressionStarts.given(problem, unit);
      double[] gradient = new double[all - d];
      for (int i = 0; i < d; i++) {
        for (int t = d; t < all; t++) {
          gradient[t - d] += joint.hessian(i, t) * coordinates[i];
        }
      }
      for (double[] column : own) {
        Blocks.addScaled(-Blocks.dot(column, gradient, all - d), column, following[j], all - d);
      }
    }
    return Stream.concat(Arrays.stream(following), Arrays.stream(own)).toArray(double[][]::new);
  }
}
