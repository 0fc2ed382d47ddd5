package gkwjava.regression.design;

import gkwjava.math.Blocks;
import gkwjava.regression.rows.RowCursor;
import gkwjava.regression.rows.Rows;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The basis that one part is searched in. Its coordinates multiply columns Z with X = Z R, for the
 * free columns X of its design and a triangular R. In a fit Z is orthonormal, so no covariate's
 * scale or origin can matter.
 */
public final class Basis implements Serializable {
  private static final long serialVersionUID = 1;

  /** The free columns of the design, in order. */
  public final int[] free;

  /** The coefficient of each column that is not free: 0 if aliased, else its fixed value. */
  public final double[] fixed;

  /** The columns of R. */
  private final double[][] triangle;

  Basis(int[] free, double[] fixed, double[][] triangle) {
    this.free = free;
    this.fixed = fixed;
    this.triangle = triangle;
  }

  /** Returns the basis whose coordinates are the coefficients of so many columns. */
  static Basis plain(int size) {
    int[] all = new int[size];
    Arrays.setAll(all, j -> j);
    double[][] identity = new double[size][size];
    for (int j : all) {
      identity[j][j] = 1;
    }
    return new Basis(all, new double[size], identity);
  }

  /** Returns the basis that makes the columns of a matrix orthonormal, given its rows. */
  public static Basis of(int size, List<double[]> rows) {
    double[][] triangle = new StreamingQr(size).withRows(rows).columns;
    return new Basis(IntStream.range(0, size).toArray(), new double[size], triangle);
  }

  /** Returns log |det R|. */
  public double logDeterminant() {
    double sum = 0;
    for (int j = 0; j < free.length; j++) {
      sum += Math.log(Math.abs(triangle[j][j]));
    }
    return sum;
  }

  /** Returns a block's Z. */
  double[][] columns(Rows.Part part, RowCursor block) {
    double[][] z = new double[free.length][];
    for (int j = 0; j < z.length; j++) {
      z[j] = block.read(part.design().get(free[j]));
      orthonormalise(z, j, block.n);
    }
    return z;
  }

  /** Turns n rows of the free column z[j] into that of Z, given those of Z before it. */
  public void orthonormalise(double[][] z, int j, int n) {
    for (int i = 0; i < j; i++) {
      Blocks.addScaled(-triangle[j][i], z[i], z[j], n);
    }
    Blocks.scale(1 / triangle[j][j], z[j], z[j], n);
  }

  /** Returns a block's linear predictor, for the coordinates from a position onward. */
  double[] predictor(
      Rows.Part part, RowCursor block, double[][] z, double[] coordinates, int from) {
    double[] eta = block.read(part.offset());
    for (int j = 0; j < fixed.length; j++) {
      if (fixed[j] != 0) {
        Blocks.addScaled(fixed[j], block.read(part.design().get(j)), eta, block.n);
      }
    }
    for (int j = 0; j < z.length; j++) {
      Blocks.addScaled(coordinates[from + j], z[j], eta, block.n);
    }
    return eta;
  }

  /** Returns the weight of each coordinate in a column's coefficient: 0 unless that is free. */
  public double[] weightsOf(int column) {
    double[] combination = new double[fixed.length];
    Arrays.setAll(combination, j -> j == column ? 1 : 0);
    return weightsOf(combination);
  }

  /** Returns the weight of each coordinate in a linear combination of the coefficients. */
  public double[] weightsOf(double[] combination) {
    double[] weights = new double[free.length];
    for (int j = 0; j < free.length; j++) {
      weights[j] = (combination[free[j]] - Blocks.dot(triangle[j], weights, j)) / triangle[j][j];
    }
    return weights;
  }

  /** Returns the free coefficients for the coordinates from a position onward; 0 for the rest. */
  public double[] toCoefficients(double[] coordinates, int from) {
    double[] left = Arrays.copyOfRange(coordinates, from, from + free.length);
    double[] coefficients = new double[fixed.length];
    for (int j = free.length - 1; j >= 0; j--) {
      coefficients[free[j]] = left[j] / triangle[j][j];
      Blocks.addScaled(-coefficients[free[j]], triangle[j], left, j);
    }
    return coefficients;
  }
}
