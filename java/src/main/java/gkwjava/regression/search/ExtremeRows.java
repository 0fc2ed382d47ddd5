package gkwjava.regression.search;

import static gkwjava.model.Parameters.DELTA;
import static gkwjava.model.Parameters.GAMMA;

import gkwjava.distribution.CutOff;
import gkwjava.math.Jets;
import gkwjava.model.Parameters;
import gkwjava.regression.design.LinearPredictors;
import gkwjava.regression.response.Model;
import gkwjava.regression.response.RowBatch;
import gkwjava.regression.response.RowObjective;
import gkwjava.regression.rows.Pass;
import gkwjava.regression.rows.RowCursor;
import gkwjava.regression.target.Tails;
import java.io.Serializable;
import java.util.Arrays;

/** The exact rows that lie furthest out in each tail of their own distributions. */
record ExtremeRows(Row lowest, Row highest) implements Pass.Total<ExtremeRows> {
  private static final Row NONE = new Row(Double.POSITIVE_INFINITY, Parameters.NEUTRAL, 0.5);

  /** A response, its parameters, and a score that falls with its tail's probability. */
  record Row(double score, Parameters point, double x) implements Serializable {
    Row further(Row other) {
      return other.score < score ? other : this;
    }
  }

  static Pass<ExtremeRows> of(Model model, LinearPredictors predictors) {
    return (rows, from, to) -> {
      ExtremeRows extremes = new ExtremeRows(NONE, NONE);
      for (RowCursor block = new RowCursor(model.step(), rows, from, to, false); block.next(); ) {
        double[][] eta = predictors.at(rows, block, predictors.columns(rows, block));
        RowBatch batch = RowBatch.of(model, block, block.variables(eta));
        extremes = extremes.merge(ofBlock(batch));
      }
      return extremes;
    };
  }

  private static ExtremeRows ofBlock(RowBatch batch) {
    Jets jets = batch.work.jets;
    Tails tails = new Tails(batch.work);
    double[] logit =
        tails.logit(tails.rank(batch.family, batch.units, batch.depthOf(batch.lower))).value();
    int low = -1;
    int high = -1;
    double[] score = jets.block();
    for (int i = 0; i < jets.length(); i++) {
      if (batch.width[i] == 0 && !RowObjective.isEnd(batch, i)) {
        // The logit of a beta variate, centred and scaled roughly, so that rows compare.
        double logA = batch.units[GAMMA].value()[i];
        double logB = batch.units[DELTA].value()[i];
        double gap = logit[i] - (logA - logB);
        double shape = Math.exp(gap < 0 ? logA : logB);
        score[i] = gap * Math.min(shape, Math.sqrt(shape));
        low = low < 0 || score[i] < score[low] ? i : low;
        high = high < 0 || score[i] > score[high] ? i : high;
      }
    }
    return low < 0
        ? new ExtremeRows(NONE, NONE)
        : new ExtremeRows(row(batch, low, score[low]), row(batch, high, -score[high]));
  }

  private static Row row(RowBatch batch, int i, double score) {
    double[] units = Arrays.stream(batch.units).mapToDouble(unit -> unit.value()[i]).toArray();
    double x = batch.mirrored ? Math.min(1 - batch.lower[i], Math.nextDown(1.0)) : batch.lower[i];
    return new Row(score, Parameters.ofLogUnits(units), x);
  }

  @Override
  public ExtremeRows merge(ExtremeRows other) {
    return new ExtremeRows(lowest.further(other.lowest), highest.further(other.highest));
  }

  /** Returns whether the density drops to zero just beyond either row. */
  boolean cutOff() {
    return CutOff.below(lowest.point, lowest.x) || CutOff.above(highest.point, highest.x);
  }
}
