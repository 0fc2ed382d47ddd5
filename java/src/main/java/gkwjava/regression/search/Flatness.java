package gkwjava.regression.search;

import gkwjava.optimise.Spectrum;
import gkwjava.regression.design.StreamingQr;
import gkwjava.regression.search.RegressionObjective.RegressionPoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Finds what the rows leave undetermined at the end of a search. */
final class Flatness {
  /** Less curvature than this leaves a linear predictor uncertain by more than 300. */
  private static final double FLAT = 1e-5;

  /**
   * Near a maximum, Newton's step shrinks as the gain does. Under separation the gain vanishes but
   * the step stays long. So a direction counts as flat if its step is still longer than this.
   */
  private static final double LONG_STEP = 1e-4;

  /** A coefficient is undetermined if its cosine with a flat direction is above this. */
  private static final double INVOLVED = 1e-2;

  private Flatness() {}

  /** Returns the unit vectors along which the objective is flat, or rises up to a search limit. */
  static List<double[]> directions(
      RegressionProblem problem,
      RegressionObjective goal,
      RegressionPoint point,
      boolean stationary) {
    List<double[]> flat = new ArrayList<>();
    Arrays.stream(goal.free())
        .filter(i -> goal.hasRunOff(point, i))
        .forEach(i -> flat.add(axis(problem.dimension, i)));
    int[] interior = goal.interior(point);
    Optional<Spectrum> spectrum = Spectrum.of(point, interior);
    // Under the cauchit link, a unit is a short step for a first part that is already large.
    int located = problem.first[1];
    double stride =
        problem.model.target().link().stride(StreamingQr.norm(point.coordinates, located));
    for (int k = 0; spectrum.isPresent() && k < interior.length; k++) {
      double[] direction = new double[problem.dimension];
      double slope = 0;
      for (int i = 0; i < interior.length; i++) {
        direction[interior[i]] = spectrum.get().vectors[k][i];
        slope += direction[interior[i]] * point.gradient(interior[i]);
      }
      double unit = Math.max(1, stride * StreamingQr.norm(direction, located));
      double curvature = spectrum.get().values[k];
      if (curvature * unit * unit < FLAT
          || (stationary && Math.abs(slope) > LONG_STEP * unit * curvature)) {
        flat.add(direction);
      }
    }
    return flat;
  }

  /** Returns which coefficients move along any of these directions. */
  static boolean[] involved(RegressionProblem problem, List<double[]> flat) {
    int count = problem.firstColumn[problem.designs.length];
    boolean[] involved = new boolean[count];
    if (flat.isEmpty()) {
      return involved;
    }
    double[] reach = new double[count]; // The most that a unit step can change each coefficient.
    for (int i = 0; i < problem.dimension; i++) {
      double[] change = problem.toCoefficients(axis(problem.dimension, i));
      Arrays.setAll(reach, j -> Math.hypot(reach[j], change[j]));
    }
    for (double[] direction : flat) {
      double[] change = problem.toCoefficients(direction);
      for (int j = 0; j < count; j++) {
        involved[j] |= Math.abs(change[j]) > INVOLVED * reach[j];
      }
    }
    return involved;
  }

  private static double[] axis(int dimension, int index) {
    double[] axis = new double[dimension];
    axis[index] = 1;
    return axis;
  }
}
