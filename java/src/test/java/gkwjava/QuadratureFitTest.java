package gkwjava;

import static gkwjava.Panels.BETA;
import static gkwjava.Refusals.refused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.Arrays;
import java.util.Random;
import org.apache.commons.numbers.gamma.LogBeta;
import org.junit.jupiter.api.Test;

class QuadratureFitTest {
  private static final int SIZE = 2;
  private final double[] y = new double[30 * SIZE];
  private final String[] labels = new String[y.length];

  private GkwRows rows() {
    Random random = new Random(1);
    double[] effects = random.doubles(y.length / SIZE, -2, 2).toArray();
    Arrays.setAll(y, i -> 1 / (1 + Math.exp(effects[i / SIZE] + random.nextGaussian())));
    Arrays.setAll(labels, i -> "g" + i / SIZE);
    return GkwRows.of(y).withRandomIntercept("g", labels);
  }

  /** The trapezoid rule, on the textbook beta density. */
  private double onGrid(GkwRegression fit) {
    double deviation = Math.sqrt(fit.effectCovariance("g")[0]);
    double phi = Math.exp(fit.coefficients()[1]);
    double step = 0.05;
    double[] integrals = new double[y.length / SIZE];
    for (int k = -160; k <= 160; k++) {
      double u = k * step;
      double mean = 1 / (1 + Math.exp(-fit.coefficients()[0] - deviation * u));
      double a = mean * phi;
      double b = (1 - mean) * phi;
      double[] density =
          Arrays.stream(y)
              .map(
                  v ->
                      Math.exp(
                          (a - 1) * Math.log(v) + (b - 1) * Math.log1p(-v) - LogBeta.value(a, b)))
              .toArray();
      for (int j = 0; j < integrals.length; j++) {
        double prior = Math.exp(-u * u / 2) / Math.sqrt(2 * Math.PI);
        integrals[j] += step * prior * density[SIZE * j] * density[SIZE * j + 1];
      }
    }
    return Arrays.stream(integrals).map(Math::log).sum();
  }

  @Test
  void theLikelihoodIsThatOfAFineGridAndTheMethodIsStored() {
    GkwRows rows = rows();
    assertEquals(1, BETA.fit(rows).quadratureNodes());
    for (Serialiser serialiser : Serialiser.values()) {
      GkwRegression fit = serialiser.travel(serialiser.travel(BETA.withQuadrature(25)).fit(rows));
      assertEquals(25, fit.quadratureNodes());
      assertFalse(fit.isLaplacePoor());
      assertEquals(onGrid(fit), fit.logLikelihood(), 1e-6);
    }
  }

  @Test
  void whatItCannotDoIsRefused() {
    GkwRows two = rows().withRandomIntercept("h", labels);
    refused("one grouping with one effect", () -> BETA.withQuadrature(5).fit(two));
    refused("cannot use quadrature", () -> BETA.withQuadrature(5).withReml(true));
    refused("from 1 to 100", () -> BETA.withQuadrature(0));
  }
}
