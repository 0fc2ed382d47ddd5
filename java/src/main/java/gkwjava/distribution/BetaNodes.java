package gkwjava.distribution;

import gkwjava.math.IncompleteBeta;
import gkwjava.math.NegativeLogs;
import gkwjava.math.ScalarLink;
import java.util.Arrays;

/**
 * Nested trapezoid rules for an expectation over t ~ Beta(a, b).
 *
 * <p>The nodes are even in s, where logit t = centre + scale sinh s. Each level halves the step,
 * and its new nodes follow the earlier ones in the arrays. Levels are built when first asked for.
 */
final class BetaNodes {
  /** The map is nearly linear for this many standard deviations, which needs the fewest nodes. */
  private static final double LINEAR = 3;

  /** Beyond this, sinh overflows. */
  private static final double LARGEST_S = 709;

  final double a;
  final double b;

  /** Each node's weight, up to a factor that all share. */
  double[] weight = {};

  /** The fourth root of the weight, which does not underflow. */
  double[] root = {};

  private double[] logit = {};
  private double[] negativeLog = {};
  private final IncompleteBeta beta;
  private final double step;
  private final double centre;
  private final double scale;
  private final int first;
  private final int intervals;
  private int levels;

  /**
   * Creates rules that leave out a probability of at most exp(-depth) on each side, from the step
   * of level 0.
   */
  BetaNodes(double a, double b, double depth, double step) {
    this.step = step;
    this.a = a;
    this.b = b;
    beta = IncompleteBeta.of(a, b);
    centre = Math.log((a + 1) / (b + 1));
    scale = LINEAR * Math.sqrt(1 / (a + 1) + 1 / (b + 1));
    first = -reach(-1, depth);
    intervals = reach(1, depth) - first;
  }

  /** Returns the number of nodes in a level, with those of the earlier ones. */
  int count(int level) {
    return (intervals << level) + 1;
  }

  /** Returns what a level's weights sum to, if the rule is exact. */
  double total(int level) {
    return (1 << level) / (step * scale);
  }

  /** Makes sure that the nodes of a level exist. */
  void refine(int level) {
    if (level < levels) {
      return;
    }
    weight = Arrays.copyOf(weight, count(level));
    root = Arrays.copyOf(root, count(level));
    logit = Arrays.copyOf(logit, count(level));
    negativeLog = Arrays.copyOf(negativeLog, count(level));
    for (; levels <= level; levels++) {
      int from = levels == 0 ? 0 : count(levels - 1);
      for (int k = 0; from + k < count(levels); k++) {
        set(from + k, step * (first + (levels == 0 ? k : (2 * k + 1.0) / (1 << levels))));
      }
    }
  }

  /** Loads -log t for n nodes. */
  void load(int from, int n, NegativeLogs block) {
    block.loadOrdinary(Arrays.copyOfRange(negativeLog, from, from + n), n);
    for (int i = 0; i < n; i++) {
      if (negativeLog[from + i] < ScalarLink.TINY) {
        block.setFromLogit(i, logit[from + i]);
      }
    }
  }

  private void set(int i, double s) {
    double growth = Math.exp(s);
    Point point = Point.of(logit(growth));
    logit[i] = point.logit;
    negativeLog[i] = -point.logY;
    root[i] = Math.exp(point.logDensity(beta) / 4) * Math.sqrt(Math.sqrt(cosh(growth)));
    weight[i] = (root[i] * root[i]) * (root[i] * root[i]);
  }

  private double logit(double growth) {
    return centre + scale * (growth - 1 / growth) / 2;
  }

  private static double cosh(double growth) {
    return (growth + 1 / growth) / 2;
  }

  /** Counts steps outwards. The logit's density is log-concave, so its slope bounds the tail. */
  private int reach(int side, double depth) {
    int steps = 1;
    for (; steps * step < LARGEST_S; steps++) {
      Point point = Point.of(logit(Math.exp(side * steps * step)));
      double fall = side * (b * point.y - a * point.z);
      if (fall > 0 && point.logDensity(beta) - Math.log(fall) < -depth) {
        break;
      }
    }
    return steps;
  }

  private record Point(double logit, double y, double z, double logY, double logZ) {
    static Point of(double logit) {
      double odds = Math.exp(-Math.abs(logit));
      double large = 1 / (1 + odds);
      double logLarge = -Math.log1p(odds);
      return logit < 0
          ? new Point(logit, odds * large, large, logLarge + logit, logLarge)
          : new Point(logit, large, odds * large, logLarge, logLarge - logit);
    }

    double logDensity(IncompleteBeta beta) {
      return beta.logDensity(y, z, logY, logZ);
    }
  }
}
