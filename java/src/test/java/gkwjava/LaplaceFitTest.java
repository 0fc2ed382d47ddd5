package gkwjava;

import static gkwjava.Panels.BETA;
import static gkwjava.Refusals.refused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LaplaceFitTest {
  /** glmmTMB's search stops about this far from the maximum. */
  private static final double NEAR = 1e-4;

  /** Lays the effects out as glmmTMB does: by term, then level, then column. */
  private static double[] byTerm(
      GkwRegression fit, boolean separate, Function<String, double[][]> effects) {
    if (separate) {
      return IntStream.range(0, 2)
          .boxed()
          .flatMapToDouble(c -> Arrays.stream(effects.apply("a")).mapToDouble(level -> level[c]))
          .toArray();
    }
    return fit.groupings().stream()
        .flatMap(name -> Arrays.stream(effects.apply(name)))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  @Test
  void fitsAreThoseOfGlmmTmb() {
    assertEquals(12, Panels.all().size());
    for (Reference panel : Panels.all()) {
      String name = panel.cells().get("model");
      String where = name + (Panels.isReml(panel) ? " by REML" : "");
      GkwRegression fit = Panels.fit(panel);
      assertEquals(GkwFit.Status.CONVERGED, fit.status(), where);
      assertEquals(panel.numbers("loglik")[0], fit.logLikelihood(), 1e-5, where);
      assertEquals(panel.numbers("df")[0], fit.degreesOfFreedom(), where);
      assertArrayEquals(panel.numbers("coefficients"), fit.coefficients(), NEAR, where);
      assertArrayEquals(
          panel.numbers("errors"), Arrays.copyOf(fit.standardErrors(), 2), NEAR, where);
      assertArrayEquals(panel.numbers("link"), fit.predict(Panels.rows(panel)).link(), NEAR, where);
      if (!name.equals("none")) {
        compareEffects(panel, fit, name.equals("independent"), where);
      }
    }
  }

  private static void compareEffects(
      Reference panel, GkwRegression fit, boolean separate, String where) {
    double[] v = panel.numbers("covariances");
    assertArrayEquals(
        separate ? new double[] {v[0], 0, 0, v[1]} : v,
        fit.groupings().stream()
            .flatMapToDouble(name -> Arrays.stream(fit.effectCovariance(name)))
            .toArray(),
        NEAR,
        where);
    assertArrayEquals(
        panel.numbers("modes"), byTerm(fit, separate, fit::conditionalModes), NEAR, where);
    assertArrayEquals(
        panel.numbers("deviations"),
        byTerm(fit, separate, fit::conditionalDeviations),
        NEAR,
        where);
    assertEquals(
        Arrays.stream(Panels.labels(panel, "a")).distinct().sorted().toList(), fit.levels("a"));
    assertEquals(Double.POSITIVE_INFINITY, fit.testDegreesOfFreedom());
  }

  @Test
  void remlAloneUsesStudentsT() {
    double[][] x = new double[12][];
    Arrays.setAll(x, i -> new double[] {1, SmallData.X[i][1], 2}); // The last column is aliased.
    GkwRows rows = GkwRows.of(Arrays.copyOf(SmallData.Y, 12)).withDesign("mean", x);
    double[] twice = new double[12];
    Arrays.fill(twice, 2);
    // R's qt(0.975, c(10, 22, Inf)).
    assertLimits(BETA.withReml(true).fit(rows), rows, 10, 2.228138851986274);
    assertLimits(BETA.withReml(true).fit(rows.withWeights(twice)), rows, 22, 2.073873067904026);
    assertLimits(BETA.fit(rows), rows, Double.POSITIVE_INFINITY, 1.959963984540054);
    Arrays.fill(twice, 0.125);
    refused("sum to 1.5", () -> BETA.withReml(true).fit(rows.withWeights(twice)));
  }

  private static void assertLimits(GkwRegression fit, GkwRows rows, double df, double critical) {
    assertEquals(df, fit.testDegreesOfFreedom());
    GkwPrediction at = fit.predict(rows);
    double error = at.standardErrors().link()[0];
    assertEquals(critical, (at.upperLimits(0.95).link()[0] - at.link()[0]) / error, 1e-11);
    assertEquals(critical, (at.link()[0] - at.lowerLimits(0.95).link()[0]) / error, 1e-11);
  }

  @Test
  void everyOtherSettingKeepsReml() {
    GkwRows rows = SmallData.rows(BETA);
    GkwModel model =
        BETA.withReml(true).withMethod(GkwFit.Method.ML).withMasses(false, false).withRounding(0);
    assertEquals(SmallData.N - 2, model.fit(rows).model().fit(rows).testDegreesOfFreedom());
    assertArrayEquals(
        BETA.fit(rows).coefficients(), model.withReml(false).fit(rows).coefficients());
  }

  @Test
  void whatSumsOverRowsRefusesRemlAndRandomTerms() {
    Reference panel = Panels.named("intercept", false);
    GkwRows grouped = Panels.rows(panel);
    GkwRows plain = Panels.fixedRows(panel);
    GkwModel reml = BETA.withReml(true);
    String independent = " takes rows to be independent";
    refused("source" + independent, () -> BETA.fit(task -> task.apply(grouped)));
    refused("Likelihood" + independent, () -> BETA.negativeLogLikelihood(grouped, new double[3]));
    refused("average" + independent, () -> GkwAverage.of(BETA, grouped));
    GkwAverage average = GkwAverage.of(BETA, plain);
    refused("average" + independent, () -> average.predict(grouped));
    refused("source cannot use REML", () -> reml.fit(task -> task.apply(plain)));
    refused("Likelihood cannot use REML", () -> reml.negativeLogLikelihood(plain, new double[3]));
    refused("average cannot use REML", () -> GkwAverage.of(reml, plain));

    GkwModel parameters = GkwModel.parameters("kw");
    GkwRows rows =
        GkwRows.of(panel.numbers("y")).withRandomIntercept("a", Panels.labels(panel, "a"));
    refused("a quantile or a mean", () -> parameters.withReml(true));
    refused("a quantile or a mean", () -> parameters.fit(rows));
  }

  /** Prints why a fit of many rows is refused, in a heap that has room for the rows alone. */
  static final class SmallHeap {
    private SmallHeap() {}

    public static void main(String[] arguments) {
      String[] groups = new String[400_000];
      Arrays.setAll(groups, i -> i % 2 == 0 ? "even" : "odd");
      GkwRows rows = GkwRows.of(new Random(1).doubles(groups.length, 0.1, 0.9).toArray());
      try {
        BETA.fit(rows.withRandomIntercept("g", groups));
        System.out.println("fitted");
      } catch (IllegalStateException e) {
        System.out.println(e.getMessage());
      }
    }
  }

  @Test
  void tooSmallAHeapIsRefusedWithOneThatServes() throws Exception {
    String refusal = fitInHeap("-Xmx40m");
    assertTrue(refusal.contains("no room for this model of 400000 rows"), refusal);
    assertEquals("fitted", fitInHeap(refusal.substring(refusal.indexOf("-Xmx"))));
  }

  private static String fitInHeap(String limit) throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classes = System.getProperty("java.class.path");
    Process process =
        new ProcessBuilder(List.of(java, limit, "-cp", classes, SmallHeap.class.getName()))
            .redirectErrorStream(true)
            .start();
    String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, process.waitFor(), printed);
    return printed.strip();
  }
}
