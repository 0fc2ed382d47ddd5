package gkwjava.regression.design;

import gkwjava.math.Blocks;
import gkwjava.model.InvalidDataException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Least squares on one part's design, done on the triangular factor from its {@link DesignScan}.
 *
 * <p>Each vector here is a column of that factor, and stands for a column of the data: it has the
 * same angles to the others, and its length is that column's weighted root mean square. The working
 * response is the response on its link's scale.
 */
public final class Design {
  /** A column is aliased if those before it leave less than this share of it, as in R's glm. */
  private static final double ALIASED = 1e-11;

  public final Basis basis;
  public final boolean[] aliased;

  private final double[][] vectors;
  private final int size;
  private final List<double[]> axes = new ArrayList<>();

  /** Takes the fixed value of each coefficient, which is NaN for a free one. */
  public Design(StreamingQr factor, double weight, double[] fixed) {
    size = fixed.length;
    vectors = Arrays.stream(factor.columns).map(double[]::clone).toArray(double[][]::new);
    for (double[] vector : vectors) {
      Blocks.scale(1 / Math.sqrt(weight), vector, vector, vector.length);
      if (!Double.isFinite(length(vector))) {
        throw new InvalidDataException(
            "a covariate or an offset is not finite, or is so large that its sum of squares"
                + " overflows");
      }
    }
    aliased = new boolean[size];
    for (int j = 0; j < size; j++) {
      aliased[j] = !extend(vectors[j]);
    }
    int[] free =
        IntStream.range(0, size).filter(j -> !aliased[j] && Double.isNaN(fixed[j])).toArray();
    if (free.length < axes.size()) {
      axes.clear();
      Arrays.stream(free).forEach(j -> extend(vectors[j]));
    }
    double[] values = new double[size];
    Arrays.setAll(values, j -> aliased[j] || Double.isNaN(fixed[j]) ? 0 : fixed[j]);
    double[][] triangle = new double[free.length][];
    Arrays.setAll(triangle, j -> project(vectors[free[j]]));
    basis = new Basis(free, values, triangle);
  }

  /** Adds the axis that a vector needs, by Gram-Schmidt done twice; false if it needs none. */
  private boolean extend(double[] vector) {
    double[] rest = residual(residual(vector));
    double length = length(rest);
    boolean needed = length > ALIASED * length(vector);
    if (needed) {
      Blocks.scale(1 / length, rest, rest, rest.length);
      axes.add(rest);
    }
    return needed;
  }

  /** Returns the number of estimable coefficients, fixed ones included. */
  public int rank() {
    return (int) IntStream.range(0, size).filter(j -> !aliased[j]).count();
  }

  /** Returns the mean over rows of the sum of the squares of some consecutive columns. */
  public double meanSquare(int from, int count) {
    return Arrays.stream(vectors, from, from + count)
        .mapToDouble(v -> Math.pow(length(v), 2))
        .sum();
  }

  /** Returns the coordinates that fit a vector by least squares. */
  public double[] project(double[] vector) {
    return axes.stream().mapToDouble(axis -> Blocks.dot(axis, vector, vector.length)).toArray();
  }

  /** Returns what that fit leaves. */
  public double[] residual(double[] vector) {
    double[] rest = vector.clone();
    axes.forEach(
        axis -> Blocks.addScaled(-Blocks.dot(axis, rest, rest.length), axis, rest, rest.length));
    return rest;
  }

  /** Returns the sum of the design's columns with some coefficients, of which NaN counts as 0. */
  public double[] combination(double[] coefficients) {
    double[] sum = new double[vectors.length];
    for (int j = 0; j < size; j++) {
      if (!Double.isNaN(coefficients[j])) {
        Blocks.addScaled(coefficients[j], vectors[j], sum, sum.length);
      }
    }
    return sum;
  }

  /**
   * Returns what the free columns must add to the offset and fixed terms, for the linear predictor
   * to be a constant plus a multiple of the working response.
   */
  public double[] shortfall(double constant, double multiple) {
    double[] rest = combination(basis.fixed);
    Blocks.negate(rest, rest, rest.length);
    Blocks.addScaled(-1, vectors[size + DesignScan.OFFSET], rest, rest.length);
    Blocks.addScaled(constant, vectors[size + DesignScan.ONES], rest, rest.length);
    Blocks.addScaled(multiple, vectors[size + DesignScan.WORKING], rest, rest.length);
    return rest;
  }

  /** Returns the coordinates that come nearest to adding 1 to every row's linear predictor. */
  public double[] unitShift() {
    return project(vectors[size + DesignScan.ONES]);
  }

  /** Returns the mean of the linear predictor, for the coordinates from a position onward. */
  public double meanPredictor(double[] coordinates, int from) {
    double[] own = Arrays.copyOfRange(coordinates, from, from + axes.size());
    return Blocks.dot(unitShift(), own, own.length)
        - Blocks.dot(vectors[size + DesignScan.ONES], shortfall(0, 0), vectors.length);
  }

  /** Returns the mean of the working response. */
  public double centre() {
    return Blocks.dot(
        vectors[size + DesignScan.ONES], vectors[size + DesignScan.WORKING], vectors.length);
  }

  /** Returns the standard deviation of the working response. */
  public double spread() {
    double[] centred = vectors[size + DesignScan.WORKING].clone();
    Blocks.addScaled(-centre(), vectors[size + DesignScan.ONES], centred, centred.length);
    return length(centred);
  }

  /** Returns whether the linear predictor is this part's one coordinate, at every row. */
  public boolean isConstant() {
    return axes.size() == 1
        && length(shortfall(0, 0)) == 0
        && project(shortfall(1, 0))[0] > 1 - 1e-14;
  }

  public Layout layout() {
    double[] gap = vectors[0].clone();
    Blocks.addScaled(-1, vectors[size + DesignScan.ONES], gap, gap.length);
    return new Layout(
        size, size == 1 && length(gap) < ALIASED, length(vectors[size + DesignScan.OFFSET]) > 0);
  }

  public static double length(double[] vector) {
    return StreamingQr.norm(vector, vector.length);
  }
}
