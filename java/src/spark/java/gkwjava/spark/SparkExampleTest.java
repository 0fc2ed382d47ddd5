package gkwjava.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import gkwjava.GkwFit;
import gkwjava.GkwSample;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

class SparkExampleTest {
  @Test
  void aColumnAggregatesAcrossPartitions() {
    int n = 1_000_000;
    SparkSession spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.log.level", "ERROR")
            .getOrCreate();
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
}
