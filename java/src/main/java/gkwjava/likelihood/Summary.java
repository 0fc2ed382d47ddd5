package gkwjava.likelihood;

import gkwjava.distribution.Chain;
import gkwjava.math.Blocks;
import gkwjava.math.Workers;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.util.List;

/**
 * An immutable summary of any number of observations, in a bounded number of weighted nodes that
 * have the same likelihood to rounding error. docs/large-samples.md has the method.
 */
public final class Summary {
  /** The summary of nothing. */
  public static final Summary EMPTY = new SummaryBuilder(SummaryBuilder.FINEST).build(0, 0);

  /** The observations in one thread's task. */
  private static final int PIECE = 1 << 18;

  final int level;
  final List<Panel> panels;
  private final long count;
  private final double weight;
  final Nodes nodes;

  Summary(int level, List<Panel> panels, long count, double weight) {
    if (Double.isInfinite(weight)) {
      throw new IllegalArgumentException("the sum of the weights overflows: rescale them");
    }
    this.level = level;
    this.panels = List.copyOf(panels);
    this.count = count;
    this.weight = weight;
    nodes = StoredNodes.of(panels, weight);
  }

  /**
   * Summarises observations that are all inside (0, 1).
   *
   * @param weights finite and non-negative, one for each observation; or empty, for weights of one
   */
  public static Summary of(double[] x, double[] weights, int threads) {
    List<Summary> pieces =
        Workers.map(
            Blocks.pieces(x.length, PIECE),
            threads,
            piece -> fill(new SummaryBuilder(SummaryBuilder.FINEST), x, weights, piece * PIECE));
    return pieces.stream().reduce(Summary::merge).orElse(EMPTY);
  }

  /** Summarises a few observations, given as t0 = -log x, with their positive weights. */
  public static Summary ofDepths(double[] t0, double[] weights) {
    SummaryBuilder builder = new SummaryBuilder(SummaryBuilder.FINEST);
    return builder.build(addBlock(builder, t0, weights, t0.length), Blocks.sum(weights, t0.length));
  }

  /** Summarises at most one piece of observations in about so many panels, with no promises. */
  static Summary rough(double[] x, int panels) {
    double least = x[0];
    double most = x[0];
    for (double value : x) {
      least = value < least ? value : least;
      most = value > most ? value : most;
    }
    int level = SummaryBuilder.levelSpanning(-Math.log(most), -Math.log(least), panels);
    return fill(new SummaryBuilder(level), x, new double[0], 0);
  }

  /** Returns this summary in about so many panels: quicker, but exact for fewer parameters. */
  public Summary rough(int wanted) {
    double least = panels.get(0).centre();
    double most = panels.get(panels.size() - 1).centre();
    int rough = SummaryBuilder.levelSpanning(least, most, wanted);
    SummaryBuilder builder = new SummaryBuilder(Math.min(level, rough));
    panels.forEach(builder::add);
    return builder.build(count, weight);
  }

  private static Summary fill(SummaryBuilder builder, double[] x, double[] weights, int start) {
    Chain chain = Chain.ofThread();
    double[] w = Blocks.ones();
    int length = Math.min(PIECE, x.length - start);
    long count = 0;
    double weight = 0;
    for (int done = 0; done < length; done += Blocks.SIZE) {
      int n = Math.min(Blocks.SIZE, length - done);
      chain.startFrom(x, start + done, n);
      if (weights.length > 0) {
        System.arraycopy(weights, start + done, w, 0, n);
      }
      count += addBlock(builder, chain.start.t, w, n);
      weight += Blocks.sum(w, n);
    }
    return builder.build(count, weight);
  }

  private static int addBlock(SummaryBuilder builder, double[] t0, double[] weights, int n) {
    int count = 0;
    for (int i = 0; i < n; i++) {
      if (weights[i] > 0) {
        builder.add(t0[i], weights[i]);
        count++;
      }
    }
    return count;
  }

  /** Returns the summary of both sets of observations. */
  public Summary merge(Summary other) {
    SummaryBuilder builder = new SummaryBuilder(Math.min(level, other.level));
    panels.forEach(builder::add);
    other.panels.forEach(builder::add);
    return builder.build(count + other.count, weight + other.weight);
  }

  /** Evaluates the likelihood at a valid point. */
  public Evaluation evaluate(Family family, Parameters point, Order order) {
    if (count == 0) {
      throw new IllegalArgumentException("the sample holds no observation of positive weight");
    }
    return Kernel.evaluate(family, point, order, nodes);
  }

  /** Evaluates up to the Hessian, but estimates only the value's error: all that a search needs. */
  public Evaluation evaluateForSearch(Family family, Parameters point) {
    return Kernel.evaluate(family, point, Order.HESSIAN, nodes, new Sums(false));
  }

  /** Returns the number of observations of positive weight. */
  public long count() {
    return count;
  }

  /** Returns the sum of the weights. */
  public double weight() {
    return weight;
  }

  /** Returns the number of nodes. */
  public int nodeCount() {
    return panels.stream().mapToInt(Panel::nodeCount).sum();
  }

  /** Returns whether every distinct observation is a node of its own. */
  public boolean isExact() {
    return panels.stream().noneMatch(Panel::isDense);
  }

  /** Returns the t0 = -log x of the nodes. */
  public double[] positions() {
    return Panel.concatenate(panels, Panel::positions);
  }

  /** Returns the weights of the nodes, in the order of {@link #positions}. */
  public double[] weights() {
    return Panel.concatenate(panels, Panel::weights);
  }
}
