package gkwjava;

import gkwjava.model.Family;
import java.util.Arrays;
import java.util.Random;

/** Seeded inputs for property tests. */
public final class Samples {
  private Samples() {}

  /** Returns a number whose logarithm is uniform. */
  public static double between(Random random, double low, double high) {
    return Math.exp(random.nextDouble(Math.log(low), Math.log(high)));
  }

  /** Returns a family's parameters, each between the limits. */
  public static double[] parameters(Random random, Family family, double low, double high) {
    double[] par = new double[family.size()];
    Arrays.setAll(par, k -> between(random, low, high));
    return par;
  }

  /** Returns observations that reach from 1e-300 to the last double below 1. */
  public static double[] extremes(Random random, int n) {
    double[] x = new double[n];
    Arrays.setAll(
        x,
        i ->
            switch (i % 3) {
              case 0 -> random.nextDouble(0.01, 0.99);
              case 1 -> between(random, 1e-300, 0.01);
              default -> 1 - between(random, 1.2e-16, 0.01);
            });
    return x;
  }
}
