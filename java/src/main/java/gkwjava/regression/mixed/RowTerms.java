package gkwjava.regression.mixed;

import gkwjava.math.BlockJet;
import gkwjava.math.Blocks;
import gkwjava.math.Jets;
import gkwjava.regression.response.Derivatives;
import gkwjava.regression.response.RowBatch;
import gkwjava.regression.response.RowObjective;
import gkwjava.regression.rows.Pass;
import gkwjava.regression.rows.RowCursor;
import gkwjava.regression.rows.Rows;
import java.util.Arrays;

/**
 * Each row's weighted cost, which is minus its objective, and the derivatives of that in its linear
 * predictors. A pass fills the arrays here, on several threads.
 */
final class RowTerms {
  /**
   * The step of the central difference that gives third derivatives, as a share of the width of a
   * row's distribution. It leaves errors near 1e-8 from truncation and 1e-12 from rounding.
   */
  private static final double STEP = 1e-4;

  private static final double[][][] NO_COLUMNS = {};

  /** The first linear predictor, effects included. The caller sets it before a pass. */
  final double[] predictor;

  /** The cost's first and second derivatives in that predictor. */
  final double[] slope;

  final double[] curvature;

  /** For each part, the derivative of that slope in its predictor. */
  final double[][] crossed;

  /** For each part, the derivative in its predictor of the cost plus half the log determinant. */
  final double[][] totalSlope;

  /** What each row adds. The caller sets it before a pass. */
  RowObjective objective;

  final int threads;
  private final RowsInMemory memory;

  RowTerms(RowsInMemory memory, RowObjective objective, int threads) {
    this.objective = objective;
    this.memory = memory;
    this.threads = threads;
    predictor = new double[memory.count];
    slope = new double[memory.count];
    curvature = new double[memory.count];
    crossed = new double[memory.columns.length][memory.count];
    totalSlope = new double[memory.columns.length][memory.count];
  }

  /** Sets the slope and curvature, and returns the summed cost. */
  Derivatives inFirstPredictor(double[] coordinates) {
    Rows all = memory.rows;
    // A cursor's jets have a variable for each part of its rows, and only the first is wanted.
    Rows firstPart =
        new Rows(all.count(), all.lower(), all.upper(), all.weights(), all.parts().subList(0, 1));
    Pass<Derivatives> pass =
        (rows, from, to) -> {
          Derivatives sum = new Derivatives(0);
          for (RowCursor block = cursor(rows, from, to); block.next(); ) {
            double[][] eta = predictors(block, coordinates);
            BlockJet[] jets = new BlockJet[eta.length];
            Jets work = block.work.jets;
            Arrays.setAll(jets, k -> k == 0 ? work.variable(0, eta[0]) : work.constant(eta[k]));
            BlockJet row = evaluate(block, jets);
            sum.add(block, row, NO_COLUMNS);
            store(block, row.first(0), slope);
            store(block, row.second(0, 0), curvature);
          }
          return sum;
        };
    return firstPart.sum(pass, threads);
  }

  /**
   * Sets crossed and totalSlope, given each row's variance and its curvature from the last pass.
   *
   * @param hessian whether to return the cost's Hessian in the coordinates, as a search needs it
   */
  Derivatives inAllPredictors(double[] coordinates, double[] variance, boolean hessian) {
    int dimension = hessian ? memory.coordinatesBefore(memory.columns.length) : 0;
    Pass<Derivatives> pass =
        (rows, from, to) -> {
          Derivatives sum = new Derivatives(dimension);
          for (RowCursor block = cursor(rows, from, to); block.next(); ) {
            BlockJet row = difference(block, predictors(block, coordinates), variance);
            sum.add(block, row, hessian ? memory.columnsOf(block) : NO_COLUMNS);
          }
          return sum;
        };
    return memory.rows.sum(pass, threads);
  }

  /** Evaluates a block just below and just above its first predictor, and returns the latter. */
  private BlockJet difference(RowCursor block, double[][] eta, double[] variance) {
    Jets jets = block.work.jets;
    int at = block.position();
    double[] step = jets.block();
    for (int i = 0; i < block.n; i++) {
      step[i] = STEP / Math.sqrt(1 + Math.abs(curvature[at + i]) / block.weights[i]);
    }
    double[][] lower = eta.clone();
    lower[0] = jets.block();
    Blocks.subtract(eta[0], step, lower[0], block.n);
    Blocks.add(eta[0], step, eta[0], block.n);
    BlockJet below = evaluate(block, block.variables(lower));
    BlockJet above = evaluate(block, block.variables(eta));
    for (int k = 0; k < eta.length; k++) {
      double[] firstBelow = orZero(below.first(k), jets);
      double[] firstAbove = orZero(above.first(k), jets);
      double[] secondBelow = orZero(below.second(k, 0), jets);
      double[] secondAbove = orZero(above.second(k, 0), jets);
      for (int i = 0; i < block.n; i++) {
        double third = (secondAbove[i] - secondBelow[i]) / (2 * step[i]);
        double twiceFirst = firstAbove[i] + firstBelow[i] - step[i] * step[i] * third;
        crossed[k][at + i] = -block.weights[i] * (secondAbove[i] + secondBelow[i]) / 2;
        totalSlope[k][at + i] = -block.weights[i] * (twiceFirst + variance[at + i] * third) / 2;
      }
    }
    return above;
  }

  private RowCursor cursor(Rows rows, int from, int to) {
    return new RowCursor(objective.model().step(), rows, from, to, true);
  }

  private BlockJet evaluate(RowCursor block, BlockJet[] eta) {
    return objective.at(RowBatch.of(objective.model(), block, eta), eta);
  }

  private double[][] predictors(RowCursor block, double[] coordinates) {
    double[][] eta = new double[memory.columns.length][];
    eta[0] = block.read(Rows.Column.of(predictor, 0));
    for (int k = 1, at = memory.columns[0].length; k < eta.length; k++) {
      Rows.Part part = memory.rows.parts().get(k);
      eta[k] = block.read(part.offset());
      for (Rows.Column column : part.design()) {
        Blocks.addScaled(coordinates[at++], block.read(column), eta[k], block.n);
      }
    }
    return eta;
  }

  /** Writes a block's weighted cost, or a derivative of it, given that of the objective. */
  static void store(RowCursor block, double[] derivative, double[] out) {
    double[] values = orZero(derivative, block.work.jets);
    for (int i = 0, at = block.position(); i < block.n; i++) {
      out[at + i] = -block.weights[i] * values[i];
    }
  }

  private static double[] orZero(double[] derivative, Jets jets) {
    return derivative == null ? jets.zero().value() : derivative;
  }
}
