package gkwjava;

import static org.junit.jupiter.api.Assertions.assertEquals;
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

  @Test
  void badInputIsRefused() {
    GkwSample two = GkwSample.of(new double[] {0.2, 0.4});
    GkwSample constant = GkwSample.of(new double[] {0.2, 0.2, 0.2});
    assertThrows(IllegalArgumentException.class, () -> GkwFit.of("normal", two));
    assertThrows(IllegalArgumentException.class, () -> GkwFit.of("gkw", two));
    assertThrows(IllegalArgumentException.class, () -> GkwFit.of("kw", constant));
  }
}
