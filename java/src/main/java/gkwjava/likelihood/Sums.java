package gkwjava.likelihood;

import gkwjava.math.Blocks;

/** Running totals of each {@link Sum}, with the estimated error that Chebyshev nodes add. */
@SuppressWarnings("EnumOrdinal") // The ordinals index arrays that never leave this class.
final class Sums {
  private static final int COUNT = Sum.values().length;

  private final double[] totals = new double[COUNT];
  private final double[] errors = new double[COUNT];

  private final boolean checkDerivatives;

  /** Creates totals that estimate the value's error, and on request that of the derivatives. */
  Sums(boolean checkDerivatives) {
    this.checkDerivatives = checkDerivatives;
  }

  void add(Sum sum, double[] terms, Nodes.Block block) {
    totals[sum.ordinal()] += Blocks.dot(block.weights, terms, block.length);
    if (checkDerivatives || sum == Sum.KERNEL) {
      errors[sum.ordinal()] += Chebyshev.error(terms, block.panelWeights);
    }
  }

  double total(Sum sum) {
    return totals[sum.ordinal()];
  }

  double error(Sum sum) {
    return errors[sum.ordinal()];
  }
}
