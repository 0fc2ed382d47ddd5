package gkwjava.regression.design;

import gkwjava.math.Blocks;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The triangular factor R of a tall matrix, built a block of rows at a time by Householder
 * reflections. Its columns have the lengths and angles of the matrix's, and two factors merge.
 */
public final class StreamingQr implements Serializable {
  private static final long serialVersionUID = 1;

  /** Between these, squares neither underflow nor overflow. */
  private static final double SAFE = 1e280;

  /** The columns of R. */
  public final double[][] columns;

  StreamingQr(int size) {
    columns = new double[size][size];
  }

  /** Adds the first n rows of some columns, which it overwrites. */
  void add(double[][] block, int n) {
    for (int j = 0; j < columns.length; j++) {
      double below = norm(block[j], n);
      if (below == 0) {
        continue;
      }
      double pivot = columns[j][j];
      double diagonal = -Math.copySign(Math.hypot(pivot, below), pivot);
      // The reflection is I - tau v v', with v = (1, the block's column / (pivot - diagonal)).
      double tau = (diagonal - pivot) / diagonal;
      Blocks.scale(1 / (pivot - diagonal), block[j], block[j], n);
      for (int k = j + 1; k < columns.length; k++) {
        double share = tau * (columns[k][j] + Blocks.dot(block[j], block[k], n));
        columns[k][j] -= share;
        Blocks.addScaled(-share, block[j], block[k], n);
      }
      columns[j][j] = diagonal;
    }
  }

  /** Returns the factor with some more rows. */
  public StreamingQr withRows(List<double[]> rows) {
    double[][] block = new double[columns.length][rows.size()];
    for (int i = 0; i < rows.size(); i++) {
      double[] row = rows.get(i);
      for (int j = 0; j < block.length; j++) {
        block[j][i] = row[j];
      }
    }
    return with(block, rows.size());
  }

  private StreamingQr with(double[][] block, int n) {
    StreamingQr both = new StreamingQr(columns.length);
    Arrays.setAll(both.columns, j -> columns[j].clone());
    both.add(block, n);
    return both;
  }

  StreamingQr merge(StreamingQr other) {
    if (other.columns.length != columns.length) {
      throw new IllegalArgumentException("blocks of rows differ in their number of columns");
    }
    return with(
        Arrays.stream(other.columns).map(double[]::clone).toArray(double[][]::new), columns.length);
  }

  /** Returns the length of a vector, whatever its scale. One of subnormal numbers counts as 0. */
  public static double norm(double[] x, int n) {
    double squares = Blocks.dot(x, x, n);
    if (Double.isNaN(squares) || (squares > 1 / SAFE && squares < SAFE)) {
      return Math.sqrt(squares);
    }
    double largest = 0;
    for (int i = 0; i < n; i++) {
      largest = Math.abs(x[i]) > largest ? Math.abs(x[i]) : largest;
    }
    if (largest < Double.MIN_NORMAL) {
      return 0;
    }
    double scaled = 0;
    for (int i = 0; i < n; i++) {
      scaled += (x[i] / largest) * (x[i] / largest);
    }
    return largest * Math.sqrt(scaled);
  }
}
