package gkwjava.regression.search;

import gkwjava.math.Blocks;
import gkwjava.optimise.Covariance;
import gkwjava.regression.mixed.AdaptiveQuadrature;
import gkwjava.regression.mixed.Marginal;
import gkwjava.regression.search.LaplaceObjective.LaplacePoint;
import java.util.Arrays;
import java.util.Optional;

/**
 * How a fit's random effects were integrated out, and how well.
 *
 * @param nodes the number for each level, which is 1 for Laplace's method or with no effects
 * @param miss about how far quadrature would move the estimate that it moves the most, in standard
 *     errors; NaN if that was not checked
 * @param nearlySingular see {@link Marginal#nearlySingular}
 */
public record Integration(int nodes, double miss, boolean nearlySingular) {
  static final Integration NONE = new Integration(1, Double.NaN, false);

  /** A bias of so many standard errors takes a 95% interval's coverage down to 92%. */
  private static final double TOLERABLE_MISS = 0.5;

  /** Returns whether Laplace's method was used, and is not to be trusted. */
  public boolean isPoor() {
    return nearlySingular || miss >= TOLERABLE_MISS;
  }

  /**
   * Judges the end of a search.
   *
   * @param sound whether that is a maximum, with variances that can be told apart
   */
  static Integration of(LaplaceObjective goal, LaplacePoint end, boolean sound) {
    Marginal found = end.found.orElseThrow();
    int nodes = goal.method.nodes();
    Optional<Marginal> check =
        sound && nodes == 1 && !found.nearlySingular
            ? AdaptiveQuadrature.check(goal.laplace, found)
            : Optional.empty();
    double miss = check.map(exact -> miss(goal, end, exact)).orElse(Double.NaN);
    return new Integration(nodes, miss, found.nearlySingular);
  }

  /**
   * Takes one step of Newton's method on quadrature's gradient. Laplace's Hessian is often much too
   * sharp where the method is poor, and quadrature's need not be positive, so both are tried.
   */
  private static double miss(LaplaceObjective goal, LaplacePoint end, Marginal exact) {
    double[] error = new double[goal.dimension()];
    Blocks.subtract(exact.gradient, end.found.orElseThrow().gradient, error, error.length);
    Step own = new Step(goal, end, error);
    Step other = new Step(goal, end.with(exact.roughHessian), error);
    double most = 0;
    for (int j = 0; j < own.shifts.length; j++) {
      double shift = Math.max(Math.abs(own.shifts[j]), Math.abs(other.shifts[j]));
      most = own.variances[j] > 0 ? Math.max(most, shift / Math.sqrt(own.variances[j])) : most;
    }
    return most;
  }

  /** What a point's Hessian says of each coefficient, and then of theta. */
  private static final class Step {
    final double[] shifts;
    final double[] variances;

    Step(LaplaceObjective goal, LaplacePoint point, double[] gradient) {
      RegressionProblem problem = goal.problem();
      int d = gradient.length;
      int count = problem.firstColumn[problem.designs.length] + 1;
      shifts = new double[count];
      variances = new double[count];
      double[][] root = Covariance.root(point, goal.interior(point), new boolean[d], false, 0);
      for (int k = 0; k < d; k++) {
        int column = k;
        double[] direction = Arrays.stream(root).mapToDouble(row -> row[column]).toArray();
        double[] moves = Arrays.copyOf(problem.toCoefficients(direction), count);
        moves[count - 1] = direction[d - 1];
        Blocks.addScaled(Blocks.dot(direction, gradient, d), moves, shifts, count);
        Blocks.multiplyAdd(moves, moves, variances, variances, count);
      }
    }
  }
}
