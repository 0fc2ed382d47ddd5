package gkwjava;

import static gkwjava.Refusals.refused;
import static gkwjava.SmallData.N;
import static gkwjava.SmallData.X;
import static gkwjava.SmallData.Y;
import static gkwjava.SmallData.designWith;
import static gkwjava.SmallData.rows;
import static gkwjava.SmallData.with;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class RowChecksTest {
  private static final GkwModel MODEL = GkwModel.quantile("kw", 0.5);
  private static final GkwRows ALL = rows(MODEL);

  private static GkwRows responseAt17(double y) {
    return GkwRows.of(with(Y, 17, y)).withDesign("quantile", X);
  }

  private static void refusedEverywhere(String words, GkwRows rows) {
    String named = "in row 17, " + words;
    refused(named, () -> MODEL.fit(rows));
    refused(named, () -> MODEL.fit(task -> task.apply(rows)));
    refused(named, () -> MODEL.negativeLogLikelihood(rows, new double[3]));
  }

  @Test
  void anErrorNamesItsRow() {
    refusedEverywhere("the response is NaN, not", responseAt17(Double.NaN));
    refusedEverywhere("the response is 1.5, not", responseAt17(1.5));
    refusedEverywhere("the response is exactly 0", responseAt17(0));
    refusedEverywhere("the response is exactly 1", responseAt17(1));
    refusedEverywhere(
        "the response is 0.6 to 0.4", GkwRows.ofIntervals(with(Y, 17, 0.6), with(Y, 17, 0.4)));
    refusedEverywhere("the weight is -1.0", ALL.withWeights(with(Y, 17, -1)));
    refusedEverywhere("the weight is NaN", ALL.withWeights(with(Y, 17, Double.NaN)));
    refusedEverywhere(
        "column 1 of quantile is NaN", ALL.withDesign("quantile", designWith(17, 1, Double.NaN)));
    refusedEverywhere(
        "the offset of beta is Infinity",
        ALL.withOffset("beta", with(Y, 17, Double.POSITIVE_INFINITY)));
    refused(
        "x[17], must not be null", () -> ALL.withDesign("beta", designWith(17, (double[]) null)));
    refused("row 17 of beta has 1 columns", () -> ALL.withDesign("beta", designWith(17, 1)));
  }

  @Test
  void theAdviceForAnExactEndWorks() {
    for (GkwModel model :
        new GkwModel[] {MODEL.withMasses(true, false), MODEL.withRounding(0.01)}) {
      assertEquals(GkwFit.Status.CONVERGED, model.fit(responseAt17(0)).status());
    }
  }

  @Test
  void aRowOfWeightZeroMayHoldAnything() {
    double[] weights = new double[N];
    Arrays.fill(weights, 1, N, 1);
    GkwRows spoilt = GkwRows.of(with(Y, 0, 7)).withDesign("quantile", designWith(0, 1, Double.NaN));
    assertArrayEquals(
        MODEL.fit(rows(MODEL, 1, N)).coefficients(),
        MODEL.fit(spoilt.withWeights(weights)).coefficients(),
        1e-8);
  }

  @Test
  void aPartFittedWithAnInterceptAloneTakesNoCovariate() {
    GkwModel model = MODEL.withMasses(true, false);
    GkwRegression fit = model.fit(GkwRows.of(with(Y, 17, 0)));
    GkwRows two = GkwRows.ofCount(2);
    for (String part : model.parts()) {
      refused(
          "in row 1, the design of " + part + " is 0.4, but that part was fitted with an intercept",
          () -> fit.predict(two.withDesign(part, new double[][] {{1}, {0.4}})));
      assertArrayEquals(
          fit.predict(two).mean(),
          fit.predict(two.withDesign(part, new double[][] {{1}, {1}})).mean());
    }
  }
}
