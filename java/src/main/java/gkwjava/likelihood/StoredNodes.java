package gkwjava.likelihood;

import gkwjava.distribution.Chain;
import gkwjava.math.Blocks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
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

  /** Holds the nodes of panels, with those of dense panels first. */
  static StoredNodes of(List<Panel> panels, double weight) {
    List<Panel> ordered = new ArrayList<>(panels);
    ordered.sort(Comparator.comparing(panel -> !panel.isDense()));
    return new StoredNodes(
        Panel.concatenate(ordered, Panel::positions),
        Panel.concatenate(ordered, Panel::weights),
        Panel.concatenate(ordered, Panel::denseWeight),
        weight);
  }

  /** Holds nodes at t with weights w. The first are those of panels with the weights in dense. */
  StoredNodes(double[] t, double[] w, double[] dense, double weight) {
    this.weight = weight;
    for (int from = 0; from < t.length; from += Blocks.SIZE) {
      int to = Math.min(t.length, from + Blocks.SIZE);
      int firstPanel = Math.min(dense.length, from / Chebyshev.NODES);
      int lastPanel = Math.min(dense.length, to / Chebyshev.NODES);
      double[] panelWeights = Arrays.copyOfRange(dense, firstPanel, lastPanel);
      values.add(Arrays.copyOfRange(t, from, to));
      blocks.add(new Block(to - from, Arrays.copyOfRange(w, from, to), panelWeights));
    }
  }

  @Override
  double weight() {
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
