package gkwjava;

import static gkwjava.Refusals.refused;
import static gkwjava.SmallData.N;
import static gkwjava.SmallData.X;
import static gkwjava.SmallData.Y;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class GkwAverageTest {
  private static final GkwRows ROWS = GkwRows.of(Y).withDesign("mean", X);
  private static final GkwAverage AVERAGE = GkwAverage.of(GkwModel.mean("logit"), ROWS);
  private static final double[][] NEW = {X[7]};
  private static final GkwRows ROW = GkwRows.ofCount(1).withDesign("mean", NEW);

  @Test
  void aMirroredMemberIsTheRegressionOfOneLessTheResponse() {
    double[] mirror = Arrays.stream(Y).map(y -> 1 - y).toArray();
    GkwRegression alone =
        GkwModel.quantile("gkw", 0.5, "logit", "alpha")
            .fit(GkwRows.of(mirror).withDesign("quantile", X).withDesign("alpha", X));
    GkwRegression member =
        AVERAGE.members().get(AVERAGE.names().indexOf("gkw(alpha) mirrored, varying"));
    assertEquals(alone.logLikelihood(), member.logLikelihood(), 1e-6);
    GkwRows row = GkwRows.ofCount(1).withDesign("quantile", NEW).withDesign("alpha", NEW);
    assertEquals(
        1 - alone.predict(row).quantile(0.9)[0], member.predict(row).quantile(0.1)[0], 1e-6);
    assertEquals(1 - alone.predict(row).mean()[0], member.predict(row).mean()[0], 1e-6);
  }

  private static double mixedProbability(GkwAverage average, double y) {
    double below = 0;
    for (int k = 0; k < average.names().size(); k++) {
      GkwPrediction own = average.members().get(k).predict(average.memberRows(k, ROW));
      below += average.weights()[k] * own.withUncertainty().probability(y)[0];
    }
    return below;
  }

  @Test
  void smoothTwinsFindACurve() throws Exception {
    double[] y = new double[N];
    SplittableRandom random = new SplittableRandom(2);
    Arrays.setAll(y, i -> 1 / (1 + Math.exp(-Math.sin(6 * X[i][1]) + 0.3 * random.nextGaussian())));
    GkwAverage fitted =
        GkwAverage.of(GkwModel.mean("logit"), GkwRows.of(y).withDesign("mean", X), true);
    GkwAverage average = (GkwAverage) Serialiser.KRYO.read(Serialiser.KRYO.write(fitted));
    assertEquals(20, average.names().size());
    assertTrue(average.gainOfCurves()[0] > 5 * average.gainOfCurves()[1]);
    assertTrue(Double.isNaN(AVERAGE.gainOfCurves()[0]));
    double[] medians = average.predict(ROWS).response();
    double squares = 0;
    for (int i = 0; i < N; i++) {
      squares += Math.pow(medians[i] - 1 / (1 + Math.exp(-Math.sin(6 * X[i][1]))), 2);
    }
    // The noise of 0.3 on the logit, with 8 coefficients from 200 rows, leaves about 0.013.
    assertEquals(0, Math.sqrt(squares / N), 0.025);
    assertEquals(0.5, mixedProbability(average, average.predict(ROW).response()[0]), 1e-4);
    refused("lack the design that mean", () -> average.predict(GkwRows.ofCount(1)));
    GkwRows wide = GkwRows.ofCount(1).withDesign("mean", new double[][] {{1, 2, 3}});
    for (int k = 0; k < 20; k++) {
      int member = k;
      refused("mean has 3 columns, but was fitted with 2", () -> average.memberRows(member, wide));
    }
    refused("no member 20", () -> average.memberRows(20, ROW));
    GkwModel beyond = GkwModel.mean("logit").withSmooth("phi", 1, new double[][] {{1}});
    refused("smooth of phi from column 1 has 1 columns", () -> GkwAverage.of(beyond, ROWS));
  }

  @Test
  void aColumnWithOneRowLeavesTheSpread() {
    double[][] design = new double[N][];
    Arrays.setAll(design, i -> new double[] {1, i == 7 ? 1 : 0, X[i][1]});
    GkwAverage rare =
        GkwAverage.of(GkwModel.mean("logit"), GkwRows.of(Y).withDesign("mean", design));
    assertEquals(10, rare.names().size());
    assertArrayEquals(new int[] {1}, rare.columnsNotInSpread());
    assertFalse(rare.isDepleted());
    assertTrue(
        GkwAverage.of(GkwModel.mean("logit"), SmallData.rows(GkwModel.mean("logit"), 0, 5))
            .isDepleted());
  }

  @Test
  void aPredictionIsTheWeightedMixtureOfTheMembers() {
    GkwPrediction prediction = AVERAGE.predict(ROW);
    assertEquals(10, AVERAGE.names().size());
    assertEquals(0.5, mixedProbability(AVERAGE, prediction.response()[0]), 1e-4);
    SplittableRandom random = new SplittableRandom(1);
    double decile = prediction.quantile(0.1)[0];
    double[][] copies = new double[40][];
    Arrays.fill(copies, NEW[0]);
    GkwPrediction many = AVERAGE.predict(GkwRows.ofCount(40).withDesign("mean", copies));
    long lower = 0;
    for (int k = 0; k < 100; k++) {
      lower += Arrays.stream(many.simulate(random)).filter(y -> y < decile).count();
    }
    assertEquals(400.0, (double) lower, 70);
    assertThrows(IllegalStateException.class, prediction::link);
    assertThrows(IllegalStateException.class, () -> prediction.standardErrors().mean());
  }

  @Test
  void rowsAndModelsOfAnotherKindAreRefused() {
    refused("GkwModel.mean", () -> GkwAverage.of(GkwModel.quantile("kw", 0.5), ROWS));
    refused("phi", () -> AVERAGE.predict(ROW.withDesign("phi", NEW)));
    refused("lack the design", () -> AVERAGE.predict(GkwRows.ofCount(1)));
    refused("no part", () -> AVERAGE.predict(ROW.withDesign("quantile", NEW)));
    GkwAverage own = GkwAverage.of(GkwModel.mean("logit"), GkwRows.of(Y).withDesign("phi", X));
    assertEquals(N, own.predict(GkwRows.ofCount(N).withDesign("phi", X)).zero().length);
    refused("lack the design that phi", () -> own.predict(GkwRows.ofCount(1)));
  }

  /** The stored object is {@link #AVERAGE}. Never write it again. */
  @Test
  void anAverageOfVersionOneOpens() throws Exception {
    for (Serialiser serialiser : Serialiser.values()) {
      String file = serialiser == Serialiser.KRYO ? "average-1-kryo.ser" : "average-1.ser";
      try (InputStream in = GkwAverageTest.class.getResourceAsStream("stored/" + file)) {
        GkwAverage stored = (GkwAverage) serialiser.read(in.readAllBytes());
        assertEquals(Set.copyOf(AVERAGE.names()), Set.copyOf(stored.names()));
        assertEquals(List.of(), stored.leftOut());
        assertEquals(0, stored.columnsNotInSpread().length);
        // It keeps the figures that 0.3.0 gave its second member.
        assertEquals("gkw(alpha), varying", stored.names().get(1));
        assertEquals(0.09943254723733416, stored.weights()[1]);
        assertEquals(43.05732106072455, stored.scores()[1]);
        assertEquals(7.626486433342486, stored.scoreErrors()[1]);
        assertEquals(0.8620834140063083, stored.differenceErrors()[1]);
        assertEquals(0.5, mixedProbability(stored, stored.predict(ROW).response()[0]), 1e-4);
      }
    }
  }
}
