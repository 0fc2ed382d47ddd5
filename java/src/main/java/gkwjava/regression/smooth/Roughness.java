package gkwjava.regression.smooth;

import gkwjava.math.Blocks;
import gkwjava.regression.design.Design;
import gkwjava.regression.design.StreamingQr;
import gkwjava.regression.response.Derivatives;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What smooths add to the cost, at one choice of their lambdas: half the sum of lambda |E c|^2 over
 * the penalties, for the coordinates c, and the linear term of any {@link SpreadAdjustment}.
 */
public final class Roughness {
  /**
   * The basis of a part is that of its rows with a penalty worth this many more. That makes the
   * columns independent wherever the fit can tell them apart, and keeps least squares smooth.
   */
  private static final double ROWS_OF_PENALTY = 10;

  /** A penalty so many times the rows' information is as good as infinite; more would drown it. */
  private static final double OVERWHELMING = 1e12;

  /** One penalty. */
  static final class Term {
    final Smooth smooth;

    /** Which of that smooth's penalties it is. */
    final int index;

    /** The rows of E in all parts' coordinates, and the first of its own part's. */
    final double[][] root;

    final int from;

    /** The lambda at which it is as large as the rows' information, and the most that it can be. */
    final double balanced;

    final double highest;

    Term(Smooth smooth, int index, Design[] designs, double weight) {
      this.smooth = smooth;
      this.index = index;
      Design design = designs[smooth.part];
      from = Arrays.stream(designs, 0, smooth.part).mapToInt(d -> d.basis.free.length).sum();
      int all = Arrays.stream(designs).mapToInt(d -> d.basis.free.length).sum();
      double[][] own = smooth.roots[index];
      root = new double[own.length][all];
      for (int r = 0; r < own.length; r++) {
        double[] weights = design.basis.weightsOf(placed(smooth, own[r], design.aliased.length));
        System.arraycopy(weights, 0, root[r], from, weights.length);
      }
      highest = OVERWHELMING * weight / Smooth.trace(root);
      balanced = weight * design.meanSquare(smooth.first, smooth.width) / Smooth.trace(own);
    }

    boolean isChosen() {
      return Double.isNaN(smooth.lambdas[index]);
    }

    /** Returns E c. */
    double[] times(double[] coordinates) {
      double[] product = new double[root.length];
      Arrays.setAll(product, r -> Blocks.dot(root[r], coordinates, root[r].length));
      return product;
    }
  }

  public final List<Smooth> smooths;

  /** The penalties that have any effect, and the lambda of each. */
  final List<Term> terms;

  final double[] lambdas;

  final SpreadAdjustment adjustment;

  /** How many degrees of freedom the penalties take from each part. */
  final double[] shrunk;

  /** The Hessian, once it has been asked for. */
  private double[][] matrix;

  private Roughness(
      List<Smooth> smooths,
      List<Term> terms,
      double[] lambdas,
      SpreadAdjustment adjustment,
      double[] shrunk) {
    this.smooths = smooths;
    this.terms = terms;
    this.lambdas = lambdas;
    this.adjustment = adjustment;
    this.shrunk = shrunk;
  }

  /** Returns the roughness that a search starts with, for rows of some total weight. */
  public static Roughness of(List<Smooth> smooths, Design[] designs, double weight) {
    List<Term> terms = new ArrayList<>();
    double[] shrunk = new double[designs.length];
    for (Smooth smooth : smooths) {
      shrunk[smooth.part] += smooth.rank;
      IntStream.range(0, smooth.roots.length)
          .filter(j -> smooth.roots[j].length > 0)
          .forEach(j -> terms.add(new Term(smooth, j, designs, weight)));
    }
    double[] lambdas =
        terms.stream()
            .mapToDouble(
                t -> Math.min(t.highest, t.isChosen() ? t.balanced : t.smooth.lambdas[t.index]))
            .toArray();
    return new Roughness(smooths, terms, lambdas, SpreadAdjustment.NONE, shrunk);
  }

  Roughness with(double[] otherLambdas, SpreadAdjustment other) {
    return new Roughness(smooths, terms, otherLambdas, other, shrunk.clone());
  }

  /** Returns the penalties alone. */
  public Roughness unadjusted() {
    return with(lambdas, SpreadAdjustment.NONE);
  }

  /** Returns the penalties of the first part alone, or else all that remains. */
  public Roughness ofFirstPart(boolean first) {
    double[] kept = new double[lambdas.length];
    Arrays.setAll(kept, t -> (terms.get(t).smooth.part == 0) == first ? lambdas[t] : 0);
    return with(kept, first ? SpreadAdjustment.NONE : adjustment);
  }

  /** Returns the same lambdas in the coordinates of other designs, with no linear term. */
  public Roughness in(Design[] designs, double weight) {
    return new Roughness(
        smooths, of(smooths, designs, weight).terms, lambdas, SpreadAdjustment.NONE, shrunk);
  }

  /**
   * Returns a part's triangular factor with rows added for its penalties.
   *
   * @param columns the number of columns in its design
   * @throws IllegalArgumentException if a smooth lies beyond those, or overlaps another
   */
  public static StreamingQr regularised(
      List<Smooth> smooths, int part, StreamingQr factor, int columns, double weight) {
    List<double[]> rows = new ArrayList<>();
    boolean[] taken = new boolean[columns];
    for (Smooth smooth : smooths.stream().filter(s -> s.part == part).toList()) {
      double squares = 0;
      for (int j = smooth.first; j - smooth.first < smooth.width; j++) {
        if (j >= columns || taken[j]) {
          throw new IllegalArgumentException(
              j < columns
                  ? "two smooths have column " + j
                  : "a smooth reaches beyond its part's " + columns + " columns");
        }
        taken[j] = true;
        squares += Smooth.trace(factor.columns[j]) / weight;
      }
      for (double[][] root : smooth.roots) {
        // Columns of zeros, as for a level with no rows inside, have no scale of their own.
        double size = Math.sqrt(ROWS_OF_PENALTY * (squares > 0 ? squares : 1) / Smooth.trace(root));
        Arrays.stream(root)
            .forEach(
                row -> rows.add(placed(smooth, Smooth.scaled(size, row), factor.columns.length)));
      }
    }
    return rows.isEmpty() ? factor : factor.withRows(rows);
  }

  private static double[] placed(Smooth smooth, double[] row, int length) {
    double[] all = new double[length];
    System.arraycopy(row, 0, all, smooth.first, smooth.width);
    return all;
  }

  public boolean isEmpty() {
    return terms.isEmpty();
  }

  /** Returns whether any lambda is to be chosen. */
  public boolean isChosen() {
    return terms.stream().anyMatch(Term::isChosen);
  }

  /** Returns the degrees of freedom that the penalties take from the first so many parts. */
  public double shrunk(int parts) {
    return Arrays.stream(shrunk).limit(parts).sum();
  }

  public double linearTerm(double[] coordinates) {
    return Blocks.dot(adjustment.tilt, coordinates, adjustment.tilt.length);
  }

  public double value(double[] coordinates) {
    double value = linearTerm(coordinates);
    for (int t = 0; t < lambdas.length; t++) {
      value += lambdas[t] * Smooth.trace(terms.get(t).times(coordinates)) / 2;
    }
    return value;
  }

  /** Returns the gradient. By way of the Hessian, a large lambda would leave it few digits. */
  public double[] gradient(double[] coordinates) {
    double[] gradient = Arrays.copyOf(adjustment.tilt, coordinates.length);
    for (int t = 0; t < lambdas.length; t++) {
      double[][] root = terms.get(t).root;
      double[] product = terms.get(t).times(coordinates);
      for (int r = 0; r < root.length; r++) {
        Blocks.addScaled(lambdas[t] * product[r], root[r], gradient, root[r].length);
      }
    }
    return gradient;
  }

  /** Returns a second derivative, which is 0 beyond the parts' coordinates. */
  public double hessian(int i, int j) {
    return Math.max(i, j) < matrix().length ? matrix[i][j] : 0;
  }

  private double[][] matrix() {
    if (matrix == null) {
      int d = isEmpty() ? 0 : terms.get(0).root[0].length;
      matrix = new double[d][d];
      for (int t = 0; t < lambdas.length; t++) {
        for (double[] row : terms.get(t).root) {
          for (int k = 0; k < d; k++) {
            Blocks.addScaled(lambdas[t] * row[k], row, matrix[k], row[k] == 0 ? 0 : d);
          }
        }
      }
    }
    return matrix;
  }

  /** Returns a sum over rows with this added. */
  public Derivatives addedTo(Derivatives sum, double[] coordinates) {
    if (isEmpty()) {
      return sum;
    }
    double value = value(coordinates);
    return sum.merge(new Derivatives(value, Math.abs(value), gradient(coordinates), matrix()));
  }

  /** Returns the positions of one smooth's terms. */
  int[] termsOf(Smooth smooth) {
    return IntStream.range(0, terms.size())
        .filter(t -> terms.get(t).smooth.equals(smooth))
        .toArray();
  }

  /** Returns the determinant of one smooth's penalty, in the directions that it is on. */
  Determinant determinant(Smooth smooth, double[] at) {
    int[] own = termsOf(smooth);
    return new Determinant(
        smooth.rank,
        List.of(),
        Arrays.stream(own).mapToObj(t -> smooth.reducedRoots[terms.get(t).index]).toList(),
        Arrays.stream(own).mapToDouble(t -> at[t]).toArray());
  }

  /** Returns the log of the constant that makes the first part's penalties a normal density. */
  public double logNormaliser() {
    return smooths.stream()
        .filter(smooth -> smooth.part == 0)
        .mapToDouble(s -> determinant(s, lambdas).halfLog() - s.rank * Math.log(2 * Math.PI) / 2)
        .sum();
  }
}
