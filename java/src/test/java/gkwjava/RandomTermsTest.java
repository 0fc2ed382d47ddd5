package gkwjava;

import static gkwjava.Panels.BETA;
import static gkwjava.Refusals.refused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RandomTermsTest {
  private final Reference panel = Panels.named("slope", false);
  private final GkwRows fixed = Panels.fixedRows(panel);
  private final String[] groups = Panels.labels(panel, "a");
  private final double[][] z = Panels.design(panel);
  private final int n = groups.length;

  @Test
  void badTermsAreRefused() {
    GkwRows once = fixed.withRandomIntercept("a", groups);
    refused("3 labels of a for " + n, () -> fixed.withRandomIntercept("a", new String[3]));
    refused("already has a random intercept", () -> once.withRandomIntercept("a", groups));
    refused("has other labels", () -> once.withRandomTerm("a", new String[n], z));
    refused("has no columns", () -> fixed.withRandomTerm("a", groups, new double[n][0]));
    refused("21 random effects", () -> once.withRandomTerm("a", groups, new double[n][20]));
    refused("drop it", () -> BETA.fit(fixed.withRandomTerm("a", groups, new double[n][1])));
  }

  @Test
  void aBadRowIsNamed() {
    z[4][1] = Double.NaN;
    refused(
        "in row 4, column 1 of random term 0 of a is NaN",
        () -> BETA.fit(fixed.withRandomTerm("a", groups, z)));
    groups[7] = null;
    refused(
        "in row 7, the label of a is null", () -> BETA.fit(fixed.withRandomIntercept("a", groups)));
  }

  @Test
  void aWeightCountsRowsOfTheSameGroup() {
    double[] weights = IntStream.range(0, n).mapToDouble(i -> i % 3).toArray();
    int[] repeated =
        IntStream.range(0, n).flatMap(i -> IntStream.range(0, i % 3).map(k -> i)).toArray();
    double[] y = panel.numbers("y");
    double[][] x = Arrays.stream(repeated).mapToObj(i -> z[i]).toArray(double[][]::new);
    GkwRegression expected =
        BETA.fit(
            GkwRows.of(Arrays.stream(repeated).mapToDouble(i -> y[i]).toArray())
                .withDesign("mean", x)
                .withRandomTerm(
                    "a",
                    Arrays.stream(repeated).mapToObj(i -> groups[i]).toArray(String[]::new),
                    x));
    // Rows of weight 0 may hold anything, and make no level.
    groups[0] = null;
    groups[3] = "unused";
    z[6] = new double[] {Double.NaN, 0};
    GkwRegression found = BETA.fit(fixed.withRandomTerm("a", groups, z).withWeights(weights));
    assertEquals(expected.levels("a"), found.levels("a"));
    assertEquals(expected.logLikelihood(), found.logLikelihood(), 1e-7);
    assertArrayEquals(expected.effectCovariance("a"), found.effectCovariance("a"), 1e-5);
  }

  @Test
  void termsAreCopiedAndOutliveLaterChanges() {
    GkwRows rows =
        GkwRows.of(panel.numbers("y"))
            .withRandomTerm("a", groups, z)
            .withDesign("mean", z)
            .withOffset("mean", new double[n]);
    rows.withRandomIntercept("b", groups).withRandomIntercept("a", groups);
    Arrays.fill(groups, "one");
    z[0][1] = 100;
    GkwRegression fit = BETA.fit(rows);
    assertEquals(List.of("a"), fit.groupings());
    assertEquals(panel.numbers("loglik")[0], fit.logLikelihood(), 1e-5);
  }
}
