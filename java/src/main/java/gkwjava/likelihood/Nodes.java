package gkwjava.likelihood;

import gkwjava.distribution.Chain;

/** Weighted values of t0 = -log x, which the kernel reads block by block. */
abstract class Nodes {
  /** Returns the sum of the weights of the observations. */
  abstract double weight();

  abstract int blockCount();

  /** Loads one block's t0 into the chain, and returns the rest of the block. */
  abstract Block load(int index, Chain chain);

  /** The weights of a block. */
  static final class Block {
    final int length;
    final double[] weights;

    /** The weight of each panel whose Chebyshev nodes begin the block. The rest are exact. */
    final double[] panelWeights;

    Block(int length, double[] weights, double... panelWeights) {
      this.length = length;
      this.weights = weights;
      this.panelWeights = panelWeights;
    }
  }
}
