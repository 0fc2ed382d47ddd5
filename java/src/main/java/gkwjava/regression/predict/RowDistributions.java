package gkwjava.regression.predict;

import gkwjava.math.Blocks;
import gkwjava.math.ScalarLink;
import gkwjava.regression.response.Model;
import java.util.Arrays;
import java.util.BitSet;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;

/**
 * The distribution of each of some rows: masses at the ends, and a density inside. Subclasses
 * describe the inside, and this class adds the masses. An argument has a value for each row.
 */
abstract class RowDistributions {
  /** The mean, 1 less the mean, and the variance of a response that is inside (0, 1). */
  record InsideMoments(double mean, double complement, double variance) {
    static final InsideMoments NONE = new InsideMoments(Double.NaN, Double.NaN, Double.NaN);
  }

  final Model model;
  final Masses masses;

  /** The rows at which a result given so far may be short of its promised accuracy. */
  final BitSet inexact = new BitSet();

  RowDistributions(Model model, Masses masses) {
    this.model = model;
    this.masses = masses;
  }

  /** Returns false for a row whose predictors are not finite. All its results are NaN. */
  abstract boolean isKnown(int row);

  abstract double[] insideLogDensity(double[] y);

  abstract double[] insideLogTail(double[] y, boolean lower);

  abstract double[] insideQuantile(double[] p);

  abstract InsideMoments insideMoments(int row);

  /** Returns the modelled quantile, or else the mean. */
  final double[] response() {
    if (!model.zero() && !model.one()) {
      return conditional();
    }
    OptionalDouble tau = model.target().tau();
    return tau.isPresent() ? quantile(each(i -> tau.getAsDouble())) : mean();
  }

  /** Returns the modelled quantile or the mean, given that the response is inside (0, 1). */
  double[] conditional() {
    OptionalDouble tau = model.target().tau();
    return tau.isPresent()
        ? insideQuantile(each(i -> tau.getAsDouble()))
        : each(i -> insideMoments(i).mean());
  }

  /** Returns the mass at 0. */
  final double[] zero() {
    return each(i -> Math.exp(masses.logZero[i]));
  }

  /** Returns the mass at 1. */
  final double[] one() {
    return each(i -> Math.exp(masses.logOne[i]));
  }

  final double[] mean() {
    return each(
        i -> Math.exp(masses.logOne[i]) + Math.exp(masses.logInside[i]) * insideMoments(i).mean());
  }

  /** Returns the variance: that within the inside, and that between each pair of classes. */
  final double[] variance() {
    return each(
        i -> {
          InsideMoments inside = insideMoments(i);
          double zero = Math.exp(masses.logZero[i]);
          double one = Math.exp(masses.logOne[i]);
          double between =
              zero * Math.pow(inside.mean(), 2) + one * Math.pow(inside.complement(), 2);
          return Math.exp(masses.logInside[i]) * (inside.variance() + between) + zero * one;
        });
  }

  final double[] quantile(double[] p) {
    double[] share =
        each(i -> (p[i] - Math.exp(masses.logZero[i])) / Math.exp(masses.logInside[i]));
    Blocks.clamp(share, 0, 1, share, share.length);
    double[] inside = insideQuantile(share);
    return each(i -> p[i] == 1 ? 1 : p[i] >= 0 && p[i] < 1 ? inside[i] : Double.NaN);
  }

  /** Returns P(Y &le; y) or P(Y &gt; y), or its logarithm. */
  final double[] probability(double[] y, boolean lower, boolean log) {
    double[] inside = insideLogTail(y, lower);
    return each(
        i -> {
          double mass = lower ? masses.logZero[i] : masses.logOne[i];
          double tail = masses.logInside[i] + inside[i];
          if (y[i] < 0 || y[i] >= 1) {
            tail = inside[i];
          } else if (mass > Double.NEGATIVE_INFINITY) {
            tail = Math.min(0, mass + ScalarLink.log1pExp(tail - mass));
          }
          return log ? tail : Math.exp(tail);
        });
  }

  /** Returns the density, which at an end that has a mass is that mass; or its logarithm. */
  final double[] density(double[] y, boolean log) {
    double[] inside = insideLogDensity(y);
    return each(
        i -> {
          double density = masses.logInside[i] + inside[i];
          if (y[i] == 0 ? model.zero() : y[i] == 1 && model.one()) {
            density = y[i] == 0 ? masses.logZero[i] : masses.logOne[i];
          }
          return log ? density : Math.exp(density);
        });
  }

  /** Returns a function of each row, with NaN at those that are not known. */
  final double[] each(IntToDoubleFunction ofRow) {
    double[] out = new double[masses.logInside.length];
    Arrays.setAll(out, i -> isKnown(i) ? ofRow.applyAsDouble(i) : Double.NaN);
    return out;
  }
}
