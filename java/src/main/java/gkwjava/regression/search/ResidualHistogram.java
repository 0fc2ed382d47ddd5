package gkwjava.regression.search;

import gkwjava.fit.RivalShapes;
import gkwjava.likelihood.Summary;
import gkwjava.math.Blocks;
import gkwjava.model.Parameters;
import gkwjava.regression.design.LinearPredictors;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Pass;
import gkwjava.regression.rows.RowCursor;
import gkwjava.regression.search.RegressionObjective.RegressionPoint;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A histogram of the rows' {@link RowPositions}. Moved to the distribution of a typical row, it is
 * one small sample with the shape of the regression's errors, on which starts are cheap to try.
 */
final class ResidualHistogram implements Pass.Total<ResidualHistogram> {
  private static final long serialVersionUID = 1;

  /** Bins this fine lose under 1% of the variance. */
  private static final int BINS_PER_UNIT = 4;

  /** Bins have doubled in width by a score of this size, and the outermost reach to infinity. */
  private static final int WIDENING = 24;

  private static final int MIDDLE = BINS_PER_UNIT * WIDENING;

  /**
   * Under a penalty of over this many times that of one sample, other shapes are sought only if the
   * current ones fit badly. Real data gave no better optimum otherwise.
   */
  private static final double FIRM_PENALTY = 1.5;

  /** They fit badly if the histogram's deviance is this many standard deviations above its mean. */
  private static final double WELL_FITTED = 1;

  /** A likelihood is computed for depths, -log x, between these. */
  private static final double LEAST_DEPTH = 1e-200;

  private static final double MOST_DEPTH = 700;

  private final double[] weights = new double[2 * MIDDLE + 1];

  /** The weighted sum of the scores in each bin. */
  private final double[] sums = new double[weights.length];

  /** The rows at the two ends of the histogram. */
  ExtremeRows extremes = ExtremeRows.EMPTY;

  private ResidualHistogram() {}

  /**
   * Returns starts at the other optima of the shapes that the residuals at a point suggest.
   *
   * @param margin how much log-likelihood they may lose on the histogram against the point's shapes
   */
  static List<double[]> rivalStarts(
      RegressionProblem problem, RegressionPoint point, double margin) {
    double[] coordinates = point.coordinates;
    Parameters typical = RegressionStarts.typicalRow(problem, coordinates);
    double penalty = problem.penalty * problem.scan.insideWeight;
    if (!typical.isProper()
        || (penalty > FIRM_PENALTY
            && point.residuals(problem).isWellFitted(typical, problem.scale))) {
      return List.of();
    }
    Summary sample = point.residuals(problem).asSample(typical, problem.scale);
    if (sample.nodeCount() < 2) {
      return List.of();
    }
    return RivalShapes.of(
            sample,
            problem.model.family(),
            problem.model.target().penalised(problem.slopes),
            penalty * problem.scale,
            typical,
            margin)
        .stream()
        .map(rival -> RegressionStarts.withTypicalRow(problem, coordinates, rival))
        .toList();
  }

  static Pass<ResidualHistogram> of(Model model, LinearPredictors predictors) {
    return (rows, from, to) -> {
      ResidualHistogram histogram = new ResidualHistogram();
      for (RowCursor block = new RowCursor(model.step(), rows, from, to, false); block.next(); ) {
        RowPositions positions = new RowPositions(model, predictors, rows, block);
        histogram.add(positions.scores, block);
        histogram.extremes = histogram.extremes.merge(ExtremeRows.of(positions, block));
      }
      return histogram;
    };
  }

  private void add(double[] scores, RowCursor block) {
    for (int i = 0; i < block.n; i++) {
      if (Double.isFinite(scores[i])) {
        int bin = (int) (MIDDLE * (1 + scores[i] / (WIDENING + Math.abs(scores[i]))));
        weights[bin] += block.weights[i];
        sums[bin] += block.weights[i] * scores[i];
      }
    }
  }

  @Override
  public ResidualHistogram merge(ResidualHistogram other) {
    ResidualHistogram both = new ResidualHistogram();
    Blocks.add(weights, other.weights, both.weights, weights.length);
    Blocks.add(sums, other.sums, both.sums, sums.length);
    both.extremes = extremes.merge(other.extremes);
    return both;
  }

  /** Compares each bin that has rows, together with the empty ones below it, with its share. */
  private boolean isWellFitted(Parameters typical, double scale) {
    int[] used = IntStream.range(0, weights.length).filter(k -> weights[k] > 0).toArray();
    double total = Blocks.sum(weights, weights.length);
    double deviance = 0;
    double below = 0;
    for (int k : used) {
      double place = (k + 1.0) / MIDDLE - 1;
      double edge = WIDENING * place / (1 - Math.abs(place));
      double upTo = k == used[used.length - 1] ? 1 : RowPositions.probabilityBelow(edge, typical);
      deviance += 2 * scale * weights[k] * Math.log(weights[k] / (total * (upTo - below)));
      below = upTo;
    }
    double freedom = Math.max(0, used.length - Parameters.COUNT);
    return deviance < freedom + WELL_FITTED * Math.sqrt(2 * freedom);
  }

  /** Returns one observation for each bin, at its mean score, with its weight times a scale. */
  private Summary asSample(Parameters typical, double scale) {
    double[] depths = new double[weights.length];
    Arrays.setAll(
        depths, k -> weights[k] > 0 ? RowPositions.depthAt(sums[k] / weights[k], typical) : 0);
    int[] used =
        IntStream.range(0, depths.length)
            .filter(k -> depths[k] > LEAST_DEPTH && depths[k] < MOST_DEPTH)
            .toArray();
    return Summary.ofDepths(
        Arrays.stream(used).mapToDouble(k -> depths[k]).toArray(),
        Arrays.stream(used).mapToDouble(k -> weights[k] * scale).toArray());
  }
}
