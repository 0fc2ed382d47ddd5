package gkwjava.regression.search;

import gkwjava.math.Blocks;
import gkwjava.regression.design.FarRows;
import gkwjava.regression.response.Derivatives;
import gkwjava.regression.response.RowObjective;
import gkwjava.regression.rows.Pass;
import gkwjava.regression.search.RegressionObjective.RegressionPoint;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * The far rows that have pulled a fit away from where all the others would put it.
 *
 * @param count how many there are
 * @param strongest the first few, by how much each gains from the pull
 */
public record DominatingRows(long count, List<Pull> strongest)
    implements Pass.Total<DominatingRows> {
  public static final DominatingRows NONE = new DominatingRows(0, List.of());

  /** As many rows as a message can name. */
  private static final int NAMED = 5;

  /**
   * A row pulls if the estimate gives it this much more log-likelihood than the others' fit does.
   */
  private static final double LEAST_GAIN = 5;

  /**
   * One row.
   *
   * @param position its index in its own block of rows
   * @param gain the log-likelihood that it gains from the pull
   */
  public record Pull(int position, double gain) implements Serializable {}

  static DominatingRows of(RegressionProblem problem, LeverageStart others, double[] estimate) {
    // Like the other rows' own fit, this takes the spread from residuals about any effects' modes.
    RegressionPoint point = new RegressionObjective(problem).from(estimate);
    if (!others.hasConverged() || !others.disagrees(problem, point)) {
      return NONE;
    }
    RowObjective likelihood = new RowObjective(problem.model, problem.slopes, 0);
    return problem.source.sum(
        pulls(
            others.far,
            Derivatives.at(likelihood, problem.predictors(point.coordinates)),
            Derivatives.at(likelihood, problem.predictors(others.coordinates(problem, point))),
            problem.scale));
  }

  private static Pass<DominatingRows> pulls(
      FarRows far, Pass<Derivatives> atEstimate, Pass<Derivatives> atOthers, double scale) {
    return (rows, from, to) -> {
      DominatingRows found = NONE;
      for (int done = 0; done < to - from; done += Blocks.SIZE) {
        boolean[] isFar = far.among(rows, from + done, Math.min(Blocks.SIZE, to - from - done));
        for (int i = 0, row = from + done; i < isFar.length; i++, row++) {
          if (isFar[i]) {
            double gain =
                atOthers.over(rows, row, row + 1).value()
                    - atEstimate.over(rows, row, row + 1).value();
            if (scale * gain > LEAST_GAIN) {
              found = found.merge(new DominatingRows(1, List.of(new Pull(row, gain))));
            }
          }
        }
      }
      return found;
    };
  }

  @Override
  public DominatingRows merge(DominatingRows other) {
    return new DominatingRows(
        count + other.count,
        Stream.concat(strongest.stream(), other.strongest.stream())
            .sorted(Comparator.comparingDouble(Pull::gain).reversed())
            .limit(NAMED)
            .toList());
  }
}
