package gkwjava;

import static gkwjava.Refusals.refused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gkwjava.model.Family;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class GkwModelTest {
  private static final int N = 3000;
  private static final double[][] X = new double[N][];
  private static final double[] Y = new double[N];

  static {
    // Kumaraswamy with beta = 3, by its closed-form quantile, whose median has logit -0.5 + x.
    Random random = new Random(1);
    for (int i = 0; i < N; i++) {
      X[i] = new double[] {1, random.nextGaussian()};
      double alpha = Math.log(1 - Math.cbrt(0.5)) / -Math.log1p(Math.exp(0.5 - X[i][1]));
      Y[i] = Math.pow(1 - Math.cbrt(random.nextDouble()), 1 / alpha);
    }
  }

  private static GkwRows rows(double[] y, int from, int to) {
    return GkwRows.of(Arrays.copyOfRange(y, from, to))
        .withDesign("quantile", Arrays.copyOfRange(X, from, to));
  }

  @Test
  void exactRoundedAndCensoredRowsRecoverTheTruth() {
    GkwModel model = GkwModel.quantile("kw", 0.5);
    double[] rounded = Arrays.stream(Y).map(y -> Math.rint(10 * y) / 10).toArray();
    GkwRows censored =
        GkwRows.ofIntervals(
            Arrays.stream(Y).map(y -> y < 0.2 ? 0 : y).toArray(),
            Arrays.stream(Y).map(y -> Math.max(y, 0.2)).toArray());
    double[] truth = {-0.5, 1, Math.log(3)};
    for (GkwRegression fit :
        List.of(
            model.fit(rows(Y, 0, N)),
            model.withRounding(0.1).fit(rows(rounded, 0, N)),
            model.fit(censored.withDesign("quantile", X)))) {
      assertEquals(GkwFit.Status.CONVERGED, fit.status());
      for (int j = 0; j < truth.length; j++) {
        assertTrue(fit.standardErrors()[j] < 0.05);
        assertEquals(truth[j], fit.coefficients()[j], 3 * fit.standardErrors()[j]);
      }
    }
  }

  @Property(seed = "1", tries = 28)
  void sumsWithNoCovariateAreThoseOfTheSample(@ForAll Family family, @ForAll long seed) {
    Random random = new Random(seed);
    double[] par = Samples.parameters(random, family, 0.3, 10);
    double[] units = family.restrict(family.expand(par).units());
    GkwModel model = GkwModel.parameters(family.label());
    double[] at = Arrays.stream(units).map(Math::log).toArray();
    GkwSums sums =
        model
            .negativeLogLikelihood(GkwRows.of(Arrays.copyOf(Y, 700)), at)
            .merge(model.negativeLogLikelihood(GkwRows.of(Arrays.copyOfRange(Y, 700, N)), at));
    double value = Reference.call("ll", family.label(), par, Y)[0];
    double[] gradient = Reference.call("gr", family.label(), par, Y);
    double[] hessian = Reference.call("hs", family.label(), par, Y);
    int p = par.length;
    Arrays.setAll(gradient, i -> gradient[i] * units[i]);
    Arrays.setAll(
        hessian,
        k -> hessian[k] * units[k / p] * units[k % p] + (k / p == k % p ? gradient[k / p] : 0));
    double tolerance = 1e-11 * (N + Math.abs(value));
    assertEquals(value, sums.value(), tolerance);
    assertArrayEquals(gradient, sums.gradient(), tolerance);
    assertArrayEquals(hessian, sums.hessian(), tolerance);
  }

  @Test
  void blocksThatTravelGiveTheLocalFit() {
    GkwModel model = GkwModel.quantile("gkw", 0.5);
    List<GkwRows> blocks =
        List.of(rows(Y, 0, 1), rows(Y, 1, 1), rows(Y, 1, 1234), rows(Y, 1234, N));
    GkwRegression spread =
        model.fit(
            task ->
                blocks.stream()
                    .map(
                        block ->
                            Serialiser.JAVA.travel(
                                Serialiser.JAVA.travel(task).apply(Serialiser.JAVA.travel(block))))
                    .reduce(GkwSums.empty(), GkwSums::merge));
    GkwRegression local = model.fit(rows(Y, 0, N));
    assertArrayEquals(local.coefficients(), spread.coefficients(), 1e-8);
    assertArrayEquals(local.covariance(), spread.covariance(), 1e-8);
  }

  @Test
  void predictionsAreOfTheWholeMixture() {
    double[] y = Y.clone();
    Arrays.fill(y, 0, 600, 0);
    Arrays.fill(y, 600, 900, 1);
    GkwPrediction row =
        GkwModel.mean("logit")
            .withMasses(true, true)
            .fit(GkwRows.of(y))
            .predict(GkwRows.ofCount(1));
    double a = row.parameter("gamma")[0];
    double b = row.parameter("delta")[0] + 1;
    double mean = 0.1 + 0.7 * a / (a + b);
    double square = 0.1 + 0.7 * a * (a + 1) / (a + b) / (a + b + 1);
    assertEquals(0.2, row.zero()[0], 1e-9);
    assertEquals(0.1, row.one()[0], 1e-9);
    assertEquals(a / (a + b), row.conditional()[0], 1e-12);
    assertEquals(mean, row.response()[0], 1e-9);
    assertEquals(square - mean * mean, row.variance()[0], 1e-9);
    assertEquals(0.6, row.probability(row.quantile(0.6))[0], 1e-12);
    assertEquals(Math.log(0.2), row.logDensity(0)[0], 1e-8);
    assertEquals(0, row.quantile(0.19)[0]);
    assertEquals(1, row.quantile(0.91)[0]);
  }

  @Test
  void orderedEndsFollowTheFirstPart() {
    Random random = new Random(2);
    double[] y = Y.clone();
    for (int i = 0; i < N; i++) {
      double latent = -0.5 + X[i][1] - Math.log(1 / random.nextDouble() - 1);
      y[i] = latent < -2 ? 0 : latent > 1 ? 1 : y[i];
    }
    GkwModel model = GkwModel.quantile("kw", 0.5).withOrderedEnds(true, true).withRounding(0);
    GkwRegression fit = model.fit(rows(y, 0, N));
    double[] b = fit.coefficients();
    double[] truth = {-0.5, 1, Math.log(3), -2, 1};
    for (int j = 0; j < truth.length; j++) {
      assertEquals(truth[j], b[j], 3 * fit.standardErrors()[j]);
    }
    GkwPrediction row = fit.predict(rows(y, 0, 1));
    double eta = b[0] + b[1] * X[0][1];
    assertEquals(1 / (1 + Math.exp(eta - b[3])), row.zero()[0], 1e-14);
    assertEquals(1 / (1 + Math.exp(b[4] - eta)), row.one()[0], 1e-14);
    refused("cutpoint", () -> model.fit(rows(y, 0, N).withDesign("one", X)));
    refused("not of the parameters", () -> GkwModel.parameters("kw").withOrderedEnds(true, true));
  }

  @Test
  void anInterruptStopsAFit() {
    Thread.currentThread().interrupt();
    try {
      assertThrows(
          CancellationException.class, () -> GkwModel.quantile("kw", 0.5).fit(rows(Y, 0, N)));
    } finally {
      assertTrue(Thread.interrupted());
    }
  }

  @Test
  void badInputIsNamed() {
    GkwModel model = GkwModel.quantile("kw", 0.5);
    GkwRows three = GkwRows.of(new double[] {0.2, 0.3, 0.7});
    refused("exactly 1", () -> model.fit(GkwRows.of(new double[] {0.2, 0.3, 1})));
    refused("is NaN", () -> model.fit(GkwRows.of(new double[] {0.2, 0.3, Double.NaN})));
    refused("constant", () -> model.fit(GkwRows.of(new double[] {0.2, 0.2, 0.2})));
    refused("no rows", () -> model.fit(GkwRows.of(new double[0])));
    refused("no response", () -> model.fit(GkwRows.ofCount(3)));
    refused("weight is -1", () -> model.fit(three.withWeights(new double[] {1, -1, 1})));
    refused("no part phi", () -> model.fit(three.withOffset("phi", new double[3])));
    refused("not finite", () -> model.fit(three.withOffset("beta", new double[] {0, 1 / 0.0, 0})));
    refused(
        "not finite",
        () -> model.fit(three.withDesign("beta", new double[][] {{1}, {Double.NaN}, {1}})));
    refused("fewer rows", () -> GkwModel.quantile("gkw", 0.5).fit(three));
    GkwRows shifted = three.withOffset("beta", new double[] {0, 0, 1});
    GkwRows sloped = three.withDesign("beta", new double[][] {{1}, {2}, {3}});
    refused("lack the offset", () -> model.fit(shifted).predict(three));
    refused("lack the design", () -> model.fit(sloped).predict(three));
    refused("was fitted with 1", () -> model.fit(three).predict(rows(Y, 0, 2)));
    refused("tau", () -> GkwModel.quantile("kw", 1));
    refused("Invalid link", () -> GkwModel.mean("log"));
  }
}
