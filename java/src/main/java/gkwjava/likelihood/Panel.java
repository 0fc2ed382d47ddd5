package gkwjava.likelihood;

import static gkwjava.likelihood.Chebyshev.NODES;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * The observations whose t0 share an exponent and their first {@code level} binary digits.
 *
 * <p>A panel keeps up to 16 distinct values exactly. With more it turns dense, and keeps their
 * Chebyshev moments. Only a {@link SummaryBuilder} changes a panel.
 */
final class Panel {
  private static final int BATCH = 256;
  private static final double[] NONE = {};

  final long key;
  private final int level;
  private final double centre;
  private final double halfWidth;
  private final double inverseHalfWidth;
  private double[] moments = NONE;

  // An exact panel's t0 in rising order, their weights, and what rounding took from each weight.
  // A dense panel uses them for a batch of points on [-1, 1] that awaits its moments.
  private double[] values = new double[1];
  private double[] weights = new double[1];
  private double[] residues = new double[1];
  private int size;

  Panel(long key, int level) {
    this.key = key;
    this.level = level;
    double low = Double.longBitsToDouble(key << (52 - level));
    halfWidth = Math.scalb(1.0, Math.getExponent(low) - level - 1);
    inverseHalfWidth = 1 / halfWidth;
    centre = low + halfWidth;
  }

  /** Returns the key of the panel that holds t0. Keys rise with t0. */
  static long keyOf(double t0, int level) {
    return Double.doubleToRawLongBits(t0) >>> (52 - level);
  }

  /** Joins one array, of at most 16 numbers, from each panel. */
  static double[] concatenate(List<Panel> panels, Function<Panel, double[]> part) {
    DoubleBuffer joined = DoubleBuffer.allocate(NODES * panels.size());
    panels.forEach(panel -> joined.put(part.apply(panel)));
    return Arrays.copyOf(joined.array(), joined.position());
  }

  boolean isDense() {
    return moments.length > 0;
  }

  int nodeCount() {
    return isDense() ? NODES : size;
  }

  double centre() {
    return centre;
  }

  /** Adds an observation, and returns by how much that raised the node count. */
  int add(double t0, double weight) {
    if (isDense()) {
      addToBatch((t0 - centre) * inverseHalfWidth, weight);
      return 0;
    }
    int at = Arrays.binarySearch(values, 0, size, t0);
    if (at >= 0) {
      double step = weight - residues[at];
      double sum = weights[at] + step;
      residues[at] = (sum - weights[at]) - step;
      weights[at] = sum;
      return 0;
    }
    if (size == NODES) {
      makeDense();
      return add(t0, weight);
    }
    values = inserted(values, -at - 1, t0);
    weights = inserted(weights, -at - 1, weight);
    residues = inserted(residues, -at - 1, 0);
    size++;
    return 1;
  }

  /** Adds observations of weight one, as moments. It overwrites t0 and the two scratch arrays. */
  void addDensely(double[] t0, double[] ones, double[] scratch, int n) {
    makeDense();
    for (int i = 0; i < n; i++) {
      t0[i] = (t0[i] - centre) * inverseHalfWidth;
    }
    Arrays.fill(ones, 0, n, 1);
    Chebyshev.addMoments(t0, ones, scratch, n, moments);
  }

  /** Adds moments taken on this same panel. */
  void addMoments(double[] more) {
    makeDense();
    Arrays.setAll(moments, k -> moments[k] + more[k]);
  }

  /** Adds a settled panel that lies within this one. No degree below 16 loses anything. */
  void absorb(Panel inner) {
    if (!inner.isDense()) {
      for (int i = 0; i < inner.size; i++) {
        add(inner.values[i], inner.weights[i]);
      }
    } else if (inner.level == level) {
      addMoments(inner.moments);
    } else {
      makeDense();
      double[] nodeWeights = inner.weights();
      for (int j = 0; j < NODES; j++) {
        double offset = (inner.centre - centre) + inner.halfWidth * Chebyshev.node(j);
        addToBatch(offset * inverseHalfWidth, nodeWeights[j]);
      }
    }
  }

  /** Takes the moments of the last batch, and frees its space. The methods below need this. */
  void settle() {
    if (isDense()) {
      flush();
      resize(0);
    }
  }

  double[] moments() {
    return moments.clone();
  }

  /** Returns a dense panel's weight, or nothing for an exact one. */
  double[] denseWeight() {
    return Arrays.copyOf(moments, isDense() ? 1 : 0);
  }

  /** Returns the t0 of the nodes. */
  double[] positions() {
    double[] positions = new double[nodeCount()];
    for (int j = 0; j < positions.length; j++) {
      positions[j] = isDense() ? centre + halfWidth * Chebyshev.node(j) : values[j];
    }
    return positions;
  }

  /** Returns the weights of the nodes. A dense panel's may be negative. */
  double[] weights() {
    return isDense() ? Chebyshev.weights(moments) : Arrays.copyOf(weights, size);
  }

  private void makeDense() {
    if (!isDense()) {
      moments = new double[NODES];
      for (int i = 0; i < size; i++) {
        values[i] = (values[i] - centre) * inverseHalfWidth;
      }
    }
  }

  private void addToBatch(double x, double weight) {
    if (size == BATCH) {
      flush();
    } else if (size == values.length) {
      resize(Math.min(BATCH, 4 * Math.max(size, NODES)));
    }
    values[size] = x;
    weights[size++] = weight;
  }

  private void flush() {
    Chebyshev.addMoments(values, weights, residues, size, moments);
    size = 0;
  }

  private double[] inserted(double[] array, int at, double value) {
    double[] roomy = size < array.length ? array : Arrays.copyOf(array, 4 * size);
    System.arraycopy(roomy, at, roomy, at + 1, size - at);
    roomy[at] = value;
    return roomy;
  }

  private void resize(int capacity) {
    values = Arrays.copyOf(values, capacity);
    weights = Arrays.copyOf(weights, capacity);
    residues = Arrays.copyOf(residues, capacity);
  }
}
