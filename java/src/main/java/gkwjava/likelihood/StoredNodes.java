package gkwjava.likelihood;

import gkwjava.distribution.Chain;
import gkwjava.math.Blocks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Nodes held ready for the kernel. They do not change once made. */
final class StoredNodes extends Nodes {
  private final List<double[]> values = new ArrayList<>();
  private final List<Block> blocks = new ArrayList<>();
  private final double weight;

  /** Keeps the logarithms of other nodes, to save taking them again. */
  StoredNodes(Nodes source) {
    weight = source.weight();
    Chain chain = Chain.ofThread();
    for (int index = 0; index < source.blockCount(); index++) {
      Block block = source.load(index, chain);
      blocks.add(block);
      values.add(Arrays.copyOf(chain.start.t, block.length));
    }
  }

  /** Holds the nodes of panels: the exact ones in some blocks, the Chebyshev ones in others. */
  StoredNodes(List<Panel> panels, double weight) {
    this.weight = weight;
    append(panels.stream().filter(panel -> !panel.isDense()).toList(), false);
    append(panels.stream().filter(Panel::isDense).toList(), true);
  }

  private void append(List<Panel> panels, boolean dense) {
    double[] t = Panel.concatenate(panels, Panel::positions);
    double[] w = Panel.concatenate(panels, Panel::weights);
    for (int from = 0; from < t.length; from += Blocks.SIZE) {
      int to = Math.min(t.length, from + Blocks.SIZE);
      double[] panelWeights = new double[dense ? (to - from) / Chebyshev.NODES : 0];
      int firstPanel = from / Chebyshev.NODES;
      Arrays.setAll(panelWeights, k -> panels.get(firstPanel + k).moments()[0]);
      values.add(Arrays.copyOfRange(t, from, to));
      blocks.add(new Block(to - from, Arrays.copyOfRange(w, from, to), panelWeights));
    }
  }

  @Override
  public double weight() {
    return weight;
  }

  @Override
  int blockCount() {
    return blocks.size();
  }

  @Override
  Block load(int index, Chain chain) {
    Block block = blocks.get(index);
    chain.start.loadOrdinary(values.get(index), block.length);
    return block;
  }
}
