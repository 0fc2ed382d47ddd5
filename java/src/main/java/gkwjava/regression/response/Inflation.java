package gkwjava.regression.response;

import gkwjava.math.BlockJet;
import gkwjava.math.Blocks;
import gkwjava.math.Jets;
import gkwjava.math.ScalarLink;
import gkwjava.regression.rows.Workspace;
import java.util.function.IntPredicate;

/**
 * Masses at 0 and at 1, as the log odds of each against the inside.
 *
 * <p>Usually those are the ends' own linear predictors: a multinomial logit. The predictors of
 * ordered ends are instead cutpoints c0 &lt; c1 on the first predictor, eta (Kubinec 2023). With a
 * = c0 - eta and b = eta - c1, the masses are the logistic function of a and of b. So the odds of 0
 * are exp(a) (1 + exp(b)) / (1 - exp(c0 - c1)), and those of 1 have a and b exchanged.
 */
public final class Inflation {
  private final Workspace work;
  private final Model model;

  /** The log odds of each end against the inside, which are minus infinity where it has no mass. */
  public final BlockJet zero;

  public final BlockJet one;

  /** The log of the sum of all three odds. */
  public final BlockJet total;

  public Inflation(Workspace work, Model model, BlockJet[] eta) {
    this.work = work;
    this.model = model;
    Jets jets = work.jets;
    BlockJet a = jets.constant(Double.NEGATIVE_INFINITY);
    BlockJet b = a;
    if (model.zero()) {
      BlockJet own = eta[model.interiorParts()];
      a = model.ordered() ? jets.subtract(own, eta[0]) : own;
    }
    if (model.one()) {
      BlockJet own = eta[eta.length - 1];
      b = model.ordered() ? jets.subtract(eta[0], own) : own;
    }
    if (model.ordered() && model.zero() && model.one()) {
      BlockJet between = logShareBetween(eta[eta.length - 2], eta[eta.length - 1]);
      zero = jets.add(a, jets.subtract(work.functions.logSum(jets.zero(), b), between));
      one = jets.add(b, jets.subtract(work.functions.logSum(jets.zero(), a), between));
    } else {
      zero = a;
      one = b;
    }
    total = withEnds(jets.zero(), zero, one);
  }

  /**
   * Returns log(1 - exp(c0 - c1)). Cutpoints that have crossed leave next to nothing inside. That
   * turns a search back, and keeps the far nodes of a prediction's uncertainty proper.
   */
  private BlockJet logShareBetween(BlockJet lower, BlockJet upper) {
    Jets jets = work.jets;
    BlockJet overlap = jets.subtract(lower, upper);
    double[] apart = jets.block();
    Blocks.clamp(overlap.value(), Double.NEGATIVE_INFINITY, -ScalarLink.TINY, apart, jets.length());
    BlockJet limited = jets.map(overlap, apart, jets.constant(1).value(), null);
    return overlap.isUniform(jets.length())
        ? jets.once(() -> work.functions.logDifference(jets.zero(), limited))
        : work.functions.logDifference(jets.zero(), limited);
  }

  /** Returns the mixture's log-likelihood, given that of the inside. */
  BlockJet logLikelihood(RowBatch batch, BlockJet inside) {
    BlockJet atZero = only(i -> batch.lower[i] == 0, zero);
    BlockJet atOne = only(i -> batch.upper[i] == 1, one);
    return work.jets.subtract(withEnds(inside, atZero, atOne), total);
  }

  private BlockJet withEnds(BlockJet inside, BlockJet atZero, BlockJet atOne) {
    BlockJet sum = model.zero() ? work.functions.logSum(inside, atZero) : inside;
    return model.one() ? work.functions.logSum(sum, atOne) : sum;
  }

  private BlockJet only(IntPredicate reaches, BlockJet odds) {
    double[] mask = work.jets.block();
    for (int i = 0; i < work.jets.length(); i++) {
      mask[i] = reaches.test(i) ? 0 : Double.NEGATIVE_INFINITY;
    }
    return work.jets.add(odds, work.jets.constant(mask));
  }
}
