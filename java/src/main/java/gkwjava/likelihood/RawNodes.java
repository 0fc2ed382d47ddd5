package gkwjava.likelihood;

import gkwjava.distribution.Chain;
import gkwjava.math.Blocks;

/** Valid observations of weight one, whose logarithms are taken as they are read. */
final class RawNodes extends Nodes {
  private static final double[] ONES = Blocks.ones();

  private final double[] x;

  RawNodes(double[] x) {
    this.x = x;
  }

  @Override
  double weight() {
    return x.length;
  }

  @Override
  int blockCount() {
    return Blocks.pieces(x.length, Blocks.SIZE);
  }

  @Override
  Block load(int index, Chain chain) {
    int from = index * Blocks.SIZE;
    int n = Math.min(Blocks.SIZE, x.length - from);
    chain.startFrom(x, from, n);
    return new Block(n, ONES);
  }
}
