package gkwjava;

import static gkwjava.Reference.call;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gkwjava.model.Family;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DistributionTest {
  @Property(seed = "1", tries = 500)
  void tailsAreMonotoneAndSumToOne(@ForAll Family family, @ForAll long seed) {
    Random random = new Random(seed);
    double[] par = Samples.parameters(random, family, 0.01, 1000);
    double[] x = Samples.extremes(random, 90);
    Arrays.sort(x);
    double[] lower = call("p", family.label(), x, par, true, false);
    double[] upper = call("p", family.label(), x, par, false, false);
    for (int i = 0; i < x.length; i++) {
      assertEquals(1, lower[i] + upper[i], 1e-15);
      assertTrue(i == 0 || lower[i] >= lower[i - 1] * (1 - 1e-14));
    }
  }

  @Property(seed = "2", tries = 500)
  void theQuantileInvertsEitherTail(@ForAll Family family, @ForAll long seed) {
    Random random = new Random(seed);
    double[] par = Samples.parameters(random, family, 0.1, 30);
    double[] x = Samples.extremes(random, 30);
    double[] logLower = call("p", family.label(), x, par, true, true);
    double[] logUpper = call("p", family.label(), x, par, false, true);
    double[] fromLower = call("q", family.label(), logLower, par, true, true);
    double[] fromUpper = call("q", family.label(), logUpper, par, false, true);
    for (int i = 0; i < x.length; i++) {
      assertEquals(x[i], logLower[i] < logUpper[i] ? fromLower[i] : fromUpper[i], 1e-11 * x[i]);
    }
  }

  @Property(seed = "3", tries = 3000)
  void wildParametersGiveNumbers(@ForAll Family family, @ForAll long seed) {
    Random random = new Random(seed);
    double limit = random.nextBoolean() ? 1e300 : 1e20;
    double[] par = Samples.parameters(random, family, 1 / limit, limit);
    double[] x = Samples.extremes(random, 6);
    boolean lower = random.nextBoolean();
    assertTrue(Arrays.stream(call("d", family.label(), x, par, false)).allMatch(d -> d >= 0));
    for (String kind : new String[] {"p", "q"}) {
      double[] values = call(kind, family.label(), x, par, lower, false);
      assertTrue(
          Arrays.stream(values).allMatch(v -> v >= 0 && v <= 1),
          kind + Arrays.toString(par) + Arrays.toString(x) + Arrays.toString(values));
    }
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void drawsPassAKolmogorovSmirnovTest(Family family) {
    double[] par = family.restrict(new double[] {2, 3, 1.5, 2, 1.8});
    int n = 5000;
    double[] u =
        call(
            "p",
            family.label(),
            call("r", family.label(), n, par, new Random(1)),
            par,
            true,
            false);
    Arrays.sort(u);
    for (int i = 0; i < n; i++) {
      assertEquals((i + 0.5) / n, u[i], 1.63 / Math.sqrt(n)); // The 1% critical value.
    }
  }

  @Property(seed = "4", tries = 400)
  void drawsInvertTheirUniformsOverTheRangeOfAFit(@ForAll Family family, @ForAll long seed) {
    Random random = new Random(seed);
    double[] par = Samples.parameters(random, family, 1e-10, Samples.between(random, 10, 1e100));
    double[] x = call("r", family.label(), 50, par, new Random(seed));
    double[] below = Arrays.stream(x).map(v -> v - rounding(v)).toArray();
    double[] above = Arrays.stream(x).map(v -> v + rounding(v)).toArray();
    double[] low = call("p", family.label(), below, par, true, false);
    double[] high = call("p", family.label(), above, par, true, false);
    Random again = new Random(seed);
    for (int i = 0; i < x.length; i++) {
      double uniform = again.nextDouble();
      assertTrue(low[i] - 1e-12 <= uniform && uniform <= high[i] + 1e-12, Arrays.toString(par));
    }
  }

  /** Returns how far rounding may move a quantile: a unit, and 1e-12 of its logarithm. */
  private static double rounding(double x) {
    return Math.ulp(x) - 1e-12 * x * Math.log(x);
  }

  @Test
  void shapesMayBeHugeAndTheirSumMayOverflow() {
    for (double shape : new double[] {1e36, 1e100, Double.MAX_VALUE}) {
      double[] par = {shape, shape};
      double[] x = {0.4, 0.5, 0.6};
      assertArrayEquals(new double[] {0.5, 0.5, 0.5}, Gkw.qbeta_(x, par, true, false));
      assertArrayEquals(new double[] {0, 0.5, 1}, Gkw.pbeta_(x, par, true, false));
      assertEquals(2, Gkw.dbeta_(x, par, false)[1] / Math.sqrt(shape / Math.PI), 1e-12);
    }
  }

  @Test
  void drawsStayInside() {
    Random random = new Random(1);
    assertEquals(Double.MIN_VALUE, Gkw.rkw(1, new double[] {1e-9, 1}, random)[0]);
    assertEquals(Math.nextDown(1.0), Gkw.rkw(1, new double[] {1, 1e-9}, random)[0]);
  }

  @Test
  void badInputGetsNanOrAnException() {
    double[] par = {2, 3};
    double[] nan = {Double.NaN};
    assertArrayEquals(nan, Gkw.dkw(new double[] {0.5}, new double[] {-1, 2}, false));
    assertArrayEquals(nan, Gkw.qkw(new double[] {2}, par, true, false));
    assertThrows(IllegalArgumentException.class, () -> Gkw.dkw(nan, new double[3], false));
    assertThrows(IllegalArgumentException.class, () -> Gkw.rkw(-1, par, new Random(1)));
    assertThrows(IllegalArgumentException.class, () -> Gkw.rkw(1, new double[2], new Random(1)));
  }
}
