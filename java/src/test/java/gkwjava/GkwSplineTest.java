package gkwjava;

import static gkwjava.Refusals.refused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GkwSplineTest {
  static final double[] X =
      IntStream.range(0, 300).mapToDouble(i -> Math.pow((i + 0.5) / 300, 2)).toArray();
  static final double[] Y =
      IntStream.range(0, 300)
          .mapToDouble(i -> 1 / (1 + Math.exp(-Math.sin(5 * X[i]) - 0.8 * Math.sin(i * i))))
          .toArray();
  static final GkwSpline CURVE = GkwSpline.of(X, 10);
  static final GkwModel BETA = GkwModel.mean("logit").withSmooth("mean", 1, CURVE.penalty());

  static GkwRows rows(String part, int from, int to) {
    return GkwRows.of(Arrays.copyOfRange(Y, from, to))
        .withDesign(part, CURVE.design(Arrays.copyOfRange(X, from, to)));
  }

  /** The figures are from mgcv 1.8-41: gam(y ~ s(x, bs = "cr"), betar, method = "REML"). */
  static void assertIsMgcvs(GkwRegression fit, GkwSpline spline) {
    GkwPrediction scored =
        fit.predict(
            GkwRows.ofCount(3).withDesign("mean", spline.design(new double[] {0.1, 0.5, 1.2})));
    assertArrayEquals(new double[] {0.46267, 0.55075, -1.50389}, scored.link(), 2e-3);
    double[] errors = {0.06067, 0.07562, 0.45225}; // By the expected information, not the observed.
    for (int i = 0; i < errors.length; i++) {
      assertEquals(1, scored.standardErrors().link()[i] / errors[i], 0.02);
    }
    assertEquals(2.65971, fit.coefficients()[10], 1e-3);
    assertEquals(4.916, fit.smooths().get(0).degreesOfFreedom(), 0.02);
  }

  /** The figures are from R's splinefun(method = "natural"), and integrate(). */
  @Test
  void theColumnsAreNaturalSplines() {
    GkwSpline spline = GkwSpline.ofKnots(new double[] {1, 2, 4, 4.5, 9});
    double[][] design = spline.design(new double[] {-1, 1.5, 3, 4.2, 7, 12, Double.NaN});
    assertArrayEquals(
        new double[] {
          0.5947775629,
          -0.111520793,
          1.0171663443,
          0.6421508704,
          -1.6763378466,
          3.1334622824,
          Double.NaN
        },
        Arrays.stream(design).mapToDouble(row -> row[3]).toArray(),
        1e-9);
    assertArrayEquals(new double[] {1, -0.25, -2.654738878}, Arrays.copyOf(design[0], 3), 1e-9);
    assertEquals(-2356.73501, spline.penalty()[1][2], 1e-5);
  }

  @Test
  void aCurveIsMgcvs() {
    GkwRegression fit = BETA.fit(rows("mean", 0, 300));
    assertIsMgcvs(fit, CURVE);
    assertEquals(211.9653, fit.logLikelihood(), 0.01);
    assertEquals(6.916, fit.degreesOfFreedom(), 0.02);
    assertTrue(fit.smooths().get(0).pValue() < 1e-20);
    assertFalse(fit.smooths().get(0).isFull());
    assertIsMgcvs(BETA.withReml(true).fit(rows("mean", 0, 300)), CURVE);
  }

  @Test
  void anOverwhelmingPenaltyGivesTheLine() {
    double[][][] penalties = {CURVE.penalty()};
    GkwModel model = GkwModel.quantile("ekw", 0.3);
    GkwRegression stiff =
        model
            .withSmooth("quantile", 1, penalties, new double[] {1e300})
            .fit(rows("quantile", 0, 300));
    double[][] line = Arrays.stream(X).mapToObj(x -> new double[] {1, x}).toArray(double[][]::new);
    GkwRegression straight = model.fit(GkwRows.of(Y).withDesign("quantile", line));
    assertEquals(GkwFit.Status.CONVERGED, stiff.status());
    assertEquals(straight.logLikelihood(), stiff.logLikelihood(), 1e-5);
    assertEquals(straight.degreesOfFreedom(), stiff.degreesOfFreedom(), 1e-4);
  }

  @ParameterizedTest
  @EnumSource
  void aCurveOnBlocksThatTravelIsTheLocalOne(Serialiser by) {
    List<GkwRows> blocks = List.of(rows("mean", 0, 7), rows("mean", 7, 300));
    GkwRegression fit =
        by.travel(BETA)
            .fit(
                task ->
                    blocks.stream()
                        .map(block -> by.travel(by.travel(task).apply(block)))
                        .reduce(GkwSums.empty(), GkwSums::merge));
    assertIsMgcvs(by.travel(fit), by.travel(CURVE));
  }

  /** Returns rows in groups of 10, whose lowest responses are exact zeros. */
  static GkwRows panel() {
    String[] groups = IntStream.range(0, 300).mapToObj(i -> "g" + i / 10).toArray(String[]::new);
    double[] y = new double[300];
    Arrays.setAll(y, i -> Y[i] < 0.2 ? 0 : Math.pow(Y[i], 1 + i / 10 % 3 / 2.0));
    return GkwRows.of(y).withDesign("mean", CURVE.design(X)).withRandomIntercept("g", groups);
  }

  /** The objects are of this class's curve, models and rows. Never write them again. */
  @ParameterizedTest
  @EnumSource
  void aSplineOfVersionOneAndFitsOfVersionTwoOpen(Serialiser by) throws Exception {
    GkwSpline spline = (GkwSpline) StoredEffectsTest.open("spline-1", by);
    assertIsMgcvs((GkwRegression) StoredEffectsTest.open("regression-2", by), spline);

    GkwRegression stored = (GkwRegression) StoredEffectsTest.open("regression-2-mixed", by);
    GkwRegression fresh = ((GkwModel) StoredEffectsTest.open("model-2", by)).fit(panel());
    assertEquals(List.of("mean", "phi", "zero"), stored.model().parts());
    assertEquals(7, stored.quadratureNodes());
    assertEquals(fresh.logLikelihood(), stored.logLikelihood(), 1e-3);
    assertArrayEquals(fresh.predict(panel()).zero(), stored.predict(panel()).zero(), 1e-4);

    GkwRows ends = GkwRows.ofCount(2).withDesign("mean", new double[][] {{1, 0.1}, {1, 0.5}});
    GkwAverage average = (GkwAverage) StoredEffectsTest.open("average-2", by);
    assertArrayEquals(new double[] {0.614, 0.634}, average.predict(ends).mean(), 0.02);
  }

  @Test
  void whatIsNoSmoothIsRefused() {
    GkwModel beta = GkwModel.mean("logit");
    GkwRows rows = rows("mean", 0, 300);
    refused("no part quantile", () -> beta.withSmooth("quantile", 1, CURVE.penalty()));
    refused("symmetric", () -> beta.withSmooth("mean", 1, new double[][] {{1, 0}, {1, 1}}));
    refused("symmetric", () -> beta.withSmooth("mean", 1, new double[][] {{1, 0, 0}, {1}}));
    refused("negative eigenvalue", () -> beta.withSmooth("mean", 1, new double[][] {{-1}}));
    GkwModel late = beta.withSmooth("mean", 2, CURVE.penalty());
    refused("from column 2 has 9 columns, but the whole design has 10", () -> late.fit(rows));
    refused("beyond its part's 10 columns", () -> late.fit(task -> task.apply(rows)));
    refused("at the intercept", () -> beta.withSmooth("mean", 0, CURVE.penalty()).fit(rows));
    refused(
        "two smooths have column 9",
        () -> BETA.withSmooth("mean", 9, new double[][] {{1}}).fit(rows));
    GkwModel inOne = beta.withMasses(false, true).withSmooth("one", 1, CURVE.penalty());
    refused("before their smooths", () -> inOne.withMasses(true, true));
    refused("2 distinct values", () -> GkwSpline.of(new double[] {1, 1, 2}, 3));
    refused("rising order", () -> GkwSpline.ofKnots(new double[] {3, 2, 1}));
  }
}
