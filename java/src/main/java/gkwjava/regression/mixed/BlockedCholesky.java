package gkwjava.regression.mixed;

import gkwjava.math.Workers;
import java.util.Arrays;

/**
 * The Hessian H = A'WA + I of the effects, factored a block at a time. Below, H11 is a block's
 * square matrix once the blocks before it are eliminated, and H12 holds its links. See {@link
 * Sparsity} for these terms.
 */
final class BlockedCholesky {
  /**
   * An effect that the data say nothing of has a pivot of 1. A much smaller one means a flat top or
   * a shoulder, and not a wide peak; yet as it tends to 0, Laplace's approximation rises without
   * bound, and draws a search there. So under this, a pivot is raised along a parabola that joins
   * it smoothly, and never falls below half of this.
   */
  static final double LEAST_PIVOT = 0.5;

  private final RandomDesign design;
  private final Sparsity pattern;

  /** Each block's panel: the factor of H11, then for each link its column of inverse(H11) H12. */
  private final double[] panels;

  /** The entries of the inverse of H that stand where those do. */
  private final double[] inverse;

  /**
   * For a grouping, and one that is eliminated no later, each row's entry for its first effects in
   * the two. It is null for the other order.
   */
  private final int[][][] rowEntry;

  /** For each grouping, the size of each row's block, which is the length of a panel's rows. */
  private final int[][] rowStride;

  /** The derivative of each place's pivot, as the factor has it, in its true one. */
  private final double[] pivotSlopes;

  /** Room for one row of a panel, and for the positions of one link's entries. */
  private final double[] column = new double[Sparsity.MOST_CROSSED];

  private final int[] positions = new int[Sparsity.MOST_CROSSED];

  BlockedCholesky(RandomDesign design, Sparsity pattern) {
    this.design = design;
    this.pattern = pattern;
    panels = new double[pattern.entries];
    inverse = new double[pattern.entries];
    pivotSlopes = new double[pattern.place.length];
    int count = design.groupings.length;
    int rows = design.groupings[0].level.length;
    rowEntry = new int[count][count][];
    rowStride = new int[count][rows];
    for (int a = 0; a < count; a++) {
      int s = pattern.order[a];
      Arrays.setAll(rowStride[s], i -> pattern.size(pattern.blockOf[pattern.placeOf(s, i)]));
      for (int t : Arrays.copyOfRange(pattern.order, a, count)) {
        rowEntry[t][s] = new int[rows];
        Arrays.setAll(
            rowEntry[t][s], i -> pattern.entry(pattern.placeOf(t, i), pattern.placeOf(s, i)));
      }
    }
  }

  /**
   * Factors H for a W, and returns log det H. That is not finite unless H is positive definite.
   *
   * @param raised whether to raise small pivots. In place of the inverse, {@link #invert} then
   *     gives the derivative of the value returned here in each entry of H.
   */
  double factor(double[] curvature, boolean raised) {
    assemble(curvature);
    Arrays.fill(pivotSlopes, 1);
    double logDeterminant = 0;
    for (int j = 0; j < pattern.blocks; j++) {
      Workers.checkCancelled();
      int size = pattern.size(j);
      int first = pattern.linkStart[j];
      int links = pattern.linkRow(j, first);
      int start = pattern.blockStart[j];
      logDeterminant +=
          raised
              ? PackedCholesky.factor(
                  panels, pattern.panelStart[j], size, (pivot, c) -> raise(pivot, start + c))
              : PackedCholesky.factor(panels, pattern.panelStart[j], size);
      for (int a = 0; a < pattern.linkStart[j + 1] - first; a++) {
        System.arraycopy(panels, links + a * size, column, 0, size);
        PackedCholesky.solve(panels, pattern.panelStart[j], size, panels, links + a * size);
        pattern.entriesOfLink(j, first + a, positions);
        for (int b = 0; b <= a; b++) {
          panels[positions[b]] -= PackedCholesky.dot(column, 0, panels, links + b * size, size);
        }
      }
    }
    return logDeterminant;
  }

  private double raise(double pivot, int place) {
    pivotSlopes[place] = Math.min(1, pivot / LEAST_PIVOT);
    return pivot < LEAST_PIVOT ? (LEAST_PIVOT + pivot * pivotSlopes[place]) / 2 : pivot;
  }

  boolean isNearlySingular() {
    for (int place = 0; place < pattern.place.length; place++) {
      double root = panels[pattern.entry(place, place)];
      if (root * root < LEAST_PIVOT) {
        return true;
      }
    }
    return false;
  }

  private void assemble(double[] w) {
    Arrays.fill(panels, 0);
    for (int place = 0; place < pattern.place.length; place++) {
      panels[pattern.entry(place, place)] = 1;
    }
    for (int t = 0; t < rowEntry.length; t++) {
      for (int s = 0; s < rowEntry.length; s++) {
        for (int c = 0; rowEntry[t][s] != null && c < design.loadings[t].length; c++) {
          for (int k = 0; k < (s == t ? c + 1 : design.loadings[s].length); k++) {
            addProducts(w, t, c, s, k);
          }
        }
      }
    }
  }

  /** Adds each row's entry for its effect c in grouping t and its effect k in grouping s. */
  private void addProducts(double[] w, int t, int c, int s, int k) {
    int[] entry = rowEntry[t][s];
    int[] stride = rowStride[s];
    double[] x = design.loadings[t][c];
    double[] y = design.loadings[s][k];
    for (int i = 0; i < w.length; i++) {
      panels[entry[i] + c * stride[i] + k] += w[i] * x[i] * y[i];
    }
  }

  /** Overwrites the effects at the front of a vector with their product with the inverse of H. */
  void solve(double[] vector) {
    double[] x = new double[pattern.place.length];
    for (int effect = 0; effect < x.length; effect++) {
      x[pattern.place[effect]] = vector[effect];
    }
    for (int j = 0; j < pattern.blocks; j++) {
      int size = pattern.size(j);
      int start = pattern.blockStart[j];
      for (int a = pattern.linkStart[j]; a < pattern.linkStart[j + 1]; a++) {
        x[pattern.linked[a]] -= PackedCholesky.dot(panels, pattern.linkRow(j, a), x, start, size);
      }
      PackedCholesky.solve(panels, pattern.panelStart[j], size, x, start);
    }
    for (int j = pattern.blocks - 1; j >= 0; j--) {
      for (int a = pattern.linkStart[j]; a < pattern.linkStart[j + 1]; a++) {
        subtract(x[pattern.linked[a]], pattern.linkRow(j, a), x, pattern.blockStart[j], j);
      }
    }
    for (int effect = 0; effect < x.length; effect++) {
      vector[effect] = x[pattern.place[effect]];
    }
  }

  /** Subtracts a multiple of one row of a block's panel from an array, from a position onward. */
  private void subtract(double multiple, int row, double[] total, int from, int block) {
    for (int c = 0, size = pattern.size(block); c < size; c++) {
      total[from + c] -= multiple * panels[row + c];
    }
  }

  /**
   * Computes the entries of the inverse that the panels have, from the last block to the first, by
   * Takahashi's equations. The methods below need them.
   */
  void invert() {
    Arrays.fill(inverse, 0);
    for (int j = pattern.blocks - 1; j >= 0; j--) {
      Workers.checkCancelled();
      int size = pattern.size(j);
      int first = pattern.linkStart[j];
      int count = pattern.linkStart[j + 1] - first;
      int links = pattern.linkRow(j, first);
      for (int a = 0; a < count; a++) {
        pattern.entriesOfLink(j, first + a, positions);
        for (int c = links; c < links + size; c++) {
          double own = panels[c + a * size];
          double sum = inverse[positions[a]] * own;
          for (int b = 0; b < a; b++) {
            double covariance = inverse[positions[b]];
            sum += covariance * panels[c + b * size];
            inverse[c + b * size] -= covariance * own;
          }
          inverse[c + a * size] = -sum;
        }
      }
      int square = pattern.panelStart[j];
      PackedCholesky.invert(panels, square, size, inverse);
      for (int row = links; row < links + count * size; row += size) {
        for (int c = 0; c < size; c++) {
          subtract(inverse[row + c], row, inverse, square + c * size, j);
        }
      }
      for (int c = size - 1; c >= 0; c--) {
        if (pivotSlopes[pattern.blockStart[j] + c] != 1) {
          allowForRaising(j, c);
        }
      }
    }
  }

  /** Applies the chain rule for a raised pivot, whose true value is l' H11 l for a vector l. */
  private void allowForRaising(int block, int c) {
    int size = pattern.size(block);
    int square = pattern.panelStart[block];
    double[] l = new double[size];
    for (int r = c; r < size; r++) {
      l[r] = panels[square + r * size + c] * panels[square + c * size + c];
    }
    PackedCholesky.solve(panels, square, size, l, 0);
    double change =
        (pivotSlopes[pattern.blockStart[block] + c] - 1) * inverse[square + c * size + c];
    for (int r = 0; r <= c; r++) {
      for (int k = 0; k <= c; k++) {
        inverse[square + r * size + k] += change * l[r] * l[k];
      }
    }
  }

  /** Returns the inverse's entry for any two effects. */
  double inverse(int effect, int other) {
    return atPlaces(pattern.place[effect], pattern.place[other]);
  }

  private double atPlaces(int place, int other) {
    int earlier = Math.min(place, other);
    int later = Math.max(place, other);
    int entry = pattern.entry(later, earlier);
    if (entry >= 0) {
      return inverse[entry];
    }
    int j = pattern.blockOf[earlier];
    double sum = 0;
    for (int a = pattern.linkStart[j]; a < pattern.linkStart[j + 1]; a++) {
      double link = panels[pattern.linkRow(j, a) + earlier - pattern.blockStart[j]];
      sum -= link * atPlaces(pattern.linked[a], later);
    }
    return sum;
  }

  /**
   * For each row's own row a of A, sets out to the entry of inverse(H) a that belongs to effect c
   * of that row's level in grouping t.
   */
  void solveRows(int t, int c, double[] out) {
    Arrays.fill(out, 0);
    for (int s = 0; s < rowEntry.length; s++) {
      boolean below = rowEntry[t][s] != null;
      int[] entry = below ? rowEntry[t][s] : rowEntry[s][t];
      int[] stride = rowStride[below ? s : t];
      for (int k = 0; k < design.loadings[s].length; k++) {
        double[] loading = design.loadings[s][k];
        int down = below ? c : k;
        int across = below ? k : c;
        for (int i = 0; i < out.length; i++) {
          out[i] += loading[i] * inverse[entry[i] + down * stride[i] + across];
        }
      }
    }
  }
}
