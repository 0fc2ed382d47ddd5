package gkwjava.likelihood;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import gkwjava.Samples;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ObservationsTest {
  @Property(seed = "1", tries = 300)
  void workThatIsSkippedChangesNoBit(
      @ForAll Family family, @ForAll Order order, @ForAll long seed) {
    Random random = new Random(seed);
    double[] x = random.doubles(1 + random.nextInt(400), 1e-9, 1).toArray();
    Parameters point = family.expand(Samples.parameters(random, family, 0.1, 100));
    assertArrayEquals(
        Kernel.evaluate(family, point, order, new RawNodes(x)).result(),
        Observations.adopt(x, 0, 1).evaluate(family, point, order));
  }

  @Test
  void theBetaHessianNeedsOnlyTheCountAndValidityOfTheData() {
    double[] x = new Random(1).doubles(30_000, 1e-9, 1).toArray();
    // At the uniform distribution, trigamma(1) - trigamma(2) = 1 and trigamma(2) = pi^2 / 6 - 1.
    double mixed = -x.length * (Math.PI * Math.PI / 6 - 1);
    assertArrayEquals(new double[] {x.length, mixed, mixed, x.length}, betaHessian(x), 1e-10);
    x[x.length / 2] = 1;
    assertArrayEquals(Evaluation.undefined(Family.BETA_, Order.HESSIAN), betaHessian(x));
  }

  private static double[] betaHessian(double[] x) {
    return Observations.copyOf(x, 0, 1).evaluate(Family.BETA_, Parameters.NEUTRAL, Order.HESSIAN);
  }
}
