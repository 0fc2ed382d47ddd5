package gkwjava.regression.mixed;

import static org.junit.jupiter.api.Assertions.assertEquals;

import gkwjava.model.Family;
import gkwjava.model.FitMethod;
import gkwjava.regression.design.LinearPredictors;
import gkwjava.regression.response.Model;
import gkwjava.regression.response.RowObjective;
import gkwjava.regression.target.Target;
import gkwjava.regression.target.Targets;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LaplaceTest {
  /** Five-point differences with this step are right to about 1e-8. */
  private static final double STEP = 1e-3;

  private static final List<Model> MODELS =
      List.of(
          model(Targets.mean("logit"), 0),
          model(Targets.mean("probit"), 0.05),
          model(Targets.quantile(Family.named("kw"), 0.5, "logit", "beta"), 0),
          model(Targets.quantile(Family.named("gkw"), 0.3, "cloglog", "alpha"), 0),
          // So coarse a step takes some rows to 0, where they may be the ordered end or the inside.
          new Model(Targets.mean("logit"), FitMethod.ML, true, false, true, 0.5));

  private static Model model(Target target, double step) {
    return new Model(target, FitMethod.ML, false, false, false, step);
  }

  @ParameterizedTest
  @EnumSource
  void theGradientIsTheSlopeOfTheValue(RandomGroups groups) {
    Random random = new Random(groups.name().hashCode());
    for (Model model : MODELS) {
      for (boolean reml : new boolean[] {false, true}) {
        Laplace laplace = laplace(groups, model, reml, random);
        checkGradient(laplace, laplace, random, model.parts() + (reml ? " under REML" : ""));
      }
    }
  }

  /** With few nodes, much of the gradient comes from their movement. */
  @ParameterizedTest
  @ValueSource(ints = {3, 4, 25})
  void soIsThatOfQuadrature(int nodes) {
    Random random = new Random(nodes);
    for (Model model : MODELS) {
      Laplace laplace = laplace(RandomGroups.SINGLE, model, false, random);
      checkGradient(laplace, AdaptiveQuadrature.of(laplace, nodes), random, "" + model.parts());
    }
  }

  private static Laplace laplace(RandomGroups groups, Model model, boolean reml, Random random) {
    int parts = model.parts().size();
    GroupedRows data = groups.draw(random, parts);
    LinearPredictors origin = LinearPredictors.plain(data.rows(), new double[parts + 2]);
    return new Laplace(data, origin, new RowObjective(model, 0, 0), reml);
  }

  private static void checkGradient(
      Laplace laplace, Approximation method, Random random, String label) {
    double[] at = random.doubles(laplace.dimension(), -0.4, 0.4).toArray();
    at[2] += 1; // The second part's intercept, so that rows tell something of their effects.
    Marginal point = method.at(at).orElseThrow();
    for (int a = laplace.integrated(); a < at.length; a++) {
      double slope =
          (8 * change(method, at, a, STEP) - change(method, at, a, 2 * STEP)) / (12 * STEP);
      assertEquals(
          slope,
          point.gradient[a],
          1e-5 * (1 + Math.abs(slope)),
          "coordinate " + a + " of " + label);
    }
  }

  /** Returns the value a step above a point, less that a step below. */
  private static double change(Approximation method, double[] at, int index, double step) {
    double[] moved = at.clone();
    moved[index] = at[index] + step;
    double above = method.at(moved).orElseThrow().value;
    moved[index] = at[index] - step;
    return above - method.at(moved).orElseThrow().value;
  }
}
