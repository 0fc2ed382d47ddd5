package gkwjava.regression.smooth;

import gkwjava.math.Blocks;
import gkwjava.regression.rows.Rows;
import java.util.Arrays;

/**
 * A cubic regression spline, mgcv's "cr": cubic between its knots, and linear beyond them. Its
 * penalty is the integral of its squared second derivative, with the knots' range taken as 1.
 *
 * <p>Such a curve is a line plus one <em>bend</em> for each inner knot: the natural spline that is
 * 1 there, and 0 at every other knot. Only the bends are penalised.
 */
public final class CubicSpline {
  private final double[] knots;

  /** The gaps between the knots, as shares of their range. */
  private final double[] gaps;

  /** Each bend's second derivative at every knot. */
  private final double[][] curvatures;

  /** Takes at least three rising knots. */
  public CubicSpline(double[] knots) {
    this.knots = knots;
    int k = knots.length;
    gaps = new double[Math.max(0, k - 1)];
    Arrays.setAll(gaps, i -> place(knots[i + 1]) - place(knots[i]));
    if (k < 3 || !(knots[0] < knots[1]) || !Arrays.stream(gaps).allMatch(gap -> gap > 0)) {
      throw new IllegalArgumentException("a spline needs at least 3 finite knots, in rising order");
    }
    curvatures = new double[k - 2][];
    Arrays.setAll(curvatures, bend -> solve(kinks(bend)));
  }

  /** Returns so many knots, at even quantiles of the distinct values of x. */
  public static double[] knots(double[] x, int count) {
    double[] sorted = x.clone();
    Arrays.sort(sorted);
    int distinct = 0;
    for (double value : sorted) {
      if (!Double.isFinite(value)) {
        throw new IllegalArgumentException("a spline's covariate has the value " + value);
      }
      if (distinct == 0 || value != sorted[distinct - 1]) {
        sorted[distinct++] = value;
      }
    }
    if (count < 3 || count > distinct) {
      throw new IllegalArgumentException(
          "a spline needs from 3 knots up to its covariate's "
              + distinct
              + " distinct values, not "
              + count);
    }
    double[] knots = new double[count];
    for (int j = 0; j < count; j++) {
      double rank = (distinct - 1.0) * j / (count - 1);
      int below = (int) rank;
      double gap = sorted[Math.min(below + 1, distinct - 1)] - sorted[below];
      knots[j] = sorted[below] + (rank - below) * gap;
    }
    return knots;
  }

  /** Returns the change in slope at each knot of the broken line through a bend's values. */
  private double[] kinks(int bend) {
    double[] kinks = new double[knots.length];
    kinks[bend] = 1 / gaps[bend];
    kinks[bend + 2] = 1 / gaps[bend + 1];
    kinks[bend + 1] = -kinks[bend] - kinks[bend + 2];
    return kinks;
  }

  /** Solves the tridiagonal equations for the second derivatives that remove some kinks. */
  private double[] solve(double[] kinks) {
    int last = knots.length - 1;
    double[] second = new double[last + 1];
    double[] ratios = new double[last];
    for (int i = 1; i < last; i++) {
      double pivot = 2 * (gaps[i - 1] + gaps[i]) - gaps[i - 1] * ratios[i - 1];
      ratios[i] = gaps[i] / pivot;
      second[i] = (6 * kinks[i] - gaps[i - 1] * second[i - 1]) / pivot;
    }
    for (int i = last - 1; i > 0; i--) {
      second[i] -= ratios[i] * second[i + 1];
    }
    return second;
  }

  public int bends() {
    return curvatures.length;
  }

  /** Returns where x is, from 0 at the first knot to 1 at the last. */
  public double place(double x) {
    return (x - knots[0]) / (knots[knots.length - 1] - knots[0]);
  }

  /** Returns one bend's value at x. */
  public double bend(int bend, double x) {
    int i = 0;
    for (int j = 1; j < knots.length - 1; j++) {
      i += x >= knots[j] ? 1 : 0;
    }
    double t = (x - knots[i]) / (knots[i + 1] - knots[i]);
    double left = curvatures[bend][i] * gaps[i] * gaps[i] / 6;
    double right = curvatures[bend][i + 1] * gaps[i] * gaps[i] / 6;
    double line = (i == bend + 1 ? 1 - t : 0) + (i == bend ? t : 0);
    if (t < 0 || t > 1) { // The outer knot has no curvature, and its tangent goes on.
      return line + (t < 0 ? -right * t : left * (t - 1));
    }
    return line - t * (1 - t) * (left * (2 - t) + right * (1 + t));
  }

  /** Returns one bend as a column, which is computed from a covariate's as it is read. */
  public Rows.Column column(int bend, Rows.Column x) {
    return (from, n, out) -> {
      x.read(from, n, out);
      for (int i = 0; i < n; i++) {
        out[i] = bend(bend, out[i]);
      }
    };
  }

  /** Returns the penalty on the bends, flattened. */
  public double[] penalty() {
    int m = bends();
    double[] penalty = new double[m * m];
    for (int a = 0; a < m; a++) {
      for (int b = 0; b <= a; b++) {
        penalty[a * m + b] = Blocks.dot(kinks(a), curvatures[b], knots.length);
        penalty[b * m + a] = penalty[a * m + b];
      }
    }
    return penalty;
  }
}
