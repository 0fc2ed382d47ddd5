package gkwjava.regression.response;

import gkwjava.math.BlockJet;
import gkwjava.math.Blocks;
import gkwjava.regression.design.LinearPredictors;
import gkwjava.regression.rows.Pass;
import gkwjava.regression.rows.RowCursor;
import gkwjava.regression.rows.Rows;
import java.util.Arrays;

/** The sum over rows of minus the objective, with its gradient and Hessian in all coordinates. */
public final class Derivatives implements Pass.Total<Derivatives> {
  private static final long serialVersionUID = 1;

  private double value;

  /** The sum of the magnitudes of the value's terms, which sets its rounding error. */
  private double size;

  private final double[] gradient;

  /** The lower triangle, by rows. */
  private final double[][] hessian;

  /** Creates the sum over no rows. */
  public Derivatives(int dimension) {
    gradient = new double[dimension];
    hessian = new double[dimension][];
    Arrays.setAll(hessian, i -> new double[i + 1]);
  }

  /** Holds a value, with the summed sizes of its terms, and derivatives from elsewhere. */
  public Derivatives(double value, double size, double[] gradient, double[][] hessian) {
    this.value = value;
    this.size = size;
    this.gradient = gradient;
    this.hessian = hessian;
  }

  /** Returns the negative log-likelihood of some rows, in their plain coefficients. */
  public static Derivatives of(Model model, Rows rows, double[] coefficients, int threads) {
    rows.sum(model.scan(), threads); // This refuses bad rows.
    LinearPredictors predictors = LinearPredictors.plain(rows, coefficients);
    return rows.sum(at(new RowObjective(model, 0, 0), predictors), threads);
  }

  public static Pass<Derivatives> at(RowObjective objective, LinearPredictors predictors) {
    return (rows, from, to) -> {
      Derivatives sum = new Derivatives(predictors.coordinates.length);
      for (RowCursor block = new RowCursor(objective.model().step(), rows, from, to, true);
          Double.isFinite(sum.value) && block.next(); ) {
        double[][][] z = predictors.columns(rows, block);
        BlockJet[] eta = block.variables(predictors.at(rows, block, z));
        sum.add(block, objective.at(RowBatch.of(objective.model(), block, eta), eta), z);
      }
      return sum;
    };
  }

  /** Adds a block's objective, given the columns z that each part's coordinates multiply. */
  public void add(RowCursor block, BlockJet row, double[][][] z) {
    int n = block.n;
    double[] weighted = block.work.jets.block();
    double[] product = block.work.jets.block();
    value -= Blocks.dot(block.weights, row.value(), n);
    Blocks.absolute(row.value(), product, n);
    size += Blocks.dot(block.weights, product, n);
    size += Blocks.sum(block.weights, n) * (1 + block.work.density.takeCancelled());
    for (int a = 0, top = 0; a < z.length; top += z[a++].length) {
      if (row.first(a) != null) {
        Blocks.multiply(block.weights, row.first(a), weighted, n);
        Blocks.subtractDots(weighted, z[a], z[a].length, gradient, top, n);
      }
      for (int b = 0, left = 0; b <= a; left += z[b++].length) {
        if (row.second(a, b) == null) {
          continue;
        }
        Blocks.multiply(block.weights, row.second(a, b), weighted, n);
        for (int i = 0; i < z[a].length; i++) {
          Blocks.multiply(weighted, z[a][i], product, n);
          Blocks.subtractDots(
              product, z[b], a == b ? i + 1 : z[b].length, hessian[top + i], left, n);
        }
      }
    }
  }

  @Override
  public Derivatives merge(Derivatives other) {
    if (other.gradient.length != gradient.length) {
      throw new IllegalArgumentException("the sums differ in their number of coefficients");
    }
    Derivatives both = new Derivatives(gradient.length);
    both.value = value + other.value;
    both.size = size + other.size;
    Blocks.add(gradient, other.gradient, both.gradient, gradient.length);
    for (int i = 0; i < hessian.length; i++) {
      Blocks.add(hessian[i], other.hessian[i], both.hessian[i], i + 1);
    }
    return both;
  }

  /** Returns this sum less half of each curvature times the square of its coordinate. */
  public Derivatives lessSquares(double[] curvatures, double[] coordinates) {
    Derivatives rest = merge(new Derivatives(gradient.length));
    for (int i = 0; i < curvatures.length; i++) {
      rest.value -= curvatures[i] * coordinates[i] * coordinates[i] / 2;
      rest.gradient[i] -= curvatures[i] * coordinates[i];
      rest.hessian[i][i] -= curvatures[i];
    }
    return rest;
  }

  /** Returns the value, which is infinite wherever it or a derivative could not be computed. */
  public double value() {
    double check = value + Blocks.sum(gradient, gradient.length);
    for (double[] row : hessian) {
      check += Blocks.sum(row, row.length);
    }
    return Double.isFinite(check) ? value : Double.POSITIVE_INFINITY;
  }

  public double size() {
    return size;
  }

  /** Returns the number of coordinates. */
  public int dimension() {
    return gradient.length;
  }

  /** Returns a first derivative. */
  public double gradient(int i) {
    return gradient[i];
  }

  /** Returns a second derivative. */
  public double hessian(int i, int j) {
    return hessian[Math.max(i, j)][Math.min(i, j)];
  }
}
