package gkwjava;

import gkwjava.distribution.Columns;
import gkwjava.distribution.Draw;
import gkwjava.distribution.Elementwise;
import gkwjava.likelihood.Observations;
import gkwjava.likelihood.Order;
import gkwjava.math.Blocks;
import gkwjava.math.Workers;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.util.random.RandomGenerator;

/** The bodies of {@link Gkw}'s methods, written once for all families. */
final class Calls {
  private Calls() {}

  static double[] likelihood(Family family, Order order, double[] par, double[] data) {
    Parameters point = family.expand(par);
    if (data.length == 0) {
      throw new IllegalArgumentException("data must hold at least one observation");
    }
    int threads = Workers.defaultThreads();
    double[] total = Observations.copyOf(data, 0, threads).evaluate(family, point, order);
    for (int place = 1; place < Blocks.pieces(data.length, Observations.CHUNK); place++) {
      double[] part = Observations.copyOf(data, place, threads).evaluate(family, point, order);
      Blocks.add(total, part, total, total.length);
    }
    return total;
  }

  static double[] each(Family family, Elementwise function, double[] values, double[] par) {
    double[] out = new double[values.length];
    function.apply(Columns.constant(family, par), values, out, Workers.defaultThreads());
    return out;
  }

  static double[] draw(Family family, int n, double[] par, RandomGenerator random) {
    if (n < 0) {
      throw new IllegalArgumentException("n must not be negative, but is " + n);
    }
    Parameters point = family.expand(par);
    if (!point.isValid()) {
      throw new IllegalArgumentException("a parameter is out of range in " + point);
    }
    double[] uniforms = new double[n];
    for (int i = 0; i < n; i++) {
      uniforms[i] = random.nextDouble();
    }
    return each(family, new Draw(false), uniforms, par);
  }
}
