package gkwjava;

import static gkwjava.Reference.call;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LikelihoodTest {
  private static final double[] PAR = {2, 3, 1.5, 2, 1.8};

  private static void assertClose(double expected, double actual, int n) {
    assertEquals(expected, actual, 1e-12 * (100 * n + Math.abs(expected)));
  }

  @Property(seed = "1", tries = 300)
  void aSubFamilyIsGkwRestrictedToIt(@ForAll Family family, @ForAll long seed) {
    Random random = new Random(seed);
    double[] par = Samples.parameters(random, family, 0.3, 8);
    double[] neutral = family.restrict(Parameters.NEUTRAL.toArray());
    Arrays.setAll(par, k -> random.nextInt(3) == 0 ? neutral[k] : par[k]);
    double[] full = family.expand(par).toArray();
    double[] x = random.doubles(20, 0.001, 0.999).toArray();
    int[] free = family.indices();
    assertClose(Gkw.llgkw(full, x), call("ll", family.label(), par, x)[0], x.length);
    double[] gradient = call("gr", family.label(), par, x);
    double[] hessian = call("hs", family.label(), par, x);
    for (int i = 0; i < free.length; i++) {
      assertClose(Gkw.grgkw(full, x)[free[i]], gradient[i], x.length);
      for (int j = 0; j < free.length; j++) {
        double expected = Gkw.hsgkw(full, x)[5 * free[i] + free[j]];
        assertClose(expected, hessian[i * free.length + j], x.length);
        assertEquals(hessian[i * free.length + j], hessian[j * free.length + i]);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 499, 500, 511, 512, 513, 1025, 19_999, 20_000, (1 << 20) + 1})
  void resultsAddOverASplitAtAnyLength(int n) {
    double[] x = Gkw.rkw(n, new double[] {2, 3}, new Random(n));
    for (String order : List.of("ll", "gr", "hs")) {
      double[] whole = call(order, "gkw", PAR, x);
      double[] sum = new double[whole.length];
      int step = Math.min(n - 1, 400);
      for (int from = 0; from < n; from += step) {
        double[] part =
            call(order, "gkw", PAR, Arrays.copyOfRange(x, from, Math.min(n, from + step)));
        Arrays.setAll(sum, k -> sum[k] + part[k]);
      }
      for (int k = 0; k < whole.length; k++) {
        assertEquals(sum[k], whole[k], 1e-12 * (n + Math.abs(sum[k])));
      }
    }
  }

  @Property(seed = "2", tries = 5000)
  void theValueIsNeverNanOrMinusInfinity(@ForAll Family family, @ForAll long seed) {
    Random random = new Random(seed);
    double[] par = Samples.parameters(random, family, 1e-300, 1e300);
    double[] x = Samples.extremes(random, random.nextInt(50) == 0 ? 3000 : 7);
    assertTrue(call("ll", family.label(), par, x)[0] > Double.NEGATIVE_INFINITY);
  }

  @Test
  void hugeAlphaCancelsNothing() {
    // As alpha grows with alpha lambda = 2, EKw at beta = 1 stays the density 2 x.
    double[] x = {0.1, 0.5, 0.9};
    double expected = -Arrays.stream(x).map(v -> Math.log(2 * v)).sum();
    assertEquals(expected, Gkw.llekw(new double[] {2e200, 1, 1e-200}, x), 1e-12);
  }

  @Test
  void aTinyMixedDerivativeKeepsItsDigits() {
    double expected = -3.6938338985261866e-9; // From mpmath at 80 digits.
    assertEquals(expected, Gkw.hsekw(new double[] {16, 2, 1e6}, new double[] {0.125})[1], 1e-21);
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void badInputGetsInfinityNanOrAnException(Family family) {
    String name = family.label();
    double[] par = family.restrict(PAR);
    double[] x = {0.2, 0.6};
    for (double bad : new double[] {-1, Double.NaN, Double.POSITIVE_INFINITY}) {
      double[] spoiled = par.clone();
      spoiled[par.length - 1] = bad;
      assertEquals(Double.POSITIVE_INFINITY, call("ll", name, spoiled, x)[0]);
      assertTrue(Arrays.stream(call("hs", name, spoiled, x)).allMatch(Double::isNaN));
    }
    for (double bad : new double[] {0, 1, -1, Double.NaN}) {
      assertEquals(Double.POSITIVE_INFINITY, call("ll", name, par, new double[] {0.5, bad})[0]);
      double[] gradient = call("gr", name, par, new double[] {0.5, bad});
      assertEquals(par.length, Arrays.stream(gradient).filter(Double::isNaN).count());
    }
    assertThrows(IllegalArgumentException.class, () -> call("ll", name, new double[1], x));
    assertThrows(IllegalArgumentException.class, () -> call("ll", name, par, new double[0]));
  }

  @Test
  void threadsAndEarlierCallsChangeNoBitAndNoArgument() {
    List<double[]> samples =
        IntStream.of(30, 700, 30_000, 30_001)
            .mapToObj(n -> Gkw.rgkw(n, PAR, new Random(n)))
            .toList();
    List<double[]> copies = samples.stream().map(double[]::clone).toList();
    List<double[]> expected = samples.stream().map(x -> Gkw.hsgkw(PAR, x)).toList();
    IntStream.range(0, 400)
        .parallel()
        .forEach(i -> assertArrayEquals(expected.get(i % 4), Gkw.hsgkw(PAR, samples.get(i % 4))));
    IntStream.range(0, 4).forEach(i -> assertArrayEquals(copies.get(i), samples.get(i)));
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 1000, 30_000})
  void aChangeInPlaceIsSeen(int n) {
    double[] uniform = {2, 1};
    double[] x = Gkw.rkw(n, uniform, new Random(1));
    double before = Gkw.llkw(uniform, x);
    x[n / 2] /= 2;
    assertEquals(before + Math.log(2), Gkw.llkw(uniform, x), 1e-12 * n);
  }
}
