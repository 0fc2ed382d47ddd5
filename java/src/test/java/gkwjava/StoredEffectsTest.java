package gkwjava;

import static gkwjava.Refusals.refused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The files in resources/gkwjava/stored must open in every release. Never write them again. */
class StoredEffectsTest {
  static Object open(String name, Serialiser by) throws Exception {
    String file = "stored/" + name + (by == Serialiser.KRYO ? "-kryo" : "") + ".ser";
    try (InputStream in = StoredEffectsTest.class.getResourceAsStream(file)) {
      return by.read(in.readAllBytes());
    }
  }

  private static double[] flat(double[][] values) {
    return Arrays.stream(values).flatMapToDouble(Arrays::stream).toArray();
  }

  /** The object is the fit by REML to the panel with correlated slopes. */
  @ParameterizedTest
  @EnumSource
  void aMixedFitOfVersionOneOpens(Serialiser by) throws Exception {
    Reference panel = Panels.named("slope", true);
    GkwRegression fit = (GkwRegression) open("regression-1-mixed", by);
    assertEquals(List.of("a"), fit.groupings());
    assertEquals("é114", fit.levels("a").get(13));
    assertEquals(6, fit.degreesOfFreedom());
    assertEquals(Double.POSITIVE_INFINITY, fit.testDegreesOfFreedom());
    assertArrayEquals(panel.numbers("covariances"), fit.effectCovariance("a"), 1e-4);
    assertArrayEquals(panel.numbers("modes"), flat(fit.conditionalModes("a")), 1e-4);
    assertArrayEquals(panel.numbers("deviations"), flat(fit.conditionalDeviations("a")), 1e-4);
    assertArrayEquals(panel.numbers("link"), fit.predict(Panels.rows(panel)).link(), 1e-4);
    GkwRows rows = Panels.rows(panel);
    refused(
        IllegalStateException.class, "fit it again", () -> fit.predict(rows).withFittedRows(rows));
    assertEquals(
        panel.numbers("loglik")[0], fit.model().fit(Panels.rows(panel)).logLikelihood(), 1e-5);
  }

  /** The objects are the fit by REML to the panel with no random effects, and its model. */
  @ParameterizedTest
  @EnumSource
  void aRestrictedFitAndItsModelOfVersionOneOpen(Serialiser by) throws Exception {
    Reference panel = Panels.named("none", true);
    GkwModel model = (GkwModel) open("model-1-reml", by);
    for (GkwRegression fit :
        List.of((GkwRegression) open("regression-1-reml", by), model.fit(Panels.rows(panel)))) {
      assertEquals(84 - 2, fit.testDegreesOfFreedom());
      assertEquals(panel.numbers("loglik")[0], fit.logLikelihood(), 1e-5);
    }
  }

  @ParameterizedTest
  @EnumSource
  void groupedRowsAndTheirPredictionsTravel(Serialiser by) {
    Reference panel = Panels.named("independent", false);
    GkwRegression fit = Panels.BETA.fit(by.travel(Panels.rows(panel)));
    assertArrayEquals(
        panel.numbers("link"), by.travel(fit.predict(Panels.rows(panel))).link(), 1e-4);
    GkwPrediction typical = fit.predict(Panels.rows(panel), GkwRegression.Groups.TYPICAL);
    assertArrayEquals(typical.mean(), by.travel(typical).mean());
  }
}
