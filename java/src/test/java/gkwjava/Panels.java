package gkwjava;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;

/** Small grouped data sets of R, with glmmTMB's beta fits, from tools/generate_glmmtmb_small.R. */
final class Panels {
  static final GkwModel BETA = GkwModel.mean("logit");

  private Panels() {}

  static List<Reference> all() {
    try {
      return Reference.read("glmmtmb-small.csv");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Reference named(String model, boolean reml) {
    return all().stream()
        .filter(panel -> panel.cells().get("model").equals(model) && isReml(panel) == reml)
        .findAny()
        .orElseThrow();
  }

  static boolean isReml(Reference panel) {
    return Boolean.parseBoolean(panel.cells().get("reml"));
  }

  /** Returns labels that sort as R's levels do. */
  static String[] labels(Reference panel, String grouping) {
    return Arrays.stream(panel.numbers(grouping))
        .mapToObj(level -> "é" + (100 + (int) level))
        .toArray(String[]::new);
  }

  /** Returns an intercept and the covariate. */
  static double[][] design(Reference panel) {
    return Arrays.stream(panel.numbers("x"))
        .mapToObj(x -> new double[] {1, x})
        .toArray(double[][]::new);
  }

  static double[][] slope(Reference panel) {
    return Arrays.stream(panel.numbers("x"))
        .mapToObj(x -> new double[] {x})
        .toArray(double[][]::new);
  }

  static GkwRows fixedRows(Reference panel) {
    return GkwRows.of(panel.numbers("y")).withDesign("mean", design(panel));
  }

  static GkwRows rows(Reference panel) {
    GkwRows rows = fixedRows(panel);
    String[] a = labels(panel, "a");
    return switch (panel.cells().get("model")) {
      case "none" -> rows;
      case "intercept" -> rows.withRandomIntercept("a", a);
      case "slope" -> rows.withRandomTerm("a", a, design(panel));
      case "independent" -> rows.withRandomIntercept("a", a).withRandomTerm("a", a, slope(panel));
      default -> rows.withRandomIntercept("b", labels(panel, "b")).withRandomIntercept("a", a);
    };
  }

  static GkwRegression fit(Reference panel) {
    return BETA.withReml(isReml(panel)).fit(rows(panel));
  }
}
