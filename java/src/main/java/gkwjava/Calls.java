package gkwjava;

import static gkwjava.Arguments.notNull;

import gkwjava.distribution.Columns;
import gkwjava.distribution.Density;
import gkwjava.distribution.Draw;
import gkwjava.distribution.Elementwise;
import gkwjava.distribution.Quantile;
import gkwjava.distribution.Tail;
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
    notNull(data, "data");
    Parameters point = family.expand(notNull(par, "par"));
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

  static double[] density(Family family, double[] x, double[] par, boolean log) {
    return each(family, new Density(log), notNull(x, "x"), par);
  }

  static double[] probability(Family family, double[] q, double[] par, boolean lower, boolean log) {
    return each(family, new Tail(lower, log), notNull(q, "q"), par);
  }

  static double[] quantile(Family family, double[] p, double[] par, boolean lower, boolean log) {
    return each(family, new Quantile(lower, log), notNull(p, "p"), par);
  }

  private static double[] each(Family family, Elementwise function, double[] values, double[] par) {
    double[] out = new double[values.length];
    Columns columns = Columns.constant(family, notNull(par, "par"));
    function.apply(columns, values, out, Workers.defaultThreads());
    return out;
  }

  static double[] draw(Family family, int n, double[] par, RandomGenerator random) {
    notNull(random, "random");
    if (n < 0) {
      throw new IllegalArgumentException("n must not be negative, but is " + n);
    }
    Parameters point = family.expand(notNull(par, "par"));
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
