package gkwjava.regression;

import static gkwjava.model.Parameters.DELTA;
import static gkwjava.model.Parameters.GAMMA;

import gkwjava.distribution.CutOff;
import gkwjava.math.Jets;
import gkwjava.model.Parameters;
import java.io.Serializable;
import java.util.Arrays;

/** The exact rows that lie furthest out in each tail of their own distributions. */
record Edges(Row lowest, Row highest) implements Pass.Total<Edges> {
  private static final Row NONE = new Row(Double.POSITIVE_INFINITY, Parameters.NEUTRAL, 0.5);

  /** A response, its parameters, and a score that falls with its tail's probability. */
  record Row(double score, Parameters point, double x) implements Serializable {
    Row further(Row other) {
      return other.score < score ? other : this;
    }
  }

  static Pass<Edges> of(Model model, Predictors predictors) {
    return (rows, from, to) -> {
      Edges edges = new Edges(NONE, NONE);
      for (Block block = new Block(model.step(), rows, from, to, false); block.next(); ) {
        double[][] eta = predictors.at(rows, block, predictors.columns(rows, block));
        Cases cases = Cases.of(model, block, block.variables(eta));
        edges = edges.merge(ofBlock(cases));
      }
      return edges;
    };
  }

  private static Edges ofBlock(Cases cases) {
    Jets jets = cases.work.jets;
    Tails tails = new Tails(cases.work);
    double[] logit =
        tails.logit(tails.rank(cases.family, cases.units, cases.work.depthOf(cases.lower))).value();
    int low = -1;
    int high = -1;
    double[] score = jets.block();
    for (int i = 0; i < jets.length(); i++) {
      if (cases.width[i] == 0 && !RowObjective.isEnd(cases, i)) {
        // The logit of a beta variate, centred and scaled roughly, so that rows compare.
        double logA = cases.units[GAMMA].value()[i];
        double logB = cases.units[DELTA].value()[i];
        double gap = logit[i] - (logA - logB);
        double shape = Math.exp(gap < 0 ? logA : logB);
        score[i] = gap * Math.min(shape, Math.sqrt(shape));
        low = low < 0 || score[i] < score[low] ? i : low;
        high = high < 0 || score[i] > score[high] ? i : high;
      }
    }
    return low < 0
        ? new Edges(NONE, NONE)
        : new Edges(row(cases, low, score[low]), row(cases, high, -score[high]));
  }

  private static Row row(Cases cases, int i, double score) {
    double[] values = new double[Parameters.COUNT];
    Arrays.setAll(values, unit -> Parameters.fromLogUnit(unit, cases.units[unit].value()[i]));
    return new Row(score, Parameters.of(values), cases.lower[i]);
  }

  @Override
  public Edges merge(Edges other) {
    return new Edges(lowest.further(other.lowest), highest.further(other.highest));
  }

  /** Returns whether the density drops to zero just beyond either row. */
  boolean cutOff() {
    return CutOff.below(lowest.point, lowest.x) || CutOff.above(highest.point, highest.x);
  }
}
