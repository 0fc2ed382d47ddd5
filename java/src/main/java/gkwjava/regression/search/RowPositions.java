package gkwjava.regression.search;

import static gkwjava.model.Parameters.DELTA;
import static gkwjava.model.Parameters.GAMMA;
import static gkwjava.model.Parameters.LAMBDA;

import gkwjava.math.IncompleteBeta;
import gkwjava.math.ScalarLink;
import gkwjava.model.Parameters;
import gkwjava.regression.design.LinearPredictors;
import gkwjava.regression.response.Model;
import gkwjava.regression.response.RowBatch;
import gkwjava.regression.rows.RowCursor;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.target.Tails;

/**
 * Where each response of a block lies in its own fitted distribution, as a rough normal score.
 *
 * <p>The power w^lambda of a response has a beta distribution. The score is its logit, centred, and
 * scaled by the shape that governs the tail on that side. So rows with different parameters
 * compare, and no incomplete beta function is needed. An interval counts as its midpoint.
 */
final class RowPositions {
  final RowBatch batch;

  /** The response of each row, or its midpoint. */
  final double[] responses;

  /** Each row's score, which rises with the variable that the family describes; NaN at an end. */
  final double[] scores;

  RowPositions(Model model, LinearPredictors predictors, Rows rows, RowCursor block) {
    double[][] eta = predictors.at(rows, block, predictors.columns(rows, block));
    batch = RowBatch.of(model, block, block.variables(eta));
    responses = block.work.jets.block();
    for (int i = 0; i < block.n; i++) {
      responses[i] = block.lower[i] + block.width[i] / 2;
    }
    Tails tails = new Tails(block.work);
    double[] logit =
        tails
            .logit(tails.logPowerDepth(batch.family, batch.units, batch.depthOf(responses)))
            .value();
    double[] logA = batch.units[GAMMA].value();
    double[] logB = batch.units[DELTA].value();
    scores = block.work.jets.block();
    double below = 0;
    double above = 0;
    for (int i = 0; i < block.n; i++) {
      below = i > 0 && logA[i] == logA[i - 1] ? below : steepness(logA[i]);
      above = i > 0 && logB[i] == logB[i - 1] ? above : steepness(logB[i]);
      double gap = logit[i] - (logA[i] - logB[i]);
      boolean inside = responses[i] > 0 && responses[i] < 1;
      scores[i] = inside ? gap * (gap < 0 ? below : above) : Double.NaN;
    }
  }

  /** Returns -log x for the x that has a score under some parameters. */
  static double depthAt(double score, Parameters point) {
    double ofW = ScalarLink.log1pExp(-logitAt(score, point)) / point.toArray()[LAMBDA];
    return ScalarLink.phiOfScaled(1 / point.beta(), ScalarLink.phi(ofW), ofW) / point.alpha();
  }

  /** Returns the probability of a lower score than this, under some parameters. */
  static double probabilityBelow(double score, Parameters point) {
    double logit = logitAt(score, point);
    double logY = -ScalarLink.log1pExp(-logit);
    double logZ = -ScalarLink.log1pExp(logit);
    IncompleteBeta beta = IncompleteBeta.of(point.gamma(), point.delta() + 1);
    return Math.exp(beta.logLower(Math.exp(logY), Math.exp(logZ), logY, logZ));
  }

  private static double logitAt(double score, Parameters point) {
    double logA = point.logUnit(GAMMA);
    double logB = point.logUnit(DELTA);
    return logA - logB + score / steepness(score < 0 ? logA : logB);
  }

  /** A tail of the logit is exponential if its shape is small, and normal if that is large. */
  private static double steepness(double logShape) {
    return Math.exp(logShape < 0 ? logShape : logShape / 2);
  }
}
