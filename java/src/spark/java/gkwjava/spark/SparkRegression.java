package gkwjava.spark;

import gkwjava.GkwModel;
import gkwjava.GkwRegression;
import gkwjava.GkwRows;
import gkwjava.GkwSums;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Fits a regression where the rows are. Only a gradient and a Hessian travel at each step. */
final class SparkRegression {
  private static final int BLOCK = 1 << 14;

  private SparkRegression() {}

  /** Fits a response on an intercept and some covariates, all columns of doubles. */
  static GkwRegression fit(GkwModel model, Dataset<Row> table, String y, String... covariates) {
    JavaRDD<GkwRows> blocks =
        table.select(y, covariates).toJavaRDD().mapPartitions(rows -> blocks(model, rows)).cache();
    try {
      return model.fit(
          task ->
              blocks.treeAggregate(
                  GkwSums.empty(), (sum, block) -> sum.merge(task.apply(block)), GkwSums::merge));
    } finally {
      blocks.unpersist();
    }
  }

  private static Iterator<GkwRows> blocks(GkwModel model, Iterator<Row> rows) {
    List<GkwRows> blocks = new ArrayList<>();
    while (rows.hasNext()) {
      List<Row> batch = new ArrayList<>();
      while (batch.size() < BLOCK && rows.hasNext()) {
        batch.add(rows.next());
      }
      blocks.add(toRows(model, batch));
    }
    return blocks.iterator();
  }

  /** Takes the first column as the response, and puts the intercept in its place. */
  static GkwRows toRows(GkwModel model, List<Row> batch) {
    double[][] design = new double[batch.size()][batch.get(0).size()];
    for (int i = 0; i < design.length; i++) {
      Row row = batch.get(i);
      Arrays.setAll(design[i], j -> j == 0 ? 1 : row.getDouble(j));
    }
    return GkwRows.of(batch.stream().mapToDouble(row -> row.getDouble(0)).toArray())
        .withDesign(model.parts().get(0), design);
  }
}
