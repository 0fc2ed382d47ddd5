package gkwjava;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gkwjava.model.Family;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class GkwFitTest {
  @Property(seed = "1", tries = 12)
  void noFamilyScoresBelowOneNestedInItOrBelowTheTruth(@ForAll long seed) {
    Random random = new Random(seed);
    double[] truth = Samples.parameters(random, Family.GKW, 0.3, 20);
    double[] x = Gkw.rgkw((int) Samples.between(random, 8, 400), truth, random);
    Map<Family, Double> score = new EnumMap<>(Family.class);
    for (Family family : Family.values()) {
      GkwFit fit = GkwFit.of(family.label(), GkwSample.of(x));
      double direct = -Reference.call("ll", family.label(), fit.estimates(), x)[0];
      assertNotEquals(GkwFit.Status.FAILED, fit.status());
      assertEquals(direct, fit.logLikelihood(), 1e-6);
      score.put(family, fit.logLikelihood());
    }
    for (Family large : Family.values()) {
      for (Family small : Family.values()) {
        boolean inBkw = large == Family.BKW && small.size() == 3;
        assertTrue(!(large.includes(small) || inBkw) || score.get(large) >= score.get(small));
      }
    }
    assertTrue(score.get(Family.GKW) >= -Gkw.llgkw(truth, x));
  }

  @Test
  void aUShapedSampleStopsExactlyAtDeltaZero() {
    double[] x = Gkw.rkw(500, new double[] {0.5, 0.5}, new Random(1));
    GkwFit fit = GkwFit.of("Beta", GkwSample.of(x));
    // At delta = 0 the density is gamma x^(gamma - 1), whose estimate has a closed form.
    double gamma = -x.length / Arrays.stream(x).map(Math::log).sum();
    assertEquals(GkwFit.Status.BOUNDARY, fit.status());
    assertEquals(gamma, fit.estimates()[0], 1e-9);
    assertEquals(0, fit.estimates()[1]);
    assertEquals(gamma * gamma / x.length, fit.covariance()[0], 1e-10);
    assertEquals(Double.NaN, fit.standardErrors()[1]);
  }

  @Test
  void aSharpUpperEdgeIsARidge() {
    GkwFit fit = GkwFit.of("mc", GkwSample.of(new Random(1).doubles(200, 0, 0.7).toArray()));
    assertEquals(GkwFit.Status.RIDGE, fit.status());
    assertEquals(List.of("gamma", "delta", "lambda"), fit.ridge());
    assertTrue(fit.isCutOffAbove());
  }

  @Test
  void aMillionObservationsRecoverTheTruth() {
    double[] truth = {2, 3, 1.8};
    GkwFit fit = GkwFit.of("ekw", GkwSample.of(Gkw.rekw(1_000_000, truth, new Random(1))));
    assertEquals(GkwFit.Status.CONVERGED, fit.status());
    for (int i = 0; i < truth.length; i++) {
      assertEquals(truth[i], fit.estimates()[i], 3 * fit.standardErrors()[i]);
    }
  }

  @Property(seed = "1", tries = 6)
  void scalingTheWeightsChangesOnlyTheErrors(@ForAll long seed) {
    Random random = new Random(seed);
    double[] x = Gkw.rgkw(60, Samples.parameters(random, Family.GKW, 0.5, 5), random);
    double[] weights = random.doubles(x.length, 0.1, 3).toArray();
    for (String family : List.of("beta", "ekw", "gkw")) {
      GkwFit fit = GkwFit.of(family, GkwSample.of(x, weights));
      for (double scale : new double[] {1e-12, Samples.between(random, 1e-12, 1e12), 1e12}) {
        GkwFit scaled = GkwFit.of(family, GkwSample.of(x, times(weights, scale)));
        assertEquals(fit.status(), scaled.status());
        assertArrayEquals(fit.estimates(), scaled.estimates());
        double error = fit.standardErrors()[0];
        double tolerance = Double.isNaN(error) ? 0 : 1e-12 * error;
        assertEquals(error, scaled.standardErrors()[0] * Math.sqrt(scale), tolerance);
      }
    }
  }

  @Test
  void aSummarisedSampleIsRescaledToo() {
    double[] x = Gkw.rekw(20_000, new double[] {2, 3, 1.8}, new Random(1));
    double[] weights = new double[x.length];
    Arrays.fill(weights, 1e-12);
    GkwFit light = GkwFit.of("ekw", GkwSample.of(x, weights));
    assertEquals(GkwFit.Status.CONVERGED, light.status());
    assertArrayEquals(GkwFit.of("ekw", GkwSample.of(x)).estimates(), light.estimates(), 1e-8);
  }

  private static double[] times(double[] values, double factor) {
    return Arrays.stream(values).map(value -> value * factor).toArray();
  }

  @Test
  void aPenalisedBetaFitReachesTheArcsineDistribution() {
    double[] x = new double[200];
    Arrays.setAll(x, i -> Math.pow(Math.sin(Math.PI / 2 * (i + 0.5) / x.length), 2));
    GkwFit fit = GkwFit.of("beta", GkwSample.of(x), GkwFit.Method.PENALISED);
    // R's dbeta() and optim() give this height, and the sample is symmetric.
    assertEquals(47.6212, fit.logLikelihood(), 5e-5);
    assertEquals(fit.logLikelihood(), Arrays.stream(fit.density(x, true)).sum(), 1e-10);
    assertEquals(0.5, fit.quantile(new double[] {0.5}, true, false)[0], 1e-8);
    assertEquals(0.5, fit.probability(new double[] {0.5}, false, false)[0], 1e-8);
    assertEquals(2, fit.degreesOfFreedom());
  }

  @Property(seed = "1", tries = 20)
  void penalisedFitsConvergeWithFiniteErrors(@ForAll long seed) {
    Random random = new Random(seed);
    double[] x = Gkw.rgkw(50, Samples.parameters(random, Family.GKW, 0.5, 10), random);
    for (Family family : Family.values()) {
      GkwFit fit = GkwFit.of(family.label(), GkwSample.of(x), GkwFit.Method.PENALISED);
      assertEquals(GkwFit.Status.CONVERGED, fit.status());
      assertTrue(Arrays.stream(fit.standardErrors()).allMatch(Double::isFinite));
      assertFalse(fit.isCutOffAbove() || fit.isCutOffBelow());
    }
  }

  @Test
  void badInputIsRefused() {
    GkwSample two = GkwSample.of(new double[] {0.2, 0.4});
    GkwSample constant = GkwSample.of(new double[] {0.2, 0.2, 0.2});
    assertThrows(IllegalArgumentException.class, () -> GkwFit.of("normal", two));
    assertThrows(IllegalArgumentException.class, () -> GkwFit.of("gkw", two));
    assertThrows(IllegalArgumentException.class, () -> GkwFit.of("kw", constant));
  }
}
