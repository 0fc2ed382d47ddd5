package gkwjava.regression.mixed;

import gkwjava.math.Blocks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The design of all random effects, at one value of theta. A vector of effects holds each
 * grouping's in turn, and may be longer than they are.
 *
 * <p>Each term's columns are made orthonormal, as the fixed ones are, so no covariate's scale or
 * origin can matter to the search.
 */
final class RandomDesign {
  /** A column is refused if those before it in its term leave less than this share of it. */
  private static final double ALIASED = 1e-9;

  /** Where one value of theta stands: in which grouping's factor, and at which row and column. */
  record Entry(int grouping, int row, int column) {}

  /** The groupings, with orthonormal columns. */
  final Grouping[] groupings;

  /** For each grouping, the matrix that takes effects of those columns to effects of the user's. */
  final double[][][] toOriginal;

  final List<Entry> entries = new ArrayList<>();

  /** Where each grouping's effects begin, then their number. */
  final int[] first;

  /** Each grouping's Lambda. */
  final double[][][] factors;

  /** Each grouping's columns of A. */
  final double[][][] loadings;

  /** Takes the groupings of the rows in memory. */
  RandomDesign(List<Grouping> given, RowsInMemory rows) {
    int count = given.size();
    groupings = new Grouping[count];
    toOriginal = new double[count][][];
    factors = new double[count][][];
    loadings = new double[count][][];
    first = new int[count + 1];
    for (int t = 0; t < count; t++) {
      Grouping grouping = given.get(t).take(rows.positions);
      int width = grouping.width();
      groupings[t] = grouping;
      toOriginal[t] = orthonormalise(grouping, rows.weights);
      factors[t] = new double[width][width];
      loadings[t] = new double[width][rows.count];
      first[t + 1] = Math.addExact(first[t], grouping.effects());
      for (int column = 0; column < width; column++) {
        for (int row = column; row < width; row++) {
          if (grouping.term[row] == grouping.term[column]) {
            entries.add(new Entry(t, row, column));
          }
        }
      }
    }
  }

  /** Applies weighted Gram-Schmidt within each term, and returns the change of basis. */
  private static double[][] orthonormalise(Grouping grouping, double[] weights) {
    if (Arrays.stream(grouping.level).anyMatch(level -> level == Grouping.UNKNOWN)) {
      throw new IllegalArgumentException("a row to fit has no level of " + grouping.name);
    }
    double[][] z = grouping.columns;
    double[][] change = new double[z.length][z.length];
    for (int c = 0; c < z.length; c++) {
      change[c][c] = 1;
      double before = Math.sqrt(meanProduct(z[c], z[c], weights));
      for (int k = 0; k < c; k++) {
        double share = grouping.term[k] == grouping.term[c] ? meanProduct(z[c], z[k], weights) : 0;
        Blocks.addScaled(-share, z[k], z[c], weights.length);
        for (double[] row : change) {
          row[c] -= share * row[k];
        }
      }
      double length = Math.sqrt(meanProduct(z[c], z[c], weights));
      if (!(length > ALIASED * before)) {
        throw new IllegalArgumentException(
            "random effect "
                + (c + 1)
                + " of "
                + grouping.name
                + (Double.isFinite(before)
                    ? " has a covariate that is 0, or that repeats the others of its term: drop it"
                    : " has a covariate that is not finite, or overflows"));
      }
      Blocks.scale(1 / length, z[c], z[c], weights.length);
      for (double[] row : change) {
        row[c] /= length;
      }
    }
    return change;
  }

  private static double meanProduct(double[] x, double[] y, double[] weights) {
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      sum += weights[i] * x[i] * y[i];
    }
    return sum / Blocks.sum(weights, weights.length);
  }

  /** Returns the number of effects. */
  int effects() {
    return first[groupings.length];
  }

  /** Returns the index of a row's first effect in a grouping. */
  int effectOf(int grouping, int row) {
    return first[grouping] + groupings[grouping].level[row] * groupings[grouping].width();
  }

  /** Sets theta to the coordinates from a position onward. */
  void setTheta(double[] coordinates, int from) {
    for (double[][] columns : loadings) {
      Arrays.stream(columns).forEach(column -> Arrays.fill(column, 0));
    }
    for (int k = 0; k < entries.size(); k++) {
      Entry entry = entries.get(k);
      double[] z = groupings[entry.grouping].columns[entry.row];
      factors[entry.grouping][entry.row][entry.column] = coordinates[from + k];
      Blocks.addScaled(coordinates[from + k], z, loadings[entry.grouping][entry.column], z.length);
    }
  }

  /** Returns a grouping's Lambda for the user's columns, by rows, from theta at a position. */
  double[] originalFactor(int t, double[] coordinates, int from) {
    int q = groupings[t].width();
    double[] factor = new double[q * q];
    for (int k = 0; k < entries.size(); k++) {
      Entry entry = entries.get(k);
      for (int r = 0; entry.grouping == t && r < q; r++) {
        factor[r * q + entry.column] += toOriginal[t][r][entry.row] * coordinates[from + k];
      }
    }
    return factor;
  }

  /** Returns the theta that gives each grouping's {@link #originalFactor}. */
  double[] thetaOf(List<double[]> original) {
    double[] theta = new double[entries.size()];
    for (int k = theta.length - 1; k >= 0; k--) { // The change of basis is upper triangular.
      Entry entry = entries.get(k);
      int t = entry.grouping;
      int at = entry.row * groupings[t].width() + entry.column;
      double missing = original.get(t)[at] - originalFactor(t, theta, 0)[at];
      theta[k] = missing / toOriginal[t][entry.row][entry.row];
    }
    return theta;
  }

  /** Returns Lambda u, or Lambda'u. */
  double[] applyFactors(double[] u, boolean transposed) {
    double[] out = new double[u.length];
    for (Entry entry : entries) {
      double value = factors[entry.grouping][entry.row][entry.column];
      addShifted(entry, transposed, value, u, out);
    }
    return out;
  }

  /** Adds a multiple of the product of u and the derivative of Lambda, or Lambda', in an entry. */
  void addShifted(Entry entry, boolean transposed, double multiple, double[] u, double[] total) {
    int to = transposed ? entry.column : entry.row;
    int from = transposed ? entry.row : entry.column;
    int width = groupings[entry.grouping].width();
    for (int at = first[entry.grouping]; at < first[entry.grouping + 1]; at += width) {
      total[at + to] += multiple * u[at + from];
    }
  }

  /** Returns the derivative of sums' Lambda u in each value of theta. */
  double[] differentiate(double[] sums, double[] u) {
    double[] gradient = new double[entries.size()];
    for (int k = 0; k < gradient.length; k++) {
      Entry entry = entries.get(k);
      int width = groupings[entry.grouping].width();
      for (int at = first[entry.grouping]; at < first[entry.grouping + 1]; at += width) {
        gradient[k] += sums[at + entry.row] * u[at + entry.column];
      }
    }
    return gradient;
  }

  /** Adds Z b to each row's total. */
  void addEffects(double[] b, double[] total) {
    for (int t = 0; t < groupings.length; t++) {
      groupings[t].addEffects(b, first[t], total);
    }
  }

  /** Returns Z'r at the front of an array of some length, for a value r at each row. */
  double[] sums(double[] values, int length) {
    double[] sums = new double[length];
    for (int t = 0; t < groupings.length; t++) {
      groupings[t].addSums(values, sums, first[t]);
    }
    return sums;
  }
}
