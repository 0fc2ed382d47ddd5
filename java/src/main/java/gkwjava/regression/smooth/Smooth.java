package gkwjava.regression.smooth;

import gkwjava.math.Blocks;
import gkwjava.optimise.Spectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Some consecutive columns of one part, and the penalties on their coefficients. */
public final class Smooth {
  /** An eigenvalue below this share of the largest is 0 but for rounding. */
  private static final double ZERO = 1e-13;

  /** A matrix is refused if it is asymmetric, or negative, by more than this share of its size. */
  private static final double ROUNDING = 1e-8;

  public final int part;

  /** Its first column within that part, and the number of its columns. */
  public final int first;

  public final int width;

  /** Each penalty matrix, flattened. */
  public final double[][] penalties;

  /** Each penalty's lambda, which is NaN if it is to be chosen. */
  public final double[] lambdas;

  /** For each penalty S, the rows of an E of full rank with E'E = S; none if its lambda is 0. */
  final double[][][] roots;

  /** The number of directions that some penalty is on. */
  final int rank;

  /** The same roots within those directions, where their sum is invertible. */
  final double[][][] reducedRoots;

  /** Checks the penalties, and throws IllegalArgumentException if they are no such thing. */
  public Smooth(int part, int first, int width, double[][] penalties, double[] lambdas) {
    if (first < 0 || width < 1 || lambdas.length != penalties.length) {
      throw new IllegalArgumentException(
          "a smooth needs a first column from 0, some columns, and one smoothing parameter for "
              + "each penalty");
    }
    this.part = part;
    this.first = first;
    this.width = width;
    this.penalties = penalties;
    this.lambdas = lambdas;
    roots = new double[penalties.length][][];
    double[] total = new double[width * width];
    for (int j = 0; j < roots.length; j++) {
      if (lambdas[j] < 0 || Double.isInfinite(lambdas[j])) {
        throw new IllegalArgumentException(
            "a smoothing parameter must be finite and not negative, but is " + lambdas[j]);
      }
      double[][] root = root(penalties[j]);
      roots[j] = lambdas[j] == 0 ? new double[0][] : root;
      if (roots[j].length > 0) {
        Blocks.addScaled(1 / trace(roots[j]), penalties[j], total, total.length);
      }
    }
    double[][] range = roots.length == 1 ? roots[0] : root(total);
    rank = range.length;
    double[] lengths = Arrays.stream(range).mapToDouble(axis -> Math.sqrt(trace(axis))).toArray();
    reducedRoots = new double[roots.length][][];
    for (int j = 0; j < roots.length; j++) {
      reducedRoots[j] = new double[roots[j].length][rank];
      for (int r = 0; r < roots[j].length; r++) {
        double[] row = roots[j][r];
        Arrays.setAll(reducedRoots[j][r], k -> Blocks.dot(range[k], row, width) / lengths[k]);
      }
    }
  }

  private double[][] root(double[] matrix) {
    double size = Arrays.stream(matrix).map(Math::abs).max().orElse(0);
    if (matrix.length != width * width
        || !Double.isFinite(size)
        || IntStream.range(0, matrix.length)
            .anyMatch(k -> matrix[k] - matrix[k % width * width + k / width] > ROUNDING * size)) {
      throw new IllegalArgumentException(
          "a penalty must be a finite, symmetric matrix with " + width + " rows and columns");
    }
    Spectrum spectrum = Spectrum.of(width, (i, j) -> matrix[i * width + j]).orElseThrow();
    double largest = spectrum.values[width - 1];
    if (spectrum.values[0] < -ROUNDING * largest) {
      throw new IllegalArgumentException("a penalty has a negative eigenvalue, and so rewards");
    }
    List<double[]> rows = new ArrayList<>();
    for (int k = 0; k < width; k++) {
      if (spectrum.values[k] > ZERO * largest) {
        rows.add(scaled(Math.sqrt(spectrum.values[k]), spectrum.vectors[k]));
      }
    }
    return rows.toArray(double[][]::new);
  }

  /** Returns whether any of its lambdas is to be chosen. */
  public boolean isChosen() {
    return Arrays.stream(lambdas).anyMatch(Double::isNaN);
  }

  /** Returns the same smooth in another part. */
  public Smooth inPart(int other) {
    return new Smooth(other, first, width, penalties, lambdas);
  }

  /** Returns whether its one penalty is a multiple of the identity. */
  boolean isRandomEffect() {
    return penalties.length == 1
        && IntStream.range(0, width * width)
            .allMatch(k -> penalties[0][k] == (k % (width + 1) == 0 ? penalties[0][0] : 0));
  }

  /** Returns the trace of E'E, for the rows of E. */
  static double trace(double[]... rows) {
    return Arrays.stream(rows).mapToDouble(row -> Blocks.dot(row, row, row.length)).sum();
  }

  static double[] scaled(double factor, double[] vector) {
    double[] out = new double[vector.length];
    Blocks.scale(factor, vector, out, out.length);
    return out;
  }
}
