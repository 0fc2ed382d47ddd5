package gkwjava.regression.mixed;

import gkwjava.math.BlockJet;
import gkwjava.math.Blocks;
import gkwjava.regression.response.Derivatives;
import gkwjava.regression.response.RowBatch;
import gkwjava.regression.response.RowObjective;
import gkwjava.regression.rows.RowCursor;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.rows.Rows.Column;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The rows of some levels at one point, for passes that give each level's effect a node's value.
 */
final class LevelRows {
  /** A node with less of its level's integral than this adds nothing to a search's Hessian. */
  private static final double NEGLIGIBLE = 1e-12;

  private final List<LevelIntegral> levels;
  private final RowObjective objective;
  private final double[] coordinates;
  private final double theta;

  /** Where each level's rows begin, then their number. */
  private final int[] start;

  private final RowsInMemory rows;

  /** The covariate that the effect multiplies. */
  private final double[] covariate;

  /** Each part's linear predictor, without the effects. */
  private final double[][] predictors;

  /** Takes the positions of every level's rows among those of a {@link Laplace}. */
  LevelRows(Laplace laplace, int[][] positions, List<LevelIntegral> levels, double[] coordinates) {
    this.levels = levels;
    this.coordinates = coordinates;
    objective = laplace.terms.objective;
    theta = coordinates[laplace.theta];
    start = new int[levels.size() + 1];
    for (int j = 0; j < levels.size(); j++) {
      start[j + 1] = start[j] + positions[levels.get(j).level].length;
    }
    int[] chosen = levels.stream().flatMapToInt(of -> IntStream.of(positions[of.level])).toArray();
    rows = laplace.rows.take(chosen);
    covariate = RowsInMemory.take(laplace.random.groupings[0].columns[0], chosen);
    predictors = new double[rows.columns.length][];
    Arrays.setAll(predictors, part -> rows.predictor(part, coordinates, 0));
  }

  /** Gives each level its cost and scores at every node, and has it integrate them. */
  void integrate(int nodes) {
    double[] cost = new double[rows.count];
    double[][] slopes = new double[predictors.length][rows.count];
    for (int k = 0; k < nodes; k++) {
      Column moves = Column.of(movesAt(k), 0);
      for (RowCursor block = cursor(rows.rows); block.next(); ) {
        BlockJet row = evaluate(block, block.read(moves));
        block.work.density.takeCancelled(); // Or it would count in the size of the next sum.
        RowTerms.store(block, row.value(), cost);
        for (int part = 0; part < slopes.length; part++) {
          RowTerms.store(block, row.first(part), slopes[part]);
        }
      }
      for (int j = 0; j < levels.size(); j++) {
        addSums(j, k, cost, slopes);
      }
    }
    levels.forEach(level -> level.integrate(theta));
  }

  private void addSums(int j, int k, double[] cost, double[][] slopes) {
    LevelIntegral level = levels.get(j);
    int from = start[j];
    int n = start[j + 1] - from;
    for (int i = from; i < from + n; i++) {
      level.cost[k] += cost[i];
    }
    int a = 0;
    for (int part = 0; part < slopes.length; part++) {
      for (double[] column : rows.columns[part]) {
        level.score[k][a++] = PackedCholesky.dot(column, from, slopes[part], from, n);
      }
    }
    level.score[k][a] = PackedCholesky.dot(covariate, from, slopes[0], from, n);
  }

  /**
   * Adds the mean over the nodes of the cost's Hessian to the lower triangle of a matrix, once the
   * levels have integrated.
   *
   * @return the summed sizes of the cost's terms
   */
  double addMeanHessian(int nodes, double[][] hessian) {
    Derivatives sum = new Derivatives(coordinates.length);
    double[] weights = new double[rows.count];
    Rows all = rows.rows;
    Rows shared =
        new Rows(all.count(), all.lower(), all.upper(), Column.of(weights, 0), all.parts());
    for (int k = 0; k < nodes; k++) {
      for (int j = 0; j < levels.size(); j++) {
        double share = levels.get(j).share[k];
        for (int i = start[j]; i < start[j + 1]; i++) {
          weights[i] = share < NEGLIGIBLE ? 0 : share * rows.weights[i];
        }
      }
      Column moves = Column.of(movesAt(k), 0);
      for (RowCursor block = cursor(shared); block.next(); ) {
        double[][][] columns = rows.columnsOf(block);
        double[] move = block.read(moves);
        columns[0] = Arrays.copyOf(columns[0], columns[0].length + 1);
        columns[0][columns[0].length - 1] = move;
        sum.add(block, evaluate(block, move), columns);
      }
    }
    for (int a = 0; a < hessian.length; a++) {
      for (int b = 0; b <= a; b++) {
        hessian[a][b] += sum.hessian(inSum(a), inSum(b));
      }
    }
    return sum.size();
  }

  /** Returns a coordinate's index in that sum, where theta follows the first part's own. */
  private int inSum(int coordinate) {
    int first = rows.columns[0].length;
    if (coordinate == coordinates.length - 1) {
      return first;
    }
    return coordinate < first ? coordinate : coordinate + 1;
  }

  /** Returns what a unit of theta adds to each row's first predictor, at one node. */
  private double[] movesAt(int k) {
    double[] moves = new double[rows.count];
    for (int j = 0; j < levels.size(); j++) {
      double node = levels.get(j).node(k);
      for (int i = start[j]; i < start[j + 1]; i++) {
        moves[i] = covariate[i] * node;
      }
    }
    return moves;
  }

  private RowCursor cursor(Rows of) {
    return new RowCursor(objective.model().step(), of, 0, of.count(), true);
  }

  private BlockJet evaluate(RowCursor block, double[] moves) {
    double[][] eta = new double[predictors.length][];
    Arrays.setAll(eta, part -> block.read(Column.of(predictors[part], 0)));
    Blocks.addScaled(theta, moves, eta[0], block.n);
    BlockJet[] jets = block.variables(eta);
    return objective.at(RowBatch.of(objective.model(), block, jets), jets);
  }
}
