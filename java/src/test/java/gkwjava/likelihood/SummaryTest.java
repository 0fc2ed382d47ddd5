package gkwjava.likelihood;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gkwjava.Gkw;
import gkwjava.Samples;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Attacks the error estimate, with the direct kernel as the judge. */
class SummaryTest {
  private static final double[] NO_WEIGHTS = {};

  enum Shape {
    BELL,
    U_SHAPED,
    PEAKED,
    ROUNDED,
    OUTLIERS,
    EVERYWHERE
  }

  private record Case(double[] x, double[] truth) {}

  private static Case draw(Shape shape, Random random) {
    int n = random.nextInt(3000, 12_000);
    double[] truth = Samples.parameters(random, Family.GKW, 0.7, 6);
    if (shape == Shape.U_SHAPED) {
      truth = new double[] {1, random.nextDouble(0.15, 0.6), random.nextDouble(0.05, 0.6), 0, 1};
    } else if (shape == Shape.PEAKED) {
      truth[0] = random.nextDouble(10, 200);
      truth[1] = Samples.between(random, 1e6, 1e40);
    }
    double[] x =
        shape == Shape.EVERYWHERE ? Samples.extremes(random, n) : Gkw.rgkw(n, truth, random);
    if (shape == Shape.ROUNDED) {
      Arrays.setAll(x, i -> (Math.floor(x[i] * 9999) + 0.5) / 1e4);
    } else if (shape == Shape.OUTLIERS) {
      System.arraycopy(Samples.extremes(random, 100), 0, x, 0, 100);
    }
    return new Case(x, truth);
  }

  /** Merges summaries of pieces with different ranges. */
  private static Summary inPieces(double[] x, Random random) {
    double[] sorted = x.clone();
    Arrays.sort(sorted, 0, random.nextInt(x.length));
    Summary total = Summary.EMPTY;
    for (int from = 0, to; from < x.length; from = to) {
      to = Math.min(x.length, from + random.nextInt(1, 6000));
      total = Summary.of(Arrays.copyOfRange(sorted, from, to), NO_WEIGHTS, 1).merge(total);
    }
    return total;
  }

  /** Checks a summary that claims to be exact, and returns whether it made that claim. */
  private static boolean keepsItsPromise(Summary summary, double[] x, Family family, double[] par) {
    Parameters point = family.expand(par);
    boolean exact = true;
    for (Order order : Order.values()) {
      Evaluation quick = summary.evaluate(family, point, order);
      Evaluation direct = Kernel.evaluate(family, point, order, new RawNodes(x));
      if (quick.relativeError() <= Evaluation.TOLERANCE) {
        assertEquals(0, direct.distanceTo(quick), Evaluation.TOLERANCE, order + " at " + point);
      } else {
        exact = false;
      }
    }
    return exact;
  }

  @Property(seed = "1", tries = 150)
  void aClaimOfExactnessIsTrue(@ForAll Shape shape, @ForAll Family family, @ForAll long seed) {
    Random random = new Random(seed);
    Case sample = draw(shape, random);
    Summary merged = inPieces(sample.x, random);
    Summary rough = Summary.rough(sample.x, 25);
    for (int k = 0; k < 6; k++) {
      double[] par = Samples.parameters(random, family, 1e-3, 1e6);
      if (k % 2 == 0) { // Near the truth, the sharp parts of the terms lie inside the data.
        double[] truth = family.restrict(sample.truth);
        Arrays.setAll(par, i -> truth[i] * Samples.between(random, 0.1, 30));
      }
      keepsItsPromise(merged, sample.x, family, par);
      keepsItsPromise(rough, sample.x, family, par);
    }
  }

  @Property(seed = "2", tries = 150)
  void ordinaryParametersAreAlwaysExact(
      @ForAll Shape shape, @ForAll Family family, @ForAll long seed) {
    Random random = new Random(seed);
    Case sample = draw(shape, random);
    Summary summary = inPieces(sample.x, random);
    double[] corner = random.doubles(family.size()).map(u -> u < 0.3 ? 0.1 : 10).toArray();
    double[] inner = Samples.parameters(random, family, 0.1, 10);
    assertTrue(keepsItsPromise(summary, sample.x, family, corner));
    assertTrue(keepsItsPromise(summary, sample.x, family, inner));
    assertTrue(keepsItsPromise(summary, sample.x, Family.GKW, sample.truth));
    assertTrue(8 * SummaryFormat.write(summary).length < 200_000);
  }

  @Test
  void aKinkInsideTheDataIsReportedAndAPlainVectorFallsBack() {
    double[] x = new Random(1).doubles(30_000, 0.01, 0.99).toArray();
    Parameters kinked = new Parameters(990, 1e298, 1e-3, 0, 1);
    Evaluation direct = Kernel.evaluate(Family.GKW, kinked, Order.HESSIAN, new RawNodes(x));
    Evaluation quick = Summary.of(x, NO_WEIGHTS, 1).evaluate(Family.GKW, kinked, Order.HESSIAN);
    assertTrue(direct.distanceTo(quick) > Evaluation.TOLERANCE);
    assertTrue(quick.relativeError() > direct.distanceTo(quick));
    assertArrayEquals(direct.result(), Gkw.hsgkw(kinked.toArray(), x));
  }

  @Test
  void theBitsDependOnNeitherThreadsNorStorage() {
    double[] x = Gkw.rkw(700_000, new double[] {2, 3}, new Random(1));
    double[] state = SummaryFormat.write(Summary.of(x, NO_WEIGHTS, 1));
    assertArrayEquals(state, SummaryFormat.write(Summary.of(x, NO_WEIGHTS, 3)));
    assertArrayEquals(state, SummaryFormat.write(SummaryFormat.read(state)));
  }

  @Test
  void tiesAreKeptExactlyWithTheirWeights() {
    double[] x = IntStream.range(0, 500_000).mapToDouble(i -> (i % 5 + 1) / 8.0).toArray();
    double[] weights = Arrays.stream(x).map(v -> 0.1).toArray();
    Summary summary = Summary.of(x, weights, 2);
    assertTrue(summary.isExact());
    assertArrayEquals(new double[] {1e4, 1e4, 1e4, 1e4, 1e4}, summary.weights(), 4e-12);
  }
}
