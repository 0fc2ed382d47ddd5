package gkwjava.regression.response;

import gkwjava.math.BlockJet;
import gkwjava.math.Blocks;
import gkwjava.math.Jets;
import gkwjava.regression.rows.RowCursor;
import gkwjava.regression.target.ResponseLink;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * For each row of a block, whether an event happened, beside its probability under the model. The
 * event is that the response is below the modelled quantile, or at an end.
 *
 * <p>A rounded or censored row whose interval leaves that open counts by the probability of the
 * event, given the interval. So the residuals have mean 0 under the model, whatever is observed.
 */
public final class ShareResiduals {
  /** The share of the row to which the event applies: for a quantile, that inside (0, 1). */
  public final double[] applies;

  /** The share of the row in which the event happened. */
  public final double[] observed;

  /** The probability of the event, where it applies. */
  public final double[] expected;

  public final double[] residuals;

  /** The variance of each residual under the model, or for an interval a bound on that. */
  public final double[] variances;

  private ShareResiduals(Jets jets, double[] applies, double[] observed, double[] expected) {
    this.applies = applies;
    this.observed = observed;
    this.expected = expected;
    residuals = jets.block();
    variances = jets.block();
    int n = jets.length();
    Blocks.multiply(applies, expected, variances, n);
    Blocks.subtract(observed, variances, residuals, n);
    Blocks.addProduct(variances, -1, variances, expected, variances, n);
  }

  /** Returns those of being below the quantile that the first part models. */
  public static ShareResiduals belowQuantile(Model model, RowCursor block, BlockJet[] eta) {
    Jets jets = block.work.jets;
    double tau = model.target().tau().orElseThrow();
    ResponseLink link = model.target().link();
    // Depths, -log y, fall as y rises.
    double[] quantile = link.depth(block.work, eta[0]).value();
    double[] lower = block.work.depthOf(positive(block, block.lower));
    double[] observed = jets.block();
    for (int i = 0; i < block.n; i++) {
      // 1 if the lower limit is below: a sign bit is quicker than a branch that goes either way.
      observed[i] = Double.doubleToRawLongBits(quantile[i] - lower[i]) >>> 63;
    }
    double[] expected = jets.constant(tau).value();
    if (!model.zero() && !model.one() && Blocks.sum(block.width, block.n) == 0) {
      return new ShareResiduals(jets, jets.constant(1).value(), observed, expected);
    }
    double[] upper = block.work.depthOf(positive(block, block.upper));
    IntPredicate isOpen = i -> lower[i] > quantile[i] && upper[i] < quantile[i];
    Intervals intervals = new Intervals(model, block, eta, isOpen);
    double[] applies = jets.block();
    for (int i = 0; i < block.n; i++) {
      applies[i] = 1 - intervals.atEnd(i, true) - intervals.atEnd(i, false);
      observed[i] = applies[i] * (isOpen.test(i) ? intervals.shareBelow(i, tau) : observed[i]);
    }
    return new ShareResiduals(jets, applies, observed, expected);
  }

  /** Returns those of being at 0, or else at 1. */
  public static ShareResiduals atEnd(Model model, RowCursor block, BlockJet[] eta, boolean zero) {
    Jets jets = block.work.jets;
    Intervals intervals = new Intervals(model, block, eta, i -> false);
    double[] observed = jets.block();
    double[] expected = jets.block();
    for (int i = 0; i < block.n; i++) {
      observed[i] = intervals.atEnd(i, zero);
      expected[i] = intervals.mass(i, zero);
    }
    return new ShareResiduals(jets, jets.constant(1).value(), observed, expected);
  }

  /** Returns the values with the least normal number for 0, which has no depth. */
  private static double[] positive(RowCursor block, double[] values) {
    double[] raised = block.work.jets.block();
    Blocks.clamp(values, Double.MIN_NORMAL, 1, raised, block.n);
    return raised;
  }

  /** How the model divides each row's interval. Tails are found only for rows that need them. */
  private static final class Intervals {
    private final Model model;
    private final RowCursor block;
    private final Inflation ends;

    /** The logs of the inside's distribution function at each row's two limits. */
    private double[] logLower = {};

    private double[] logUpper = {};

    Intervals(Model model, RowCursor block, BlockJet[] eta, IntPredicate isOpen) {
      this.model = model;
      this.block = block;
      Jets jets = block.work.jets;
      ends = model.zero() || model.one() ? new Inflation(block.work, model, eta) : null;
      IntPredicate needed =
          i -> block.width[i] > 0 && (isOpen.test(i) || reaches(i, true) || reaches(i, false));
      if (IntStream.range(0, block.n).anyMatch(needed)) {
        RowBatch batch = RowBatch.of(model, block, eta);
        logLower =
            batch
                .where(
                    i -> needed.test(i) && block.lower[i] > 0,
                    rows -> rows.logTail(rows.lower, true),
                    jets.constant(Double.NEGATIVE_INFINITY))
                .value();
        logUpper =
            batch
                .where(
                    i -> needed.test(i) && block.upper[i] < 1,
                    rows -> rows.logTail(rows.upper, true),
                    jets.zero())
                .value();
      }
    }

    private boolean reaches(int i, boolean zero) {
      return zero ? model.zero() && block.lower[i] == 0 : model.one() && block.upper[i] == 1;
    }

    double mass(int i, boolean zero) {
      return Math.exp((zero ? ends.zero : ends.one).value()[i] - ends.total.value()[i]);
    }

    /** Returns the probability that a row is at an end, given its interval. */
    double atEnd(int i, boolean zero) {
      if (!reaches(i, zero) || block.width[i] == 0) {
        return reaches(i, zero) ? 1 : 0;
      }
      double own = mass(i, zero);
      double other = reaches(i, !zero) ? mass(i, !zero) : 0;
      return own == 0 ? 0 : own / (own + other + Math.exp(-ends.total.value()[i]) * inside(i));
    }

    /** Returns the share of a row's interval that is below a quantile within it. */
    double shareBelow(int i, double tau) {
      double share = (tau - Math.exp(logLower[i])) / inside(i);
      return Double.isFinite(share) ? Math.max(0, Math.min(1, share)) : tau;
    }

    private double inside(int i) {
      return -Math.exp(logUpper[i]) * Math.expm1(logLower[i] - logUpper[i]);
    }
  }
}
