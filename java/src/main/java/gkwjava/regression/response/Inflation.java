package gkwjava.regression.response;

import gkwjava.math.BlockJet;
import gkwjava.regression.rows.Workspace;
import java.util.function.IntPredicate;

/** Masses at 0 and at 1: a multinomial logit, whose reference class is the inside. */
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
    BlockJet none = work.jets.constant(Double.NEGATIVE_INFINITY);
    zero = model.zero() ? eta[model.interiorParts()] : none;
    one = model.one() ? eta[eta.length - 1] : none;
    total = withEnds(work.jets.zero(), zero, one);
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
