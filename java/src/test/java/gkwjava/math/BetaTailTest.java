package gkwjava.math;

import static gkwjava.math.BetaTail.LOGIT;
import static gkwjava.math.BetaTail.LOG_A;
import static gkwjava.math.BetaTail.LOG_B;
import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gkwjava.Samples;
import gkwjava.Table;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class BetaTailTest {
  private static BetaTail at(double a, double b, double logit, boolean lower) {
    double logY = -ScalarLink.log1pExp(-logit);
    double logZ = -ScalarLink.log1pExp(logit);
    return BetaTail.of(IncompleteBeta.of(a, b), lower, Math.exp(logY), Math.exp(logZ), logY, logZ);
  }

  private static double[] gradient(BetaTail tail) {
    return new double[] {tail.gradient(LOGIT), tail.gradient(LOG_A), tail.gradient(LOG_B)};
  }

  private static double[] hessian(BetaTail tail) {
    double[] upper = new double[6];
    for (int i = 0, k = 0; i < 3; i++) {
      for (int j = i; j < 3; j++) {
        assertEquals(tail.hessian(i, j), tail.hessian(j, i));
        upper[k++] = tail.hessian(i, j);
      }
    }
    return upper;
  }

  private static void check(Table row) {
    BetaTail tail =
        at(row.number("a"), row.number("b"), row.number("logit"), row.number("lower") == 1);
    row.check("value", tail.value());
    row.check("gradient", gradient(tail));
    row.check("hessian", hessian(tail));
  }

  @Test
  void everyRowAgreesWithMpmath() throws IOException {
    List<Table> rows = Table.read("beta-tail.csv");
    assertTrue(rows.size() >= 400);
    assertAll(rows.stream().map(row -> () -> check(row)));
  }

  @Property(seed = "1", tries = 3000)
  void isFiniteAndMonotoneForAnyShapes(@ForAll long seed) {
    Random random = new Random(seed);
    double range = random.nextBoolean() ? 1e15 : 1e100;
    double a = Samples.between(random, 1 / range, range);
    double b = Samples.between(random, 1 / range, range);
    double logit =
        Math.log((a + 1) / (b + 1)) + random.nextGaussian() * Samples.between(random, 1e-9, 1e4);
    for (int sign : new int[] {1, -1}) {
      BetaTail tail = at(a, b, logit, sign > 0);
      String where = a + " " + b + " " + logit + " " + sign;
      assertTrue(Arrays.stream(gradient(tail)).allMatch(Double::isFinite), where);
      assertTrue(Arrays.stream(hessian(tail)).allMatch(Double::isFinite), where);
      assertTrue(sign * tail.gradient(LOGIT) >= 0, where);
      assertTrue(sign * tail.gradient(LOG_A) <= 0, where);
      assertTrue(sign * tail.gradient(LOG_B) >= 0, where);
    }
  }

  @Test
  void theRuleForHugeShapesContinuesTheFraction() {
    for (double deviations : new double[] {-3.5, -1, 0.3, 2}) {
      double logit = Math.log(0.25) + deviations * Math.sqrt(1.25e-12);
      for (boolean lower : new boolean[] {true, false}) {
        BetaTail below = at(1e12, 4e12, logit, lower);
        BetaTail above = at(1e12 + 1, 4e12 + 4, logit, lower);
        assertArrayEquals(gradient(below), gradient(above), 1e-5 * Math.abs(below.gradient(LOGIT)));
        assertArrayEquals(hessian(below), hessian(above), -1e-5 * below.hessian(LOGIT, LOGIT));
      }
    }
  }

  @Test
  void theWholeDistributionHasNoDerivatives() {
    BetaTail whole = at(2.5, 0.01, Double.POSITIVE_INFINITY, true);
    assertArrayEquals(new double[3], gradient(whole));
    assertArrayEquals(new double[6], hessian(whole));
  }

  @Test
  void anArgumentOfNaNGivesNaN() {
    for (double shape : new double[] {0.001, 1, 2.5}) {
      assertTrue(Arrays.stream(hessian(at(3, shape, Double.NaN, true))).allMatch(Double::isNaN));
    }
  }
}
