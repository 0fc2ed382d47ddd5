package gkwjava.likelihood;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gkwjava.Gkw;
import gkwjava.Samples;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RoughNodesTest {
  private static final double[] TRUTH = {2, 3, 1.5, 2, 1.8};

  private static double[] sample(Random random) {
    int n = 500 + random.nextInt(3000);
    return random.nextBoolean() ? Gkw.rgkw(n, TRUTH, random) : Samples.extremes(random, n);
  }

  @Property(seed = "1", tries = 200)
  void aClaimOfExactnessIsTrue(@ForAll Family family, @ForAll Order order, @ForAll long seed) {
    Random random = new Random(seed);
    double[] x = sample(random);
    Nodes nodes = RoughNodes.of(x, 25);
    for (double most : new double[] {3, 100, 1e6}) {
      Parameters point = family.expand(Samples.parameters(random, family, 1 / most, most));
      Evaluation rough = Kernel.evaluate(family, point, order, nodes);
      double distance = rough.distanceTo(Kernel.evaluate(family, point, order, new RawNodes(x)));
      assertTrue(
          rough.relativeError() > Evaluation.TOLERANCE || distance <= Evaluation.TOLERANCE,
          point + " is off by " + distance);
    }
  }

  @Test
  void anOrdinarySampleIsExactInOneBlock() {
    Nodes nodes = RoughNodes.of(Gkw.rgkw(1000, TRUTH, new Random(1)), 25);
    Evaluation rough = Kernel.evaluate(Family.GKW, Parameters.of(TRUTH), Order.HESSIAN, nodes);
    assertEquals(1, nodes.blockCount());
    assertTrue(rough.relativeError() <= Evaluation.TOLERANCE);
  }

  @Test
  void aFewDistinctValuesAreKeptExactly() {
    double[] x = new Random(1).ints(1000, 1, 20).mapToDouble(k -> k / 20.0).toArray();
    Nodes nodes = RoughNodes.of(x, 25);
    assertEquals(
        0, Kernel.evaluate(Family.GKW, Parameters.of(TRUTH), Order.VALUE, nodes).relativeError());
  }
}
