package gkwjava.regression.response;

import gkwjava.math.BlockJet;
import gkwjava.math.Jets;
import gkwjava.math.ScalarLink;
import gkwjava.regression.target.ResponseLink;

/**
 * The log probability of an interval inside (0, 1) over which the density barely changes, by
 * four-point Gauss-Legendre quadrature in logit x. Its derivatives are the density's.
 */
final class NarrowResponse {
  private static final double INNER = Math.sqrt(3.0 / 7 - 2.0 / 7 * Math.sqrt(1.2));
  private static final double OUTER = Math.sqrt(3.0 / 7 + 2.0 / 7 * Math.sqrt(1.2));
  private static final double INNER_SHARE = (18 + Math.sqrt(30)) / 72;

  private NarrowResponse() {}

  static BlockJet logProbability(RowBatch batch) {
    return batch.work.functions.logSum(
        pair(batch, INNER, INNER_SHARE), pair(batch, OUTER, 0.5 - INNER_SHARE));
  }

  private static BlockJet pair(RowBatch batch, double node, double share) {
    return batch.work.functions.logSum(term(batch, -node, share), term(batch, node, share));
  }

  private static BlockJet term(RowBatch batch, double node, double share) {
    Jets jets = batch.work.jets;
    double[] t0 = jets.block();
    double[] logWeight = jets.block();
    for (int i = 0; i < jets.length(); i++) {
      double lower = batch.lower[i];
      double width = batch.width[i];
      double span = Math.log1p(width / lower) + Math.log1p(width / (1 - batch.upper[i]));
      double logit = ResponseLink.LOGIT.working(lower) + span * (1 + node) / 2;
      logit = batch.mirrored ? -logit : logit;
      t0[i] = ScalarLink.log1pExp(-logit);
      logWeight[i] = Math.log(share * span) - 2 * t0[i] - logit; // dx = x (1 - x) d logit
    }
    return jets.add(batch.logDensity(t0), jets.constant(logWeight));
  }
}
