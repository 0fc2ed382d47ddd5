package gkwjava.spark;

import gkwjava.GkwRegression;
import gkwjava.GkwRows;
import java.util.Arrays;
import java.util.Iterator;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Scores rows where they are. The fit travels once to each executor. */
final class SparkScoring {
  private static final int BATCH = 1 << 14;

  private SparkScoring() {}

  /** Returns a quantile for each row of a table whose columns are the fit's covariates. */
  static JavaRDD<Double> quantiles(Broadcast<GkwRegression> fit, Dataset<Row> table, double p) {
    return table
        .toJavaRDD()
        .mapPartitions(
            rows ->
                Stream.generate(() -> nextBatch(rows))
                    .takeWhile(design -> design.length > 0)
                    .flatMap(design -> Arrays.stream(score(fit.value(), design, p)).boxed())
                    .iterator());
  }

  private static double[] score(GkwRegression fit, double[][] design, double p) {
    String part = fit.model().parts().get(0);
    return fit.predict(GkwRows.ofCount(design.length).withDesign(part, design)).quantile(p);
  }

  /** Returns the design of the next rows: an intercept, then their columns. */
  private static double[][] nextBatch(Iterator<Row> rows) {
    double[][] design = new double[BATCH][];
    int n = 0;
    for (; n < BATCH && rows.hasNext(); n++) {
      Row row = rows.next();
      design[n] = new double[1 + row.size()];
      Arrays.setAll(design[n], j -> j == 0 ? 1 : row.getDouble(j - 1));
    }
    return Arrays.copyOf(design, n);
  }
}
