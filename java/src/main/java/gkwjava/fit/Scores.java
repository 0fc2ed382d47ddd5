package gkwjava.fit;

import gkwjava.likelihood.Evaluation;
import gkwjava.likelihood.Summary;
import gkwjava.math.Workers;
import gkwjava.model.Family;
import gkwjava.model.FitMethod;
import gkwjava.model.Parameters;

/** Each observation's part of the gradient of what a fit maximises. */
public final class Scores {
  private Scores() {}

  /**
   * Returns the derivatives for a unit of weight, in the coordinates of a family's parameters, with
   * observations running fastest. The penalty is spread over the fit's total weight.
   */
  public static double[] of(
      double[] x,
      Family family,
      Parameters estimate,
      Parameters fixed,
      FitMethod method,
      double strength,
      double weight) {
    Penalty penalty = Penalty.of(method, fixed, strength / weight).within(family);
    int[] indices = family.indices();
    double[] scores = new double[x.length * indices.length];
    for (int row = 0; row < x.length; row++) {
      Workers.checkCancelled();
      Evaluation one =
          Summary.of(new double[] {x[row]}, new double[0], 1).evaluateForSearch(family, estimate);
      for (int k = 0; k < indices.length; k++) {
        scores[k * x.length + row] =
            -one.scaledGradient(indices[k]) - penalty.gradient(estimate, indices[k]);
      }
    }
    return scores;
  }
}
