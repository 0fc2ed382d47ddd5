package gkwjava;

import static gkwjava.GkwRegression.Groups.KNOWN_OR_NEW;
import static gkwjava.GkwRegression.Groups.TYPICAL;
import static gkwjava.Refusals.refused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.numbers.gamma.Trigamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RowEffectsTest {
  private static final double X = 1.5;
  private static final GkwRegression SLOPE = Panels.fit(Panels.named("slope", false));
  private static final double TYPICAL_LINK = SLOPE.coefficients()[0] + X * SLOPE.coefficients()[1];

  private static double[][] design(int count) {
    double[][] x = new double[count][];
    Arrays.fill(x, new double[] {1, X});
    return x;
  }

  private static GkwRows fixed(int count) {
    return GkwRows.ofCount(count).withDesign("mean", design(count));
  }

  private static GkwRows rows(String... groups) {
    return fixed(groups.length).withRandomTerm("a", groups, design(groups.length));
  }

  /** Returns x'Vx for x = (1, X) and the first two rows and columns of a flattened matrix. */
  private static double variance(double[] v, int size) {
    return v[0] + 2 * X * v[1] + X * X * v[size + 1];
  }

  /** Returns the mean of a function of mu over a normal link, by the trapezoid rule. */
  private static double integral(double link, double variance, DoubleUnaryOperator f) {
    return IntStream.rangeClosed(-200, 200)
        .mapToDouble(k -> k * 0.04)
        .map(
            z ->
                f.applyAsDouble(1 / (1 + Math.exp(-link - Math.sqrt(variance) * z)))
                    * Math.exp(-z * z / 2)
                    * (0.04 / Math.sqrt(2 * Math.PI)))
        .sum();
  }

  @Test
  void aGroupIsTypicalOnlyOnRequest() {
    refused("lack the grouping a", () -> SLOPE.predict(fixed(1)));
    refused("lack the grouping a", () -> SLOPE.predict(fixed(1), KNOWN_OR_NEW));
    assertEquals(TYPICAL_LINK, SLOPE.predict(rows("é101"), TYPICAL).link()[0], 1e-14);
    GkwPrediction typical = SLOPE.predict(fixed(1), TYPICAL);
    assertEquals(1 / (1 + Math.exp(-TYPICAL_LINK)), typical.mean()[0], 1e-13);
    assertEquals(
        Math.sqrt(variance(SLOPE.covariance(), 3)), typical.standardErrors().link()[0], 1e-13);
  }

  @Test
  void aNewGroupIntegratesOverItsEffectsOnRequest() {
    GkwRows rows = rows("é102", "other", null);
    refused("in row 1, a has the new level \"other\"", () -> SLOPE.predict(rows));
    GkwPrediction found = SLOPE.predict(rows, KNOWN_OR_NEW);
    double[] modes = SLOPE.conditionalModes("a")[1];
    double known = TYPICAL_LINK + modes[0] + X * modes[1];
    assertArrayEquals(new double[] {known, TYPICAL_LINK, TYPICAL_LINK}, found.link(), 1e-14);
    assertEquals(1 / (1 + Math.exp(-TYPICAL_LINK)), found.response()[1], 1e-13);

    double variance = variance(SLOPE.effectCovariance("a"), 2);
    double mean = integral(TYPICAL_LINK, variance, mu -> mu);
    assertArrayEquals(new double[] {1 / (1 + Math.exp(-known)), mean, mean}, found.mean(), 1e-6);
    double phi = Math.exp(SLOPE.coefficients()[2]);
    assertEquals(
        integral(
            TYPICAL_LINK, variance, mu -> RegularizedBeta.value(0.35, mu * phi, phi - mu * phi)),
        found.probability(0.35)[1],
        1e-4);
  }

  @Test
  void oneGroupingMayBeKnownAndAnotherNew() {
    GkwRegression fit = Panels.fit(Panels.named("nested", false));
    GkwRows rows =
        fixed(1)
            .withRandomIntercept("a", new String[] {"é104"})
            .withRandomIntercept("b", new String[] {"other"});
    double link =
        fit.coefficients()[0] + X * fit.coefficients()[1] + fit.conditionalModes("a")[3][0];
    assertEquals(
        integral(link, fit.effectCovariance("b")[0], mu -> mu),
        fit.predict(rows, KNOWN_OR_NEW).mean()[0],
        1e-7);
  }

  static List<Reference> grouped() {
    return Panels.all().stream()
        .filter(panel -> !panel.cells().get("model").equals("none"))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("grouped")
  void aKnownGroupHasTheStandardErrorsOfGlmmTmb(Reference panel) {
    GkwRows rows = Panels.rows(panel);
    double[] found = Panels.fit(panel).predict(rows).withFittedRows(rows).standardErrors().link();
    // glmmTMB's search stops early, so its links are themselves no closer than this.
    assertArrayEquals(panel.numbers("link_errors"), found, 1e-4);
  }

  @Test
  void errorsOfAKnownGroupNeedTheFittedRows() {
    GkwPrediction known = SLOPE.predict(rows("other", "é101"), KNOWN_OR_NEW);
    refused(IllegalStateException.class, "withFittedRows", known::standardErrors);
    refused(IllegalStateException.class, "withFittedRows", known::withUncertainty);
    refused(IllegalStateException.class, "withFittedRows", () -> known.lowerLimits(0.9));
    Reference panel = Panels.named("slope", false);
    GkwRows fitted = Panels.rows(panel);
    double[] doubled = new double[panel.numbers("y").length];
    Arrays.fill(doubled, 2);
    refused(
        "not the rows that were fitted", () -> known.withFittedRows(fitted.withWeights(doubled)));
    refused("no response", () -> known.withFittedRows(rows("é101")));
    GkwPrediction given = known.withFittedRows(fitted);
    double error = given.standardErrors().link()[1];
    assertEquals(
        integral(known.link()[1], error * error, mu -> mu),
        given.withUncertainty().mean()[1],
        1e-6);
  }

  /** For the beta mean, the logit of y has digammas for its mean and trigammas for its variance. */
  @Test
  void theIntraclassCorrelationIsThatOfTheLogit() {
    double phi = Math.exp(SLOPE.coefficients()[2]);
    double random = variance(SLOPE.effectCovariance("a"), 2);
    DoubleUnaryOperator centre = mu -> Digamma.value(mu * phi) - Digamma.value(phi - mu * phi);
    double mean = integral(TYPICAL_LINK, random, centre);
    double between =
        integral(TYPICAL_LINK, random, mu -> Math.pow(centre.applyAsDouble(mu) - mean, 2));
    double within =
        integral(
            TYPICAL_LINK, random, mu -> Trigamma.value(mu * phi) + Trigamma.value(phi - mu * phi));
    GkwVariances found = SLOPE.variances(rows("é101", "other"));
    assertEquals(0, found.fixed());
    assertEquals(random, found.random(), 1e-14);
    assertEquals(between / (between + within), found.intraclassCorrelation(), 1e-6);
    assertEquals(found.intraclassCorrelation(), found.conditionalRSquared(), 1e-14);
    refused("no row", () -> SLOPE.variances(rows()));
  }

  @Test
  void aNewGroupNeedsNoFittedRows() {
    GkwPrediction unseen = SLOPE.predict(rows("other"), KNOWN_OR_NEW);
    // The delta method on glmmTMB's full covariance, with integrate() for the mean.
    assertEquals(0.0168138, unseen.standardErrors().mean()[0], 1e-6);
    assertArrayEquals(
        SLOPE.predict(fixed(1), TYPICAL).lowerLimits(0.9).response(),
        unseen.lowerLimits(0.9).response());
    double both = variance(SLOPE.effectCovariance("a"), 2) + variance(SLOPE.covariance(), 3);
    assertEquals(integral(TYPICAL_LINK, both, mu -> mu), unseen.withUncertainty().mean()[0], 1e-6);
  }

  @Test
  void aRowThatLacksItsGroupOrCovariateGetsNan() {
    double[] first = SLOPE.predict(rows("é101")).mean();
    assertArrayEquals(
        new double[] {first[0], Double.NaN}, SLOPE.predict(rows("é101", null)).mean());
    double[][] z = {{1, X}, {1, Double.NaN}, {1, Double.POSITIVE_INFINITY}};
    GkwRows rows = fixed(3).withRandomTerm("a", new String[] {"é101", "other", "é101"}, z);
    assertArrayEquals(
        new double[] {first[0], Double.NaN, Double.NaN},
        SLOPE.predict(rows, KNOWN_OR_NEW).mean(),
        1e-14);
    assertEquals(0, SLOPE.predict(rows()).mean().length);
  }

  @Test
  void termsMustBeThoseOfTheFit() {
    String[] one = {"é101"};
    double[][] slope = {{X}};
    refused(
        "no grouping b: it has [a]", () -> SLOPE.predict(rows(one).withRandomIntercept("b", one)));
    refused("no grouping b: it has [a]", () -> SLOPE.levels("b"));
    refused("a has 2 random terms", () -> SLOPE.predict(rows(one).withRandomIntercept("a", one)));
    refused(
        "term 0 of a has 1 columns", () -> SLOPE.predict(fixed(1).withRandomTerm("a", one, slope)));
    refused("lack the design", () -> SLOPE.predict(fixed(1).withRandomIntercept("a", one)));

    GkwRegression separate = Panels.fit(Panels.named("independent", false));
    GkwRows swapped = fixed(1).withRandomTerm("a", one, slope).withRandomIntercept("a", one);
    refused("term 0 of a is 1.5", () -> separate.predict(swapped));
    GkwRegression plain = Panels.fit(Panels.named("none", false));
    refused("no grouping a: it has []", () -> plain.predict(rows(one)));
  }
}
