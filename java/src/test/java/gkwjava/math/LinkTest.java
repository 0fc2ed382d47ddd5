package gkwjava.math;

import static org.junit.jupiter.api.Assertions.assertEquals;

import gkwjava.Samples;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class LinkTest {
  @Property(seed = "1", tries = 200)
  void theBlockLinkAgreesWithTheScalarOne(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = Blocks.SIZE) int n) {
    Random random = new Random(seed);
    NegativeLogs in = new NegativeLogs();
    double low = random.nextBoolean() ? 1e-300 : 1e-3;
    Arrays.setAll(in.t, i -> Samples.between(random, low, 700));
    in.noteTinyValues(n);
    Link link = new Link(new BlockExp(), new BlockLog());
    link.apply(Blocks.ones(), in, n);
    link.differentiate(n);
    for (int i = 0; i < n; i++) {
      double a = link.a[i];
      double t = ScalarLink.phi(a);
      double slope = a / Math.expm1(a);
      assertEquals(in.t[i], a, 2e-13 * a);
      assertEquals(t, link.out.t[i], 1e-15 * t);
      assertEquals(slope, link.slope[i], 2e-15 * slope);
      assertEquals(slope / t, link.elasticity[i], 2e-15 * slope / t);
      assertEquals(slope + a, link.bend[i], 1e-15 * (slope + a));
    }
  }

  @Property(seed = "2", tries = 100)
  void blockExpAndLogAgreeWithTheJdk(@ForAll long seed) {
    Random random = new Random(seed);
    double[] x = Samples.extremes(random, Blocks.SIZE);
    System.arraycopy(new double[] {0, -0.0, Double.MIN_VALUE, 1}, 0, x, 0, random.nextInt(5));
    double[] a = random.doubles(Blocks.SIZE, -800, 800).toArray();
    double[] logs = Blocks.create();
    double[] powers = Blocks.create();
    new BlockLog().negativeLog(x, logs, x.length);
    new BlockExp().expNegative(a, powers, a.length);
    for (int i = 0; i < x.length; i++) {
      assertEquals(-StrictMath.log(x[i]), logs[i], 2 * Math.ulp(Math.min(logs[i], 800)));
      assertEquals(StrictMath.exp(-a[i]), powers[i], 2 * Math.ulp(Math.min(powers[i], 1.7e308)));
    }
  }
}
