package gkwjava.regression.response;

import gkwjava.math.BlockJet;
import gkwjava.math.Blocks;
import gkwjava.math.Jets;
import java.io.Serializable;
import java.util.function.Function;

/**
 * What one row adds to the objective: its log-likelihood, less its share of the penalty.
 *
 * @param slopes the number of estimable coefficients beyond one for each part of the interior
 * @param penalty the multiplier of the penalty for each unit of weight
 * @param slopeOnly whether to keep only the penalty's gradient in the log units, and drop its value
 *     and curvature. At the penalised optimum the gradient then stays 0, so the Hessian is the
 *     likelihood's own, and the degrees of freedom do not depend on the target's coordinates.
 */
public record RowObjective(Model model, int slopes, double penalty, boolean slopeOnly)
    implements Serializable {
  public RowObjective(Model model, int slopes, double penalty) {
    this(model, slopes, penalty, false);
  }

  /** Returns the objective at each row of a block, as a jet in its linear predictors. */
  public BlockJet at(RowBatch batch, BlockJet[] eta) {
    BlockJet objective = isPlain(batch) ? ofExact(batch) : ofAnyKind(batch);
    if (model.zero() || model.one()) {
      objective = new Inflation(batch.work, model, eta).logLikelihood(batch, objective);
    }
    return penalise(batch, objective);
  }

  /**
   * Returns whether every row is an exact value inside: the usual block, which needs no sorting.
   */
  private static boolean isPlain(RowBatch batch) {
    for (int i = 0, n = batch.work.jets.length(); i < n; i++) {
      if (batch.width[i] != 0 || isEnd(batch, i)) {
        return false;
      }
    }
    return true;
  }

  private static BlockJet ofExact(RowBatch batch) {
    return batch.logDensity(batch.depthOf(batch.lower));
  }

  private static BlockJet ofAnyKind(RowBatch batch) {
    BlockJet none = batch.work.jets.constant(Double.NEGATIVE_INFINITY);
    BlockJet exact =
        batch.where(i -> batch.width[i] == 0 && !isEnd(batch, i), RowObjective::ofExact, none);
    return batch.where(i -> batch.width[i] > 0, IntervalResponse::logProbability, exact);
  }

  /**
   * Returns a log-likelihood less each row's share of the penalty, which a row at exactly 0 or 1
   * does not have.
   */
  BlockJet penalise(RowBatch batch, BlockJet objective) {
    if (penalty == 0) {
      return objective;
    }
    Jets jets = batch.work.jets;
    Function<RowBatch, BlockJet> shares = rows -> rows.work.ofShapes(rows.units, () -> share(rows));
    return jets.subtract(
        objective,
        isPlain(batch)
            ? shares.apply(batch)
            : batch.where(i -> !isEnd(batch, i), shares, jets.zero()));
  }

  public static boolean isEnd(RowBatch batch, int i) {
    return batch.upper[i] == 0 || batch.lower[i] == 1;
  }

  private BlockJet share(RowBatch batch) {
    Jets jets = batch.work.jets;
    BlockJet share = jets.zero();
    for (int index : model.target().penalised(slopes)) {
      BlockJet unit = batch.units[index];
      double[] value = jets.block();
      double[] first = jets.block();
      Blocks.scale(penalty, unit.value(), first, jets.length());
      Blocks.addProduct(
          jets.zero().value(), slopeOnly ? 0 : 0.5, first, unit.value(), value, jets.length());
      double[] second = slopeOnly ? null : jets.constant(penalty).value();
      share = jets.add(share, jets.map(unit, value, first, second));
    }
    return share;
  }
}
