package gkwjava.likelihood;

import static gkwjava.likelihood.Chebyshev.NODES;

import gkwjava.distribution.Chain;
import gkwjava.math.Blocks;
import java.util.Arrays;

/**
 * Makes the nodes of a rough summary of a short vector, in about the time of one direct evaluation.
 *
 * <p>It sorts the observations into their panels at once, where a {@link SummaryBuilder} looks each
 * one up among the values seen so far. That pays only for ties, so tied data goes to the builder.
 */
final class RoughNodes {
  private final int level;
  private final long firstKey;

  /** The t0 of the observations, panel by panel. Panel k has those from starts[k]. */
  private final double[] sorted;

  private final int[] starts;

  private RoughNodes(double[] t0, int wanted) {
    double least = t0[0];
    double most = t0[0];
    for (double t : t0) {
      least = t < least ? t : least;
      most = t > most ? t : most;
    }
    level = SummaryBuilder.levelSpanning(least, most, wanted);
    firstKey = Panel.keyOf(least, level);
    starts = new int[panelOf(most) + 2];
    sorted = new double[t0.length];
    sort(t0);
  }

  /** Returns nodes in about so many panels, for valid observations. */
  static Nodes of(double[] x, int panels) {
    RoughNodes rough = new RoughNodes(negativeLogs(x), panels);
    return rough.showsTies() ? Summary.rough(x, panels).nodes : rough.nodes();
  }

  private static double[] negativeLogs(double[] x) {
    Chain chain = Chain.ofThread();
    double[] t0 = new double[x.length];
    for (int from = 0; from < x.length; from += Blocks.SIZE) {
      int n = Math.min(Blocks.SIZE, x.length - from);
      chain.startFrom(x, from, n);
      System.arraycopy(chain.start.t, 0, t0, from, n);
    }
    return t0;
  }

  private int panelOf(double t0) {
    return (int) (Panel.keyOf(t0, level) - firstKey);
  }

  private int size(int panel) {
    return starts[panel + 1] - starts[panel];
  }

  private void sort(double[] t0) {
    for (double t : t0) {
      starts[panelOf(t)]++;
    }
    for (int k = 1; k < starts.length; k++) {
      starts[k] += starts[k - 1];
    }
    for (double t : t0) {
      sorted[--starts[panelOf(t)]] = t;
    }
  }

  /** Returns whether any panel's first value comes again among the next 16. */
  private boolean showsTies() {
    for (int k = 0; k + 1 < starts.length; k++) {
      for (int i = 1; i < Math.min(size(k), NODES + 1); i++) {
        if (sorted[starts[k] + i] == sorted[starts[k]]) {
          return true;
        }
      }
    }
    return false;
  }

  private Nodes nodes() {
    int count = 0;
    int denseCount = 0;
    int largest = 0;
    for (int k = 0; k + 1 < starts.length; k++) {
      count += Math.min(size(k), NODES);
      denseCount += size(k) > NODES ? 1 : 0;
      largest = Math.max(largest, size(k));
    }
    double[] t = new double[count];
    double[] w = new double[count];
    double[] dense = new double[denseCount];
    double[][] scratch = {new double[largest], new double[largest], new double[largest]};
    int nextDense = 0;
    int nextExact = NODES * denseCount;
    Arrays.fill(w, nextExact, count, 1);
    for (int k = 0; k + 1 < starts.length; k++) {
      if (size(k) > NODES) {
        Panel panel = new Panel(firstKey + k, level);
        System.arraycopy(sorted, starts[k], scratch[0], 0, size(k));
        panel.addDensely(scratch[0], scratch[1], scratch[2], size(k));
        System.arraycopy(panel.positions(), 0, t, NODES * nextDense, NODES);
        System.arraycopy(panel.weights(), 0, w, NODES * nextDense, NODES);
        dense[nextDense++] = size(k);
      } else {
        System.arraycopy(sorted, starts[k], t, nextExact, size(k));
        nextExact += size(k);
      }
    }
    return new StoredNodes(t, w, dense, sorted.length);
  }
}
