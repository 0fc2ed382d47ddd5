package gkwjava.regression.response;

import gkwjava.math.BlockJet;
import gkwjava.math.Jets;
import gkwjava.model.Parameters;
import gkwjava.regression.target.Tails;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * The log probability of an interval, as a difference of lower tails below the centre and of upper
 * tails above it. So it keeps its relative accuracy far out on either side. Where the tails need
 * the incomplete beta function, a {@link ShortInterval} is integrated directly instead.
 */
final class IntervalResponse {
  /**
   * If two log tails agree to this share, their difference has lost three digits. The density is
   * then integrated instead.
   */
  private static final double NARROW = 1e-3;

  private IntervalResponse() {}

  static BlockJet logProbability(RowBatch batch) {
    if (!batch.family.has(Parameters.GAMMA)) { // These tails are quick, in closed form.
      return fromTails(batch);
    }
    IntPredicate inside = i -> batch.lower[i] > 0 && batch.upper[i] < 1;
    BlockJet inner = batch.where(inside, IntervalResponse::ofInside, batch.work.jets.zero());
    return batch.where(inside.negate(), IntervalResponse::fromTails, inner);
  }

  private static BlockJet ofInside(RowBatch batch) {
    ShortInterval rule = new ShortInterval(batch);
    return rule.appliesToAny()
        ? batch.where(i -> !rule.applies[i], IntervalResponse::fromTails, rule.logProbability())
        : fromTails(batch);
  }

  private static BlockJet fromTails(RowBatch batch) {
    boolean[] above = isAboveCentre(batch);
    BlockJet whole = batch.work.jets.zero();
    BlockJet below =
        batch.where(i -> !above[i] && batch.upper[i] < 1, c -> between(c, true), whole);
    return batch.where(i -> above[i], c -> between(c, false), below);
  }

  /** Returns whether each interval starts above the mean of w^lambda, or else runs up to 1. */
  private static boolean[] isAboveCentre(RowBatch batch) {
    Jets jets = batch.work.jets;
    BlockJet[] u =
        Arrays.stream(batch.units).map(x -> jets.constant(x.value())).toArray(BlockJet[]::new);
    Tails tails = new Tails(batch.work);
    double[] logit =
        tails.logit(tails.logPowerDepth(batch.family, u, batch.depthOf(batch.lower))).value();
    boolean[] above = new boolean[jets.length()];
    for (int i = 0; i < above.length; i++) {
      double centre = u[Parameters.GAMMA].value()[i] - u[Parameters.DELTA].value()[i];
      above[i] =
          batch.lower[i] > 0 && (batch.upper[i] == 1 || (logit[i] > centre) != batch.mirrored);
    }
    return above;
  }

  private static BlockJet between(RowBatch batch, boolean lowerTail) {
    BlockJet near = batch.logTail(lowerTail ? batch.upper : batch.lower, lowerTail);
    BlockJet far =
        batch.where(
            i -> batch.lower[i] > 0 && batch.upper[i] < 1,
            c -> c.logTail(lowerTail ? c.lower : c.upper, lowerTail),
            batch.work.jets.constant(Double.NEGATIVE_INFINITY));
    double[] outer = near.value();
    return batch.where(
        i -> outer[i] - far.value()[i] <= NARROW * Math.min(1, -outer[i]) || isSliver(batch, i),
        NarrowResponse::logProbability,
        batch.work.functions.logDifference(near, far));
  }

  /** Returns whether an interval is so narrow that its limits may be equal as doubles. */
  private static boolean isSliver(RowBatch batch, int i) {
    return batch.width[i] < 0x1p-44 * Math.min(batch.lower[i], 1 - batch.upper[i]);
  }
}
