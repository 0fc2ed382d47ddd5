package gkwjava.likelihood;

import gkwjava.distribution.Chain;

/** Weighted values of t0 = -log x, which the kernel reads block by block. */
public abstract class Nodes {
  Nodes() {}

  /** Returns the sum of the weights of the observations. */
  public abstract double weight();

  abstract int blockCount();

  /** Loads one block's t0 into the chain, and returns the rest of the block. */
  abstract Block load(int index, Chain chain);

  /** The weights of a block. */
  static final class Block {
    final int length;
    final double[] weights;

    /** The weight of each panel whose Chebyshev nodes fill the block; empty for observations. */
    final double[] panelWeights;

    Block(int length, double[] weights, double... panelWeights) {
      this.length = length;
      this.weights = weights;
      this.panelWeights = panelWeights;
    }
  }
}
