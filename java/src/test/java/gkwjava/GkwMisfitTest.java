package gkwjava;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Two groups with one centre, of which the second has three times the spread. */
class GkwMisfitTest {
  private static final int N = 10_000;
  private static final GkwModel DECILE = GkwModel.quantile("kw", 0.9);

  private final double[][] x = new double[N][];
  private final double[] y = new double[N];

  GkwMisfitTest() {
    Random random = new Random(1);
    Arrays.setAll(x, i -> new double[] {1, i % 2});
    Arrays.setAll(y, i -> 1 / (1 + Math.exp((0.3 + 0.6 * x[i][1]) * random.nextGaussian())));
  }

  private GkwRows rows(int from, int to) {
    return GkwRows.of(Arrays.copyOfRange(y, from, to))
        .withDesign("quantile", Arrays.copyOfRange(x, from, to));
  }

  @Test
  void aQuantileThatMissesIsReportedUntilTheSpreadIsModelled() {
    GkwRegression fit = Serialiser.JAVA.travel(DECILE.fit(rows(0, N)));
    double narrow = 1 / (1 + Math.exp(-fit.coefficients()[0]));
    long below = IntStream.range(0, N).filter(i -> i % 2 == 0 && y[i] < narrow).count();
    GkwMisfit found = fit.misfits().get(0);
    assertEquals("quantile", found.part());
    assertEquals(N / 2.0, found.weight());
    assertEquals(2.0 * below / N, found.observed(), 1e-12);
    assertEquals(0.9, found.expected(), 1e-12);
    assertTrue(found.pValue() < 1e-10);
    assertEquals(List.of(), DECILE.fit(rows(0, N).withDesign("beta", x)).misfits());
  }

  @Test
  void bothChecksMergeOverBlocksThatTravel() {
    Arrays.setAll(y, i -> i % 4 == 1 || i % 20 == 0 ? 1 : y[i]);
    GkwModel model = DECILE.withMasses(false, true);
    List<GkwMisfit> whole = model.fit(rows(0, N)).misfits();
    GkwSums.Source blocks =
        task ->
            IntStream.range(0, 10)
                .mapToObj(k -> Serialiser.JAVA.travel(task).apply(rows(1000 * k, 1000 * k + 1000)))
                .map(Serialiser.JAVA::travel)
                .reduce(GkwSums.empty(), GkwSums::merge);
    List<GkwMisfit> merged = model.fit(blocks).misfits();
    assertEquals(List.of("quantile", "one"), merged.stream().map(GkwMisfit::part).toList());
    assertEquals(0.1, merged.get(1).observed(), 1e-12);
    assertEquals(0.3, merged.get(1).expected(), 1e-6);
    assertEquals(Math.log(whole.get(1).pValue()), Math.log(merged.get(1).pValue()), 1e-3);
  }
}
