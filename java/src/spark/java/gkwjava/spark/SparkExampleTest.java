package gkwjava.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import gkwjava.GkwFit;
import gkwjava.GkwModel;
import gkwjava.GkwRegression;
import gkwjava.GkwSample;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

class SparkExampleTest {
  @Test
  void aColumnAggregatesAcrossPartitions() {
    int n = 1_000_000;
    SparkSession spark = start();
    try {
      // Evenly spaced quantiles of the density 2 x, so each partition has its own range.
      GkwSample sample =
          SparkExample.summarise(
              spark.range(0, n, 1, 7).selectExpr("sqrt((id + 0.5D) / " + n + ") as x"), "x");
      double expected =
          -IntStream.range(0, n).mapToDouble(i -> Math.log(2 * Math.sqrt((i + 0.5) / n))).sum();
      double[] truth = {2, 1};
      assertEquals(n, sample.weight());
      assertEquals(expected, sample.negativeLogLikelihood("kw", truth).values()[0], 1e-12 * n);
      assertArrayEquals(truth, GkwFit.of("kw", sample).estimates(), 1e-4);
    } finally {
      spark.stop();
    }
  }

  @Test
  void aRegressionOnPartitionsEqualsTheLocalFit() {
    SparkSession spark = start();
    try {
      Dataset<Row> table =
          spark
              .range(0, 200_000, 1, 7)
              .selectExpr("id / 200000D as dose", "randn(1) as age", "randn(2) as noise")
              .selectExpr("1 / (1 + exp(1 - 2 * dose + 0.3 * age + noise)) as y", "dose", "age");
      GkwModel model = GkwModel.quantile("ekw", 0.5);
      GkwRegression spread = SparkRegression.fit(model, table, "y", "dose", "age");
      GkwRegression local = model.fit(SparkRegression.toRows(model, table.collectAsList()));
      assertEquals(GkwFit.Status.CONVERGED, spread.status());
      assertEquals(local.logLikelihood(), spread.logLikelihood(), 1e-6);
      assertArrayEquals(local.coefficients(), spread.coefficients(), 1e-8);
      assertArrayEquals(local.standardErrors(), spread.standardErrors(), 1e-10);
    } finally {
      spark.stop();
    }
  }

  private static SparkSession start() {
    return SparkSession.builder()
        .master("local[2]")
        .config("spark.ui.enabled", false)
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.log.level", "ERROR")
        .getOrCreate();
  }
}
