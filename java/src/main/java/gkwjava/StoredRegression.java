package gkwjava;

import gkwjava.regression.design.Layout;
import gkwjava.regression.response.Model;
import gkwjava.regression.search.Estimate;
import gkwjava.regression.search.Integration;
import gkwjava.regression.search.Misfit;
import gkwjava.regression.search.Specification;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What a {@link GkwRegression} knows; {@link Estimate} describes the fields. A new fit is read from
 * its {@link StoredFields} just as an old one is, so storing can lose nothing.
 */
final class StoredRegression {
  static final String KIND = "regression";
  private static final int VERSION = 2;

  final Model model;
  final Specification specification;
  final GkwFit.Status status;
  final double[] coefficients;
  final double[][] root;
  final boolean[] undetermined;
  final List<Layout> layouts;
  final double logLikelihood;
  final double degreesOfFreedom;
  final double penaltyStrength;
  final boolean cutOff;

  /** See {@link Integration#isPoor}. */
  final boolean poorLaplace;

  /** The degrees of freedom of t, which are infinite for the normal distribution. */
  final double testDegreesOfFreedom;

  final List<GkwSmooth> smooths;
  final List<GkwMisfit> misfits = new ArrayList<>();

  /** Each grouping, by its name. */
  final Map<String, StoredEffects> groupings = new LinkedHashMap<>();

  StoredRegression(byte[] bytes) {
    StoredFields in = new StoredFields(bytes, KIND, VERSION);
    specification = StoredModel.specification(in.object("model"));
    model = specification.model();
    status = in.choice("status", GkwFit.Status.class);
    layouts = readLayouts(in, model.parts().size());
    int size = layouts.stream().mapToInt(Layout::columns).sum();
    coefficients = in.numbers("coefficients", size);
    root = in.vectors("covarianceRoot", size);
    undetermined = in.flags("undetermined", size);
    logLikelihood = in.number("logLikelihood");
    degreesOfFreedom = in.number("degreesOfFreedom");
    penaltyStrength = in.has("penaltyStrength") ? in.number("penaltyStrength") : 1;
    cutOff = in.flag("cutOff");
    poorLaplace = in.has("poorLaplace") && in.flag("poorLaplace");
    testDegreesOfFreedom =
        specification.reml() ? in.number("testDegreesOfFreedom") : Double.POSITIVE_INFINITY;
    smooths =
        in.has("smooths") ? in.objects("smooths").stream().map(GkwSmooth::new).toList() : List.of();
    for (double[] m : in.has("misfits") ? in.vectors("misfits", Misfit.SIZE) : new double[0][]) {
      misfits.add(new GkwMisfit(model.parts().get((int) m[0]), m[1], m[2], m[3], m[4]));
    }
    if (in.has("groupings")) {
      in.objects("groupings").stream()
          .map(StoredEffects::new)
          .forEach(grouping -> groupings.put(grouping.effects.name, grouping));
    }
  }

  private static List<Layout> readLayouts(StoredFields in, int parts) {
    double[] columns = in.numbers("columns", parts);
    boolean[] interceptOnly = in.flags("interceptOnly", parts);
    boolean[] hasOffset = in.flags("hasOffset", parts);
    return IntStream.range(0, parts)
        .mapToObj(k -> new Layout((int) columns[k], interceptOnly[k], hasOffset[k]))
        .toList();
  }

  /** Writes a fit, given the {@link StoredEffects} of its groupings. */
  static byte[] write(Specification wanted, Estimate estimate, List<byte[]> groupings) {
    return unchecked(wanted, estimate, groupings)
        .vectors(
            "misfits", estimate.misfits().stream().map(Misfit::toArray).toArray(double[][]::new))
        .finish();
  }

  /** Writes all but the checks of fit, which the members of an average go without. */
  static StoredFields.Writer unchecked(
      Specification wanted, Estimate estimate, List<byte[]> groupings) {
    return new StoredFields.Writer(KIND, VERSION)
        .object("model", StoredModel.write(wanted.withNodes(estimate.integration.nodes())))
        .choice("status", GkwFit.Status.valueOf(estimate.status.name()))
        .numbers("columns", byPart(estimate, Layout::columns))
        .numbers("interceptOnly", byPart(estimate, layout -> layout.interceptOnly() ? 1 : 0))
        .numbers("hasOffset", byPart(estimate, layout -> layout.hasOffset() ? 1 : 0))
        .numbers("coefficients", estimate.coefficients)
        .vectors("covarianceRoot", estimate.root)
        .flags("undetermined", estimate.undetermined)
        .numbers("logLikelihood", estimate.logLikelihood)
        .numbers("degreesOfFreedom", estimate.degreesOfFreedom)
        .numbers("penaltyStrength", estimate.strength)
        .flags("cutOff", estimate.cutOff)
        .flags("poorLaplace", estimate.integration.isPoor())
        .numbers("testDegreesOfFreedom", estimate.testDegreesOfFreedom)
        .objects("groupings", groupings)
        .objects("smooths", estimate.smooths.stream().map(GkwSmooth::write).toList());
  }

  private static double[] byPart(Estimate estimate, ToDoubleFunction<Layout> property) {
    return estimate.layouts.stream().mapToDouble(property).toArray();
  }
}
