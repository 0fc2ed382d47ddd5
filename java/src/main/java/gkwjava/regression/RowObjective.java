package gkwjava.regression;

import gkwjava.math.BlockJet;
import gkwjava.math.Blocks;
import gkwjava.math.Jets;
import java.io.Serializable;

/**
 * What one row adds to the objective: its log-likelihood, less its share of the penalty.
 *
 * @param slopes the number of estimable coefficients beyond one for each part of the interior
 * @param penalty the strength of the penalty for each unit of weight
 * @param slopeOnly whether the penalty keeps its slope in the log units, but not its value or
 *     curvature. The Hessian is then the likelihood's in those units, whatever the coordinates.
 */
record RowObjective(Model model, int slopes, double penalty, boolean slopeOnly)
    implements Serializable {
  RowObjective(Model model, int slopes, double penalty) {
    this(model, slopes, penalty, false);
  }

  /** Returns the objective at each row of a block, as a jet in its linear predictors. */
  BlockJet at(Cases cases, BlockJet[] eta) {
    Jets jets = cases.work.jets;
    BlockJet none = jets.constant(Double.NEGATIVE_INFINITY);
    BlockJet exact =
        cases.where(
            i -> cases.width[i] == 0 && !isEnd(cases, i),
            c -> c.logDensity(c.work.depthOf(c.lower)),
            none);
    BlockJet objective =
        cases.where(i -> cases.width[i] > 0, IntervalResponse::logProbability, exact);
    if (model.zero() || model.one()) {
      objective = new Inflation(cases.work, model, eta).logLikelihood(cases, objective);
    }
    return penalise(cases, objective);
  }

  /**
   * Returns a log-likelihood less each row's share of the penalty, which exact ends do not take.
   */
  BlockJet penalise(Cases cases, BlockJet objective) {
    Jets jets = cases.work.jets;
    return penalty == 0
        ? objective
        : jets.subtract(
            objective,
            cases.where(
                i -> !isEnd(cases, i), c -> c.work.ofShapes(c.units, () -> share(c)), jets.zero()));
  }

  static boolean isEnd(Cases cases, int i) {
    return cases.upper[i] == 0 || cases.lower[i] == 1;
  }

  private BlockJet share(Cases cases) {
    Jets jets = cases.work.jets;
    BlockJet share = jets.zero();
    for (int index : model.target().penalised(slopes)) {
      BlockJet unit = cases.units[index];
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
