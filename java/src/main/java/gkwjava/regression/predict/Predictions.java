package gkwjava.regression.predict;

import gkwjava.distribution.Columns;
import gkwjava.distribution.Density;
import gkwjava.distribution.Elementwise;
import gkwjava.distribution.Moments;
import gkwjava.distribution.Quantile;
import gkwjava.distribution.Tail;
import gkwjava.math.BlockJet;
import gkwjava.math.Blocks;
import gkwjava.math.ScalarLink;
import gkwjava.math.Workers;
import gkwjava.model.Parameters;
import gkwjava.regression.design.LinearPredictors;
import gkwjava.regression.response.Inflation;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.RowCursor;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.rows.Workspace;
import gkwjava.regression.target.ResponseLink;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;

/**
 * The distribution of each of some rows, from their linear predictors. Every result is of the whole
 * mixture unless it says otherwise, and is NaN at a row whose predictors are not finite.
 */
public final class Predictions {
  private final Model model;
  private final int threads;
  private final boolean[] known;
  private final double[] first;
  private final double[][] parameters;

  /** The log probabilities of 0, of the inside and of 1. */
  private final double[] logZero;

  private final double[] logInside;
  private final double[] logOne;
  private volatile boolean inexact;

  /** Takes rows whose designs and offsets give the predictors, with the coefficients of those. */
  public Predictions(Model model, Rows rows, double[] coefficients, int threads) {
    this.model = model;
    this.threads = threads;
    int n = rows.count();
    known = new boolean[n];
    first = new double[n];
    parameters = new double[Parameters.COUNT][n];
    logZero = new double[n];
    logInside = new double[n];
    logOne = new double[n];
    LinearPredictors predictors = LinearPredictors.plain(rows, coefficients);
    for (RowCursor block = new RowCursor(model.step(), rows.unweighted(), 0, n, false);
        block.next(); ) {
      fill(block, predictors.at(rows, block, predictors.columns(rows, block)));
    }
  }

  private void fill(RowCursor block, double[][] predictors) {
    BlockJet[] eta = block.variables(predictors);
    int from = block.position();
    System.arraycopy(predictors[0], 0, first, from, block.n);
    for (int i = 0; i < block.n; i++) {
      known[from + i] = true;
      for (double[] part : predictors) {
        known[from + i] &= Double.isFinite(part[i]);
        part[i] = Double.isFinite(part[i]) ? part[i] : 0;
      }
    }
    BlockJet[] units = model.target().logUnits(block.work, eta);
    Inflation ends = new Inflation(block.work, model, eta);
    for (int i = 0; i < block.n; i++) {
      for (int unit = 0; unit < units.length; unit++) {
        parameters[unit][from + i] = Parameters.fromLogUnit(unit, units[unit].value()[i]);
      }
      logInside[from + i] = -ends.total.value()[i];
      logZero[from + i] = ends.zero.value()[i] + logInside[from + i];
      logOne[from + i] = ends.one.value()[i] + logInside[from + i];
    }
  }

  /** Returns the first part's linear predictor. */
  public double[] link() {
    return each(i -> first[i]);
  }

  /** Returns the modelled quantile, or else the mean. */
  public double[] response() {
    if (!model.zero() && !model.one()) {
      return conditional();
    }
    OptionalDouble tau = model.target().tau();
    return tau.isPresent() ? quantile(new double[] {tau.getAsDouble()}) : mean();
  }

  /** Returns the modelled quantile or the mean, given that the response is inside (0, 1). */
  public double[] conditional() {
    return model.target().hasLocation() ? inverseLink(model.target().link()) : interiorMean();
  }

  /** Returns a parameter of the distribution inside (0, 1). */
  public double[] parameter(int index) {
    return each(i -> parameters[index][i]);
  }

  /** Returns the mass at 0. */
  public double[] zero() {
    return each(i -> Math.exp(logZero[i]));
  }

  /** Returns the mass at 1. */
  public double[] one() {
    return each(i -> Math.exp(logOne[i]));
  }

  /** Returns the mean. */
  public double[] mean() {
    double[] inside = interiorMean();
    return each(i -> Math.exp(logOne[i]) + Math.exp(logInside[i]) * inside[i]);
  }

  /** Returns the variance: that within the inside, and that between each pair of classes. */
  public double[] variance() {
    return ofMoments(
        (i, moments) -> {
          double zero = Math.exp(logZero[i]);
          double one = Math.exp(logOne[i]);
          double between =
              zero * Math.pow(moments.mean(), 2) + one * Math.pow(moments.complement(), 2);
          return Math.exp(logInside[i]) * (moments.variance() + between) + zero * one;
        });
  }

  /** Returns whether a moment given so far may be short of its promised accuracy. */
  public boolean isInexact() {
    return inexact;
  }

  /** Returns the quantile at one probability, or at one for each row. */
  public double[] quantile(double[] at) {
    double[] p = recycle(at);
    double[] share = each(i -> (p[i] - Math.exp(logZero[i])) / Math.exp(logInside[i]));
    Blocks.clamp(share, 0, 1, share, share.length);
    double[] inside = apply(new Quantile(true, false), share);
    return each(i -> p[i] == 1 ? 1 : p[i] >= 0 && p[i] < 1 ? inside[i] : Double.NaN);
  }

  /** Returns P(Y &le; at) or P(Y &gt; at), or its logarithm. */
  public double[] probability(double[] at, boolean lower, boolean log) {
    double[] x = recycle(at);
    double[] inside = apply(new Tail(lower, true), x);
    return each(
        i -> {
          double mass = lower ? logZero[i] : logOne[i];
          double tail = logInside[i] + inside[i];
          if (x[i] < 0 || x[i] >= 1) {
            tail = inside[i];
          } else if (mass > Double.NEGATIVE_INFINITY) {
            tail = Math.min(0, mass + ScalarLink.log1pExp(tail - mass));
          }
          return log ? tail : Math.exp(tail);
        });
  }

  /** Returns the density, which at an end that has a mass is that mass; or its logarithm. */
  public double[] density(double[] at, boolean log) {
    double[] x = recycle(at);
    double[] inside = apply(new Density(true), x);
    return each(
        i -> {
          double density = logInside[i] + inside[i];
          if (x[i] == 0 ? model.zero() : x[i] == 1 && model.one()) {
            density = x[i] == 0 ? logZero[i] : logOne[i];
          }
          return log ? density : Math.exp(density);
        });
  }

  private double[] inverseLink(ResponseLink link) {
    Workspace work = Workspace.ofThread();
    double[] depth = new double[first.length];
    for (int from = 0; from < first.length; from += Blocks.SIZE) {
      int n = Math.min(Blocks.SIZE, first.length - from);
      work.jets.reset(n, 0);
      BlockJet eta = work.jets.constant(Arrays.copyOfRange(first, from, from + n));
      System.arraycopy(link.depth(work, eta).value(), 0, depth, from, n);
    }
    return each(i -> Math.exp(-depth[i]));
  }

  private double[] interiorMean() {
    return ofMoments((i, moments) -> moments.mean());
  }

  private interface OfMoments {
    double at(int row, Moments moments);
  }

  private double[] ofMoments(OfMoments function) {
    double[] out = new double[known.length];
    Workers.run(
        Blocks.pieces(out.length, Blocks.SIZE),
        threads,
        block -> {
          for (int i = block * Blocks.SIZE;
              i < Math.min(out.length, (block + 1) * Blocks.SIZE);
              i++) {
            int row = i;
            Parameters point =
                Parameters.of(
                    Arrays.stream(parameters).mapToDouble(column -> column[row]).toArray());
            out[i] = Double.NaN;
            if (known[i] && point.isProper()) {
              Moments moments = Moments.of(point);
              if (!moments.isAccurate()) {
                inexact = true;
              }
              out[i] = function.at(i, moments);
            }
          }
        });
    return out;
  }

  private double[] apply(Elementwise function, double[] in) {
    double[][] columns =
        Arrays.stream(model.family().indices())
            .mapToObj(i -> parameters[i])
            .toArray(double[][]::new);
    double[] out = new double[in.length];
    function.apply(Columns.proper(model.family(), columns), in, out, threads);
    return out;
  }

  private double[] recycle(double[] at) {
    if (at.length != 1 && at.length != known.length) {
      throw new IllegalArgumentException(
          "there are " + at.length + " values to predict at, for " + known.length + " rows");
    }
    return each(i -> at[at.length == 1 ? 0 : i]);
  }

  private double[] each(IntToDoubleFunction ofRow) {
    double[] out = new double[known.length];
    Arrays.setAll(out, i -> known[i] ? ofRow.applyAsDouble(i) : Double.NaN);
    return out;
  }
}
