package gkwjava.distribution;

import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.util.Arrays;

/**
 * Whether a fitted density drops to zero just beyond an extreme observation.
 *
 * <p>Call minus the log of a tail's probability its depth. The lightest tail of the two-parameter
 * families is Gumbel's, in which the log of the depth is linear. So that line is drawn from the
 * median through the observation, and a little further. A tail that is much deeper there has a
 * wall. The test has no unit, and needs no sample size.
 */
public final class CutOff {
  /** How far to look beyond the observation, as a share of its distance from the median. */
  private static final double STEP = 0.25;

  /** Two-parameter fits stay near or below 1 times the line, and most walls are over 1,000. */
  private static final double EXCESS = 2;

  /** A tail of 5% or more counts as 5%: a steep fall to an ordinary probability is no wall. */
  private static final double LEAST_DEPTH = 3;

  /** An observation deeper than this is already past a wall, and must not steepen the line. */
  private static final double MOST_DEPTH = 1000;

  private static final double MEDIAN_DEPTH = Math.log(2);

  private CutOff() {}

  /** Returns whether the density is cut off just above x, the largest observation. */
  public static boolean above(Parameters point, double x) {
    return beyond(point, x, false);
  }

  /** Returns whether the density is cut off just below x, the smallest observation. */
  public static boolean below(Parameters point, double x) {
    return beyond(point, x, true);
  }

  private static boolean beyond(Parameters point, double x, boolean lower) {
    double median = apply(new Quantile(true, false), point, 0.5)[0];
    if (!(lower ? x < median : x > median)) {
      return false;
    }
    double[] logTails = apply(new Tail(lower, true), point, x, further(x, median));
    double depth = Math.max(-logTails[0], LEAST_DEPTH);
    double line = depth * Math.pow(Math.min(depth, MOST_DEPTH) / MEDIAN_DEPTH, STEP);
    return -logTails[1] >= EXCESS * line;
  }

  /** Steps in x or in its logit, whichever is less far: each alone overshoots for some skew. */
  private static double further(double x, double median) {
    double plain = x + STEP * (x - median);
    double odds = x / (1 - x) * Math.exp(STEP * (logit(x) - logit(median)));
    double inLogit = odds < 1 ? odds / (1 + odds) : 1 - 1 / (1 + odds);
    double nearer = x < median ? Math.max(plain, inLogit) : Math.min(plain, inLogit);
    return Math.max(Double.MIN_VALUE, Math.min(Math.nextDown(1.0), nearer));
  }

  private static double logit(double x) {
    return Math.log(x) - Math.log1p(-x);
  }

  private static double[] apply(Elementwise function, Parameters point, double... values) {
    Family family = Family.smallestHolding(point.toArray());
    double[][] columns =
        Arrays.stream(family.restrict(point.toArray()))
            .mapToObj(value -> new double[] {value})
            .toArray(double[][]::new);
    double[] out = new double[values.length];
    function.apply(Columns.proper(family, columns), values, out, 1);
    return out;
  }
}
