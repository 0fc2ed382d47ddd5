package gkwjava.regression.smooth;

import gkwjava.math.BlockJet;
import gkwjava.math.Blocks;
import gkwjava.regression.design.Basis;
import gkwjava.regression.design.LinearPredictors;
import gkwjava.regression.response.RowBatch;
import gkwjava.regression.response.RowObjective;
import gkwjava.regression.rows.Pass;
import gkwjava.regression.rows.RowCursor;
import java.util.Arrays;

/**
 * Allows for the first part's coefficients in the other parts, as REML does. A curve follows some
 * of the noise, so without this the spread would be too small.
 *
 * <p>REML adds half the log determinant of the first part's Hessian to the cost. This is the
 * gradient of that term, which takes one pass over the rows. Added to the cost as a linear term,
 * and renewed until it settles, it leads to the same estimates.
 */
public final class SpreadAdjustment {
  static final SpreadAdjustment NONE = new SpreadAdjustment(new double[0], new double[0]);

  /**
   * The step in the first predictor that gives third derivatives as a difference of second ones.
   */
  private static final double DIFFERENCE = 1e-6;

  /** The gradient of the linear term, which is 0 in the first part: that stays at its mode. */
  final double[] tilt;

  /** The rest of the determinant's gradient, which the lambdas feel as they move that mode. */
  final double[] rest;

  private SpreadAdjustment(double[] tilt, double[] rest) {
    this.tilt = tilt;
    this.rest = rest;
  }

  /**
   * Returns the adjustment at a working model's point, under some choice of lambdas.
   *
   * @param located the number of the first part's coordinates
   */
  public static SpreadAdjustment of(
      Pass.Source source,
      RowObjective objective,
      LinearPredictors point,
      int located,
      WorkingModel model,
      WorkingModel.Choice choice) {
    Basis factor = choice.determinant.factor;
    double[] whole = source.sum(pass(objective, point, factor)).gradient;
    double[] tilt = whole.clone();
    // The first part is at its mode, which moves with the others: its share passes to them.
    double[] own = factor.weightsOf(tilt);
    Arrays.fill(own, located, own.length, 0);
    double[] move = factor.toCoefficients(own, 0);
    for (double[] row : model.root) {
      Blocks.addScaled(-Blocks.dot(row, move, located), row, tilt, tilt.length);
    }
    Arrays.fill(tilt, 0, located, 0);
    double[] rest = new double[tilt.length];
    Blocks.subtract(whole, tilt, rest, rest.length);
    return Double.isFinite(Blocks.sum(rest, rest.length)) ? new SpreadAdjustment(tilt, rest) : NONE;
  }

  private static Pass<Sum> pass(RowObjective objective, LinearPredictors point, Basis factor) {
    return (rows, from, to) -> {
      double[] gradient = new double[point.coordinates.length];
      for (RowCursor block = new RowCursor(objective.model().step(), rows, from, to, true);
          block.next(); ) {
        int n = block.n;
        double[][][] z = point.columns(rows, block);
        double[][] eta = point.at(rows, block, z);
        BlockJet here = at(objective, block, eta);
        double[] shifted = block.work.jets.block();
        Blocks.shift(eta[0], DIFFERENCE, shifted, n);
        eta[0] = shifted;
        BlockJet beside = at(objective, block, eta);
        block.work.density.takeCancelled();
        double[] weights = variances(block, z[0], factor);
        Blocks.multiply(weights, block.weights, weights, n);
        Blocks.scale(0.5 / DIFFERENCE, weights, weights, n);
        double[] change = block.work.jets.block();
        for (int part = 0, top = 0; part < z.length; top += z[part++].length) {
          if (here.second(part, 0) != null) {
            Blocks.subtract(beside.second(part, 0), here.second(part, 0), change, n);
            Blocks.multiply(change, weights, change, n);
            Blocks.subtractDots(change, z[part], z[part].length, gradient, top, n);
          }
        }
      }
      return new Sum(gradient);
    };
  }

  private static BlockJet at(RowObjective objective, RowCursor block, double[][] eta) {
    BlockJet[] variables = block.variables(eta);
    return objective.at(RowBatch.of(objective.model(), block, variables), variables);
  }

  /** Returns the variance of each row's first predictor, given the other parts. */
  private static double[] variances(RowCursor block, double[][] z, Basis factor) {
    double[] variances = new double[block.n];
    double[][] whitened = new double[z.length][];
    for (int j = 0; j < z.length; j++) {
      whitened[j] = block.work.jets.block();
      System.arraycopy(z[j], 0, whitened[j], 0, block.n);
      factor.orthonormalise(whitened, j, block.n);
      Blocks.multiplyAdd(whitened[j], whitened[j], variances, variances, block.n);
    }
    return variances;
  }

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Sum(double[] gradient) implements Pass.Total<Sum> {
    @Override
    public Sum merge(Sum other) {
      double[] both = new double[gradient.length];
      Blocks.add(gradient, other.gradient, both, both.length);
      return new Sum(both);
    }
  }
}
