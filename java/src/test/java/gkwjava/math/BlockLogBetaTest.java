package gkwjava.math;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gkwjava.Samples;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.numbers.gamma.LogBeta;
import org.junit.jupiter.api.Test;

class BlockLogBetaTest {
  private final BlockLogBeta block = new BlockLogBeta();

  private double[] results(int i) {
    return new double[] {
      block.value[i],
      block.firstA[i],
      block.firstB[i],
      block.secondA[i],
      block.secondB[i],
      block.mixed[i]
    };
  }

  private static double[] shapes(Random random) {
    double[] shapes = Blocks.create();
    double[] ranges = {10, 1e4, 1e18, 1e300};
    Arrays.setAll(shapes, i -> Samples.between(random, 1 / ranges[i % 4], ranges[i % 4]));
    return shapes;
  }

  @Property(seed = "1", tries = 100)
  void agreesWithTheScalarFunctions(@ForAll long seed) {
    Random random = new Random(seed);
    double[] a = shapes(random);
    double[] b = shapes(random);
    block.apply(a, b, a.length);
    for (int i = 0; i < a.length; i++) {
      Polygamma.Derivatives inA = Polygamma.ofLogBeta(a[i], b[i]);
      Polygamma.Derivatives inB = Polygamma.ofLogBeta(b[i], a[i]);
      double[] expected = {
        LogBeta.value(a[i], b[i]), inA.first(), inB.first(), inA.second(), inB.second(), inA.mixed()
      };
      for (int k = 0; k < expected.length; k++) {
        // The shift adds eight terms to each side of a difference: logarithms, for the value.
        double terms = 16 * (k == 0 ? Math.log(8 + a[i] + b[i]) / 2 : 1) + Math.abs(expected[k]);
        double tolerance = 1e-15 * terms;
        assertEquals(expected[k], results(i)[k], tolerance, k + " at " + a[i] + ", " + b[i]);
      }
    }
  }

  @Test
  void givesTheKnownValuesAtOneHalf() {
    block.apply(new double[] {0.5}, new double[] {0.5}, 1);
    double zeta = Math.PI * Math.PI / 6;
    double log2 = Math.log(2);
    assertArrayEquals(
        new double[] {Math.log(Math.PI), -log2, -log2, zeta / 2, zeta / 2, -zeta / 4},
        results(0),
        4e-15);
  }

  @Property(seed = "2", tries = 20)
  void bitsDoNotDependOnNeighbours(@ForAll long seed) {
    Random random = new Random(seed);
    double[] a = shapes(random);
    double[] b = shapes(random);
    a[7] = Double.NaN;
    block.apply(a, b, a.length);
    BlockLogBetaTest alone = new BlockLogBetaTest();
    for (int i = 0; i < a.length; i++) {
      alone.block.apply(new double[] {a[i]}, new double[] {b[i]}, 1);
      assertArrayEquals(alone.results(0), results(i));
    }
  }

  @Test
  void shapesOutOfRangeGiveNaN() {
    double[] bad = {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, 0, -1e300};
    double[] good = {1, 2, 3, 4, 5};
    for (boolean first : new boolean[] {true, false}) {
      block.apply(first ? bad : good, first ? good : bad, bad.length);
      for (int i = 0; i < bad.length; i++) {
        assertTrue(Arrays.stream(results(i)).allMatch(Double::isNaN));
      }
    }
  }
}
