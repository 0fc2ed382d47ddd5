package gkwjava;

import static gkwjava.Refusals.refused;
import static gkwjava.SmallData.N;
import static gkwjava.SmallData.X;
import static gkwjava.SmallData.Y;
import static gkwjava.SmallData.designWith;
import static gkwjava.SmallData.rows;
import static gkwjava.SmallData.with;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class CheckedSourceTest {
  private static final GkwModel MODEL = GkwModel.quantile("kw", 0.5);
  private static final GkwRows ALL = rows(MODEL);

  /** Fits to a source that gives other rows in its third pass alone. */
  private static void fitWithOnePassOf(GkwRows other) {
    AtomicInteger passes = new AtomicInteger();
    MODEL.fit(task -> task.apply(passes.incrementAndGet() == 3 ? other : ALL));
  }

  @Test
  void anyChangeOfTheRowsIsRefused() {
    refused("there were 200 rows, and then 199", () -> fitWithOnePassOf(rows(MODEL, 1, N)));
    refused("there were 200 rows, and then 0", () -> fitWithOnePassOf(rows(MODEL, 0, 0)));
    refused("[quantile 2, beta 1], and then [quantile 1,", () -> fitWithOnePassOf(GkwRows.of(Y)));
    double[] ones = new double[N];
    Arrays.fill(ones, 1);
    for (GkwRows other :
        List.of(
            GkwRows.of(with(Y, 7, Math.nextUp(Y[7]))).withDesign("quantile", X),
            GkwRows.of(with(with(Y, 7, Y[8]), 8, Y[7])).withDesign("quantile", X),
            GkwRows.ofIntervals(Y, with(Y, 7, 1)).withDesign("quantile", X),
            ALL.withDesign("quantile", designWith(7, 1, -X[7][1])),
            ALL.withWeights(with(ones, 7, 2)),
            ALL.withOffset("beta", with(new double[N], 7, 1)))) {
      refused("changed between passes: some of the 200 rows", () -> fitWithOnePassOf(other));
    }
  }

  @Test
  void theSameRowsMayComeInAnyOrderAndAnyBlocks() {
    Random random = new Random(1);
    GkwRegression fit =
        MODEL.fit(
            task -> {
              int cut = random.nextInt(N);
              return task.apply(rows(MODEL, cut, N)).merge(task.apply(rows(MODEL, 0, cut)));
            });
    assertArrayEquals(MODEL.fit(ALL).coefficients(), fit.coefficients(), 1e-8);
  }

  @Test
  void sumsThatAnswerAnotherQuestionAreRefused() {
    List<GkwSums> earlier = new ArrayList<>();
    refused(
        "sums of another task",
        () ->
            MODEL.fit(
                task -> {
                  earlier.add(task.apply(ALL));
                  return earlier.get(Math.min(1, earlier.size() - 1));
                }));
    GkwSums atZero = MODEL.negativeLogLikelihood(ALL, new double[3]);
    refused("sums of another task", () -> MODEL.fit(task -> atZero));
    refused("source returns must not be null", () -> MODEL.fit(task -> null));
    refused("there are no rows", () -> MODEL.fit(task -> GkwSums.empty()));
    refused(
        "different coefficients",
        () -> atZero.merge(MODEL.negativeLogLikelihood(ALL, new double[] {0, 0, 1})));
    refused(
        "one has [quantile 2, beta 1], another [quantile 1, beta 1]",
        () -> MODEL.fit(task -> task.apply(ALL).merge(task.apply(GkwRows.of(Y)))));
  }

  @Test
  void aPartHasACovariateInEveryBlockOrInNone() {
    GkwRows one = rows(MODEL, 0, 1);
    GkwRows covariate = one.withDesign("beta", new double[][] {{0.4}});
    refused(
        "one has a covariate for beta, another an intercept alone",
        () -> MODEL.fit(task -> task.apply(ALL).merge(task.apply(covariate))));
    GkwRows intercept = one.withDesign("beta", new double[][] {{1}});
    assertArrayEquals(
        MODEL.fit(ALL).coefficients(),
        MODEL
            .fit(task -> task.apply(intercept).merge(task.apply(rows(MODEL, 1, N))))
            .coefficients(),
        1e-8);
  }
}
