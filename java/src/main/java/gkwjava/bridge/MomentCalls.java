package gkwjava.bridge;

import gkwjava.distribution.Columns;
import gkwjava.distribution.MomentColumns;
import gkwjava.math.Workers;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.util.Arrays;

/** R's calls for moments. */
final class MomentCalls {
  /** More than R sends at once, and few enough for the smallest heap. */
  private static final int MOST_ROWS = 1 << 16;

  private MomentCalls() {}

  /** Answers for one chunk, in which each parameter has one value or one for each row. */
  static Reply answer(Request request) {
    Fields fields = new Fields(request);
    double[][] values = new double[Parameters.COUNT][];
    Arrays.setAll(values, k -> fields.numbers(Parameters.name(k)));
    Columns columns =
        fields.flag("proper") ? Columns.proper(Family.GKW, values) : Columns.of(Family.GKW, values);
    int threads = fields.integer("threads");
    int rows = fields.integer("rows");
    if (rows < 0 || rows > MOST_ROWS) {
      throw new IllegalArgumentException("the request has " + rows + " rows for one chunk");
    }
    MomentColumns moments =
        MomentColumns.of(columns, rows, threads > 0 ? threads : Workers.defaultThreads());
    return new Fields.Writer()
        .put("mean", moments.mean)
        .put("variance", moments.variance)
        .put("skewness", moments.skewness)
        .put("kurtosis", moments.kurtosis)
        .put("invalid", moments.invalid)
        .put("inexact", moments.inexact)
        .toReply();
  }
}
