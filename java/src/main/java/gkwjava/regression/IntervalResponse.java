package gkwjava.regression;

import gkwjava.math.BlockJet;
import gkwjava.math.Jets;
import gkwjava.model.Parameters;
import java.util.Arrays;

/**
 * The log probability of an interval, as a difference of lower tails below the centre and of upper
 * tails above it. It so keeps its relative accuracy far out on either side.
 */
final class IntervalResponse {
  /** Log tails that agree to this share have lost three digits, and go to quadrature. */
  private static final double NARROW = 1e-3;

  private IntervalResponse() {}

  static BlockJet logProbability(Cases cases) {
    boolean[] above = isAboveCentre(cases);
    BlockJet whole = cases.work.jets.zero();
    BlockJet below =
        cases.where(i -> !above[i] && cases.upper[i] < 1, c -> between(c, true), whole);
    return cases.where(i -> above[i], c -> between(c, false), below);
  }

  /** Returns whether each interval starts above the mean of w^lambda, or else runs up to 1. */
  private static boolean[] isAboveCentre(Cases cases) {
    Jets jets = cases.work.jets;
    BlockJet[] u =
        Arrays.stream(cases.units).map(x -> jets.constant(x.value())).toArray(BlockJet[]::new);
    Tails tails = new Tails(cases.work);
    double[] logit =
        tails.logit(tails.rank(cases.family, u, cases.work.depthOf(cases.lower))).value();
    boolean[] above = new boolean[jets.length()];
    for (int i = 0; i < above.length; i++) {
      double centre = u[Parameters.GAMMA].value()[i] - u[Parameters.DELTA].value()[i];
      above[i] = cases.lower[i] > 0 && (cases.upper[i] == 1 || logit[i] > centre);
    }
    return above;
  }

  private static BlockJet between(Cases cases, boolean lowerTail) {
    BlockJet near = cases.logTail(lowerTail ? cases.upper : cases.lower, lowerTail);
    BlockJet far =
        cases.where(
            i -> cases.lower[i] > 0 && cases.upper[i] < 1,
            c -> c.logTail(lowerTail ? c.lower : c.upper, lowerTail),
            cases.work.jets.constant(Double.NEGATIVE_INFINITY));
    double[] outer = near.value();
    return cases.where(
        i -> outer[i] - far.value()[i] <= NARROW * Math.min(1, -outer[i]) || isSliver(cases, i),
        NarrowResponse::logProbability,
        cases.work.functions.logDifference(near, far));
  }

  /** The limits of such an interval may be equal as doubles, so only its width describes it. */
  private static boolean isSliver(Cases cases, int i) {
    return cases.width[i] < 0x1p-44 * Math.min(cases.lower[i], 1 - cases.upper[i]);
  }
}
