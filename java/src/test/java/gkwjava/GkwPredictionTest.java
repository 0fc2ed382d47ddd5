package gkwjava;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class GkwPredictionTest {
  private static final double[] Y = {0.12, 0.3, 0.22, 0.41, 0.35, 0.6, 0.48, 0.71, 0.52, 0.83};
  private static final double[][] X = new double[Y.length][];

  static {
    Arrays.setAll(X, i -> new double[] {1, i});
  }

  private final GkwRegression fit =
      GkwModel.quantile("kw", 0.5).fit(GkwRows.of(Y).withDesign("quantile", X));
  private final GkwPrediction row =
      fit.predict(GkwRows.ofCount(1).withDesign("quantile", new double[][] {{1, 11}}));

  /** The row's median on the logit scale, and the covariance of that and log beta. */
  private final double[] b = fit.coefficients();

  private final double[] v = fit.covariance();
  private final double eta = b[0] + 11 * b[1];
  private final double varianceOfEta = v[0] + 22 * v[1] + 121 * v[4];
  private final double covariance = v[2] + 11 * v[5];

  private static double logistic(double eta) {
    return 1 / (1 + Math.exp(-eta));
  }

  private static double probability(double y, double eta, double logBeta) {
    double beta = Math.exp(logBeta);
    double alpha = Math.log(1 - Math.pow(0.5, 1 / beta)) / Math.log(logistic(eta));
    return 1 - Math.pow(1 - Math.pow(y, alpha), beta);
  }

  @Test
  void errorsAndLimitsAreThoseOfTheDeltaMethod() {
    double error = Math.sqrt(varianceOfEta);
    assertEquals(error, row.standardErrors().link()[0], 1e-12);
    assertEquals(error * logistic(eta) * logistic(-eta), row.standardErrors().response()[0], 1e-12);
    assertEquals(
        logistic(eta - 1.959963984540054 * error), row.lowerLimits(0.95).response()[0], 1e-12);
    assertEquals(row.upperLimits(0.9).response()[0], row.upperLimits(0.9).quantile(0.5)[0], 1e-8);
    double h = 1e-5;
    double byEta = (probability(0.9, eta + h, b[2]) - probability(0.9, eta - h, b[2])) / (2 * h);
    double byBeta = (probability(0.9, eta, b[2] + h) - probability(0.9, eta, b[2] - h)) / (2 * h);
    double variance =
        byEta * byEta * varianceOfEta + 2 * byEta * byBeta * covariance + byBeta * byBeta * v[8];
    assertEquals(Math.sqrt(variance), row.standardErrors().probability(0.9)[0], 1e-7);
    assertThrows(IllegalArgumentException.class, () -> row.lowerLimits(95));
  }

  @Test
  void uncertaintyMixesOverNormalCoefficients() {
    double along = covariance / Math.sqrt(v[8]);
    double rest = Math.sqrt(varianceOfEta - along * along);
    double sum = 0;
    for (int i = -70; i <= 70; i++) {
      for (int j = -70; j <= 70; j++) {
        double logBeta = b[2] + Math.sqrt(v[8]) * j / 10;
        double p = probability(0.7, eta + (rest * i + along * j) / 10, logBeta);
        sum += p * Math.exp(-(i * i + j * j) / 200.0) / (200 * Math.PI);
      }
    }
    GkwPrediction mixed = row.withUncertainty();
    assertEquals(sum, mixed.probability(0.7)[0], 1e-6 * sum);
    assertEquals(Math.log(sum), mixed.logProbability(0.7)[0], 1e-6);
    assertEquals(0.7, mixed.quantile(sum)[0], 1e-6);
    assertArrayEquals(row.link(), mixed.link());
  }

  @Test
  void drawsHaveThePredictedDistribution() {
    SplittableRandom random = new SplittableRandom(1);
    for (GkwPrediction prediction : new GkwPrediction[] {row, row.withUncertainty()}) {
      double limit = prediction.quantile(0.9)[0];
      int above = 0;
      for (int k = 0; k < 4000; k++) {
        above += prediction.simulate(random)[0] > limit ? 1 : 0;
      }
      assertEquals(400, above, 3 * Math.sqrt(4000 * 0.09));
    }
    assertTrue(row.withUncertainty().probability(row.quantile(0.9))[0] < 0.87);
  }

  @Test
  void anEmptyBatchGivesAnEmptyPrediction() {
    GkwPrediction none = fit.predict(GkwRows.ofCount(0).withDesign("quantile", new double[0][]));
    assertEquals(0, none.response().length);
    assertEquals(0, none.withUncertainty().quantile(0.5).length);
    assertEquals(0, none.standardErrors().mean().length);
    assertEquals(0, none.simulate(new SplittableRandom(1)).length);
  }
}
