package gkwjava.regression.predict;

import gkwjava.distribution.Columns;
import gkwjava.distribution.Density;
import gkwjava.distribution.Elementwise;
import gkwjava.distribution.Moments;
import gkwjava.distribution.Quantile;
import gkwjava.distribution.Tail;
import gkwjava.math.BlockJet;
import gkwjava.math.Workers;
import gkwjava.model.Parameters;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Workspace;
import java.util.Arrays;

/** The distributions of rows whose linear predictors are taken as exact. */
final class PlugInDistributions extends RowDistributions {
  private final double[][] eta;
  private final boolean[] known;

  /** Each parameter at each row, once it is needed: the link and a location do without. */
  private double[][] solved;

  /** Takes each part's linear predictor at each row. */
  PlugInDistributions(Model model, double[][] eta) {
    this(model, eta, Masses.of(model, eta));
  }

  PlugInDistributions(Model model, double[][] eta, Masses masses) {
    super(model, masses);
    this.eta = eta;
    known = new boolean[eta[0].length];
    Arrays.fill(known, true);
    for (double[] part : eta) {
      for (int i = 0; i < known.length; i++) {
        known[i] &= Double.isFinite(part[i]);
      }
    }
  }

  private double[][] parameters() {
    if (solved == null) {
      solved = new double[Parameters.COUNT][known.length];
      PredictorBlocks.forEach(eta, this::fillParameters);
    }
    return solved;
  }

  private void fillParameters(Workspace work, int from, BlockJet[] block) {
    BlockJet[] units = model.target().logUnits(work, block);
    for (int unit = 0; unit < units.length; unit++) {
      double[] logs = units[unit].value();
      double value = 0;
      for (int i = 0; i < work.jets.length(); i++) {
        value = i > 0 && logs[i] == logs[i - 1] ? value : Parameters.fromLogUnit(unit, logs[i]);
        solved[unit][from + i] = value;
      }
    }
  }

  @Override
  boolean isKnown(int row) {
    return known[row];
  }

  /** Returns whether a row is known, and none of its parameters has overflowed or underflowed. */
  boolean isProper(int row) {
    for (int unit = 0; unit < Parameters.COUNT; unit++) {
      if (!Parameters.keepsProper(unit, parameters()[unit][row])) {
        return false;
      }
    }
    return known[row];
  }

  /** Returns the first part's linear predictor. */
  double[] link() {
    return each(i -> eta[0][i]);
  }

  /** Returns a parameter of the distribution inside (0, 1). */
  double[] parameter(int index) {
    return each(i -> parameters()[index][i]);
  }

  @Override
  double[] conditional() {
    if (!model.target().hasLocation()) {
      return super.conditional();
    }
    double[] located = IntervalScale.ofLink(model.target().link()).inverse(eta[0]);
    return each(i -> located[i]);
  }

  @Override
  double[] insideLogDensity(double[] y) {
    return apply(new Density(true), y);
  }

  @Override
  double[] insideLogTail(double[] y, boolean lower) {
    return apply(new Tail(lower, true), y);
  }

  @Override
  double[] insideQuantile(double[] p) {
    return apply(new Quantile(true, false), p);
  }

  /** Returns one row's quantile inside (0, 1). */
  double insideQuantile(int row, double p) {
    double[][] own = new double[Parameters.COUNT][];
    Arrays.setAll(own, unit -> new double[] {parameters()[unit][row]});
    return apply(new Quantile(true, false), own, new double[] {p})[0];
  }

  @Override
  InsideMoments insideMoments(int row) {
    return insideMoments(row, false);
  }

  InsideMoments insideMoments(int row, boolean rough) {
    Workers.checkCancelled();
    if (!isProper(row)) {
      return InsideMoments.NONE;
    }
    Parameters point =
        Parameters.of(Arrays.stream(parameters()).mapToDouble(values -> values[row]).toArray());
    Moments moments = rough ? Moments.roughly(point) : Moments.of(point);
    inexact.set(row, !moments.isAccurate());
    return model.target().isMirrored()
        ? new InsideMoments(moments.complement(), moments.mean(), moments.variance())
        : new InsideMoments(moments.mean(), moments.complement(), moments.variance());
  }

  private double[] apply(Elementwise function, double[] in) {
    return apply(function, parameters(), in);
  }

  private double[] apply(Elementwise function, double[][] all, double[] in) {
    double[][] free =
        Arrays.stream(model.family().indices()).mapToObj(i -> all[i]).toArray(double[][]::new);
    Columns columns = Columns.proper(model.family(), free);
    double[] out = new double[in.length];
    function.apply(model.target().isMirrored() ? columns.mirror() : columns, in, out, 1);
    return out;
  }
}
