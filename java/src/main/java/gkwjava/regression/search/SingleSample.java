package gkwjava.regression.search;

import gkwjava.fit.Fitter;
import gkwjava.likelihood.Summary;
import gkwjava.likelihood.SummaryFormat;
import gkwjava.model.Parameters;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Pass;
import gkwjava.regression.rows.RowCursor;
import gkwjava.regression.rows.Rows;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The responses inside (0, 1) of a regression with no covariates, as one sample. Such a regression
 * is a fit to that sample, so it takes its optimum from the same search, and the two agree.
 */
final class SingleSample implements Pass.Total<SingleSample> {
  private static final long serialVersionUID = 1;

  /** So many responses are summarised at a time. */
  private static final int BATCH = 1 << 14;

  /** The summary in {@link SummaryFormat}; or null if a response is an interval. */
  private final double[] summary;

  private SingleSample(double[] summary) {
    this.summary = summary;
  }

  /** Returns the search of one sample, if the problem is one and has extra shapes. */
  static Optional<Fitter> fitter(RegressionProblem problem) {
    boolean constant =
        IntStream.range(0, problem.model.interiorParts())
            .allMatch(part -> problem.designs[part].isConstant());
    Model model = problem.model;
    if (!constant || problem.penalty == 0 || model.step() > 0 || model.target().isMirrored()) {
      return Optional.empty();
    }
    double[] summary = problem.source.sum(SingleSample::over).summary;
    return Optional.ofNullable(summary)
        .map(SummaryFormat::read)
        .filter(sample -> sample.nodeCount() > 1)
        .map(sample -> new Fitter(sample, Parameters.NONE, model.method(), Parameters.NONE, 1));
  }

  private static SingleSample over(Rows rows, int from, int to) {
    Summary total = Summary.EMPTY;
    for (long start = from; start < to; start += BATCH) {
      int end = (int) Math.min(to, start + BATCH);
      double[] x = new double[end - (int) start];
      double[] weights = new double[x.length];
      int count = 0;
      for (RowCursor block = new RowCursor(0, rows, (int) start, end, false); block.next(); ) {
        for (int i = 0; i < block.n; i++) {
          if (block.width[i] > 0) {
            return new SingleSample(null);
          }
          if (block.lower[i] > 0 && block.lower[i] < 1) {
            x[count] = block.lower[i];
            weights[count++] = block.weights[i];
          }
        }
      }
      total = total.merge(Summary.of(Arrays.copyOf(x, count), weights, 1));
    }
    return new SingleSample(SummaryFormat.write(total));
  }

  @Override
  public SingleSample merge(SingleSample other) {
    if (summary == null || other.summary == null) {
      return new SingleSample(null);
    }
    return new SingleSample(
        SummaryFormat.write(SummaryFormat.read(summary).merge(SummaryFormat.read(other.summary))));
  }
}
