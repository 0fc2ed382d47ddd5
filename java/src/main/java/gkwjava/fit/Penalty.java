package gkwjava.fit;

import static gkwjava.model.Parameters.COUNT;

import gkwjava.model.Family;
import gkwjava.model.FitMethod;
import gkwjava.model.Parameters;
import java.util.Arrays;

/** Half the summed squares of the coordinates of a family's extra shapes, times a strength. */
final class Penalty {
  final FitMethod method;

  /** The second derivative in each coordinate: the strength, or 0. */
  private final double[] curvatures;

  private Penalty(FitMethod method, double[] curvatures) {
    this.method = method;
    this.curvatures = curvatures;
  }

  /** Returns the full family's penalty. A fixed value would add only a constant, so it has none. */
  static Penalty of(FitMethod method, Parameters fixed, double strength) {
    double[] held = fixed.toArray();
    double[] curvatures = new double[COUNT];
    Arrays.setAll(
        curvatures, i -> method == FitMethod.PENALISED && Double.isNaN(held[i]) ? strength : 0);
    return new Penalty(method, curvatures).within(Family.GKW);
  }

  /** Returns a penalty on the parameters at some indices. */
  static Penalty on(int[] indices, double strength) {
    double[] curvatures = new double[COUNT];
    Arrays.stream(indices).forEach(i -> curvatures[i] = strength);
    return new Penalty(FitMethod.PENALISED, curvatures);
  }

  /** Returns the part of this penalty that a family has. */
  Penalty within(Family family) {
    double[] kept = new double[COUNT];
    Arrays.setAll(kept, i -> family.isExtra(i) ? curvatures[i] : 0);
    return new Penalty(method, kept);
  }

  double value(Parameters point) {
    double sum = 0;
    for (int i = 0; i < COUNT; i++) {
      sum += curvatures[i] == 0 ? 0 : gradient(point, i) * point.logUnit(i) / 2;
    }
    return sum;
  }

  double gradient(Parameters point, int index) {
    return curvatures[index] == 0 ? 0 : curvatures[index] * point.logUnit(index);
  }

  double curvature(int index) {
    return curvatures[index];
  }
}
