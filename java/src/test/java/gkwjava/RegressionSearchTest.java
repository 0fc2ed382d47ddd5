package gkwjava;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The search's further starts, on rows in blocks whose tasks and sums travel as bytes. */
class RegressionSearchTest {
  private static final GkwModel MODEL = GkwModel.quantile("gkw", 0.5);

  private static GkwRegression inBlocks(GkwModel model, double[] y, double[][] x, int size) {
    return model.fit(
        task -> {
          GkwSums total = GkwSums.empty();
          for (int from = 0; from < y.length; from += size) {
            int to = Math.min(y.length, from + size);
            GkwRows block = GkwRows.of(Arrays.copyOfRange(y, from, to));
            if (x != null) {
              block = block.withDesign(model.parts().get(0), Arrays.copyOfRange(x, from, to));
            }
            total = total.merge(Serialiser.JAVA.travel(Serialiser.JAVA.travel(task).apply(block)));
          }
          return total;
        });
  }

  /** Fills in a covariate, and returns responses that are logit-normal about it. */
  private static double[] draw(double[][] x) {
    Random random = new Random(1);
    double[] y = new double[x.length];
    for (int i = 0; i < y.length; i++) {
      x[i] = new double[] {1, random.nextGaussian()};
      y[i] = 1 / (1 + Math.exp(-x[i][1] - 0.25 * random.nextGaussian()));
    }
    return y;
  }

  @Test
  void aFarRowDoesNotFlattenTheSlope() {
    double[][] x = new double[100][];
    double[] y = draw(x);
    x[70][1] = 60;
    y[70] = 0.5;
    assertTrue(inBlocks(GkwModel.mean("logit"), y, x, 30).coefficients()[1] > 0.7);
  }

  @Test
  void aLargeFitDoesNotDependOnItsBlocks() {
    double[][] x = new double[21_000][];
    double[] y = draw(x);
    GkwRegression whole = MODEL.fit(GkwRows.of(y).withDesign("quantile", x));
    assertEquals(GkwFit.Status.CONVERGED, whole.status());
    assertArrayEquals(whole.coefficients(), inBlocks(MODEL, y, x, 5000).coefficients(), 1e-5);
  }

  @Test
  void aSharpEdgeStrengthensThePenaltyOfASampleAndItsRegressionAlike() {
    double[] y = new Random(2).doubles(500, 0, 0.7).toArray();
    GkwFit fit = GkwFit.of("gkw", GkwSample.of(y), GkwFit.Method.PENALISED);
    assertTrue(fit.penaltyStrength() >= 4);
    assertFalse(fit.isCutOffAbove() || fit.isCutOffBelow());
    GkwRegression regression = inBlocks(MODEL, y, null, 200);
    assertFalse(regression.isCutOff());
    assertEquals(fit.penaltyStrength(), regression.penaltyStrength());
    assertEquals(fit.logLikelihood(), regression.logLikelihood(), 1e-6);
  }
}
