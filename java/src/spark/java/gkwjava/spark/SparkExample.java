package gkwjava.spark;

import gkwjava.GkwSample;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Summarises a column where its partitions are, so that only summaries reach the driver. */
final class SparkExample {
  private SparkExample() {}

  static GkwSample summarise(Dataset<Row> table, String column) {
    return table
        .select(column)
        .toJavaRDD()
        .mapPartitions(rows -> List.of(ofPartition(rows)).iterator())
        .treeAggregate(GkwSample.empty(), GkwSample::merge, GkwSample::merge);
  }

  private static GkwSample ofPartition(Iterator<Row> rows) {
    GkwSample sample = GkwSample.empty();
    double[] batch = new double[1 << 18];
    while (rows.hasNext()) {
      int n = 0;
      while (n < batch.length && rows.hasNext()) {
        batch[n++] = rows.next().getDouble(0);
      }
      sample = sample.merge(GkwSample.of(Arrays.copyOf(batch, n)));
    }
    return sample;
  }
}
