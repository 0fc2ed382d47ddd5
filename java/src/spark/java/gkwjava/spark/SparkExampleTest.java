package gkwjava.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gkwjava.GkwFit;
import gkwjava.GkwModel;
import gkwjava.GkwRegression;
import gkwjava.GkwRows;
import gkwjava.GkwSample;
import gkwjava.GkwSpline;
import gkwjava.GkwSums;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@ValueSource(strings = {"JavaSerializer", "KryoSerializer"})
class SparkExampleTest {
  /** What docs/java.md says to register, where Kryo demands it. */
  private static final String CLASSES =
      "gkwjava.GkwSample,gkwjava.GkwFit,gkwjava.GkwModel,gkwjava.GkwRegression,gkwjava.GkwSums,"
          + "gkwjava.GkwRows,java.util.HashMap,[[D";

  private static final GkwModel MODEL = GkwModel.quantile("ekw", 0.5);

  private static SparkSession spark;
  private static JavaSparkContext context;

  @Parameter String serialiser;

  @BeforeParameterizedClassInvocation
  static void start(String serialiser) {
    spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.serializer", "org.apache.spark.serializer." + serialiser)
            .config("spark.kryo.registrationRequired", true)
            .config("spark.kryo.classesToRegister", CLASSES)
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.log.level", "ERROR")
            .getOrCreate();
    context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    assertEquals(serialiser, SparkEnv.get().serializer().getClass().getSimpleName());
  }

  @AfterParameterizedClassInvocation
  static void stop() {
    spark.stop();
  }

  private static Dataset<Row> table(int n) {
    return spark
        .range(0, n, 1, 7)
        .selectExpr("id / " + n + "D as dose", "randn(1) as age", "randn(2) as noise")
        .selectExpr("1 / (1 + exp(1 - 2 * dose + 0.3 * age + noise)) as y", "dose", "age");
  }

  @Test
  void aColumnAggregatesAcrossPartitions() {
    int n = 1_000_000;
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
  }

  @Test
  void aRegressionOnPartitionsEqualsTheLocalFit() {
    Dataset<Row> table = table(200_000);
    GkwRegression spread = SparkRegression.fit(MODEL, table, "y", "dose", "age");
    GkwRegression local = MODEL.fit(SparkRegression.toRows(MODEL, table.collectAsList()));
    assertEquals(GkwFit.Status.CONVERGED, spread.status());
    assertEquals(local.logLikelihood(), spread.logLikelihood(), 1e-6);
    assertArrayEquals(local.coefficients(), spread.coefficients(), 1e-8);
    assertArrayEquals(local.standardErrors(), spread.standardErrors(), 1e-10);
  }

  @Test
  void aCurveOnPartitionsEqualsTheLocalFit() throws Exception {
    GkwSpline curve = GkwSpline.ofKnots(new double[] {0, 0.2, 0.4, 0.6, 0.8, 1});
    Dataset<Row> table =
        table(20_000).selectExpr("1 / (1 + exp(sin(5 * dose) + age)) as y", "dose");
    Function<List<Row>, GkwRows> toRows =
        rows -> {
          double[] dose = rows.stream().mapToDouble(row -> row.getDouble(1)).toArray();
          return GkwRows.of(rows.stream().mapToDouble(row -> row.getDouble(0)).toArray())
              .withDesign("quantile", curve.design(dose));
        };
    GkwModel model = MODEL.withSmooth("quantile", 1, curve.penalty());
    JavaRDD<GkwRows> blocks = table.toJavaRDD().glom().map(toRows).cache();
    GkwRegression spread = model.fit(task -> blocks.map(task::apply).reduce(GkwSums::merge));
    GkwRegression local = model.fit(toRows.call(table.collectAsList()));
    assertEquals(GkwFit.Status.CONVERGED, spread.status());
    assertArrayEquals(local.coefficients(), spread.coefficients(), 1e-5);
  }

  /** In local mode a broadcast is not copied, so the fit first comes back from an executor. */
  @Test
  void aFitMadeOnAnExecutorScoresRowsOnTheOthers() {
    Dataset<Row> table = table(2000);
    GkwRows rows = SparkRegression.toRows(MODEL, table.collectAsList());
    GkwRegression fit =
        context.parallelize(List.of(rows), 1).repartition(2).map(MODEL::fit).first();
    List<Double> scores =
        SparkScoring.quantiles(context.broadcast(fit), table.select("dose", "age"), 0.9).collect();
    assertArrayEquals(
        MODEL.fit(rows).predict(rows).quantile(0.9),
        scores.stream().mapToDouble(Double::doubleValue).toArray(),
        1e-14);
  }

  @Test
  void aFitToASampleTravelsBothWays() {
    GkwSample sample = GkwSample.of(new double[] {0.1, 0.3, 0.4, 0.8});
    GkwFit fit = context.parallelize(List.of(sample), 1).map(s -> GkwFit.of("kw", s)).first();
    double[] half = {0.5};
    assertArrayEquals(
        GkwFit.of("kw", sample).quantile(half, true, false),
        context.parallelize(List.of(half), 1).map(p -> fit.quantile(p, true, false)).first());
  }

  @Test
  void rowsThatAreDrawnAgainInEachPassAreRefused() {
    JavaRDD<GkwRows> blocks =
        context
            .parallelize(List.of(1, 2), 2)
            .map(k -> GkwRows.of(new double[] {0.1, 0.9, 0.2 + Math.random() / 2}));
    GkwSums.Source source = task -> blocks.map(task::apply).reduce(GkwSums::merge);
    String message =
        assertThrows(IllegalArgumentException.class, () -> MODEL.fit(source)).getMessage();
    assertTrue(message.contains("changed between passes"), message);
  }
}
