package gkwjava.math;

import java.util.Arrays;

/** The Gauss-Hermite rule for the mean of a function of one standard normal variable. */
public final class GaussHermite {
  /** These rise, and are symmetric about 0. */
  public final double[] nodes;

  /** These sum to 1. */
  public final double[] weights;

  /** Takes the number of nodes. Much beyond 100, the polynomials would overflow. */
  public GaussHermite(int count) {
    double[] roots = {};
    // The roots of each Hermite polynomial lie one between each pair of the last one's.
    for (int n = 1; n <= count; n++) {
      double[] last = roots;
      roots = new double[n];
      for (int i = 0; i < n / 2; i++) {
        roots[i] = root(n, i == 0 ? -2 * Math.sqrt(n) : last[i - 1], last[i]);
        roots[n - 1 - i] = -roots[i];
      }
    }
    nodes = roots;
    double[] shares = Arrays.stream(nodes).map(z -> Math.pow(hermite(count - 1, z), -2)).toArray();
    double total = Blocks.sum(shares, count);
    weights = Arrays.stream(shares).map(share -> share / total).toArray();
  }

  private static double root(int degree, double from, double to) {
    double low = from;
    double high = to;
    boolean negativeBelow = hermite(degree, low) < 0;
    for (double z = (low + high) / 2; z > low && z < high; z = (low + high) / 2) {
      boolean below = (hermite(degree, z) < 0) == negativeBelow;
      low = below ? z : low;
      high = below ? high : z;
    }
    return low;
  }

  /** Returns the Hermite polynomial that is orthogonal under the standard normal density. */
  private static double hermite(int degree, double z) {
    double before = 0;
    double value = 1;
    for (int k = 0; k < degree; k++) {
      double next = z * value - k * before;
      before = value;
      value = next;
    }
    return value;
  }
}
