package gkwjava.likelihood;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gkwjava.Samples;
import gkwjava.distribution.Columns;
import gkwjava.distribution.Draw;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Summaries keep their promises for delta between -1 and 0, with the direct sum as the judge. */
class NegativeDeltaTest {
  private static final double[] NO_WEIGHTS = {};
  private static final Family[] WITH_DELTA = {
    Family.GKW, Family.BKW, Family.KKW, Family.MC, Family.BETA_
  };

  private static Parameters point(Random random, Family family, double low, double high) {
    double[] values = family.expand(Samples.parameters(random, family, low, high)).toArray();
    values[Parameters.DELTA] = Samples.between(random, low, 1) - 1;
    return Parameters.of(values);
  }

  private static double[] sample(Random random, Family family, Parameters point) {
    double[][] columns =
        Arrays.stream(family.restrict(point.toArray()))
            .mapToObj(value -> new double[] {value})
            .toArray(double[][]::new);
    double[] x = new double[6000];
    new Draw(false)
        .apply(Columns.proper(family, columns), random.doubles(x.length).toArray(), x, 1);
    return x;
  }

  /** Checks a summary that claims to be exact, and returns whether it made that claim. */
  private static boolean isExact(Summary summary, double[] x, Family family, Parameters point) {
    Evaluation quick = summary.evaluate(family, point, Order.HESSIAN);
    boolean exact = quick.relativeError() <= Evaluation.TOLERANCE;
    if (exact) {
      Evaluation direct = Kernel.evaluate(family, point, Order.HESSIAN, new RawNodes(x));
      assertEquals(0, direct.distanceTo(quick), Evaluation.TOLERANCE, point.toString());
    }
    return exact;
  }

  @Property(seed = "1", tries = 150)
  void ordinaryPointsAreExactAndOtherClaimsAreTrue(@ForAll long seed) {
    Random random = new Random(seed);
    Family family = WITH_DELTA[random.nextInt(WITH_DELTA.length)];
    Parameters truth = point(random, family, 0.1, 10);
    double[] x =
        random.nextBoolean() ? sample(random, family, truth) : Samples.extremes(random, 6000);
    Summary summary = Summary.of(x, NO_WEIGHTS, 1);
    assertTrue(isExact(summary, x, family, truth), truth.toString());
    for (int k = 0; k < 3; k++) {
      Parameters wild = point(random, family, 1e-6, 1e6);
      isExact(summary, x, family, wild);
      isExact(Summary.rough(x, 25), x, family, wild);
    }
  }

  @Test
  void termsThatCancelAreNotTakenForAnError() {
    double[] x = Samples.extremes(new Random(1), 6000);
    Summary summary = Summary.of(x, NO_WEIGHTS, 1);
    for (double beta : new double[] {1.001, 2, 10}) { // The density at 1 is finite.
      assertTrue(isExact(summary, x, Family.GKW, new Parameters(1, beta, 1, 1 / beta - 1, 1)));
    }
  }

  @Test
  void theValueKeepsItsDigitsForDeltaNearMinusOne() {
    // Where gamma and lambda are 1, this is Kumaraswamy's with beta (delta + 1) for beta.
    double[] x = {0.2, 0.5, 0.9};
    double expected = Arrays.stream(x).map(v -> -Math.log(6 * v * Math.pow(1 - v * v, 2))).sum();
    Parameters point = new Parameters(2, 3 * 0x1p40, 1, 0x1p-40 - 1, 1);
    assertEquals(
        expected, Kernel.evaluate(Family.GKW, point, Order.VALUE, new RawNodes(x)).value(), 1e-13);
  }
}
