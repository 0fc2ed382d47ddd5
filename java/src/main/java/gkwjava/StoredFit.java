package gkwjava;

import gkwjava.fit.Fit;
import gkwjava.model.Family;
import java.util.Arrays;

/**
 * What a {@link GkwFit} knows. A new fit is read from its {@link StoredFields} just as an old one
 * is, so storing can lose nothing. Arrays are in the order of the family's parameters.
 */
final class StoredFit {
  static final String KIND = "fit";
  private static final int VERSION = 1;

  final Family family;
  final GkwFit.Method method;
  final GkwFit.Status status;
  final double[] estimates;

  /** These stay finite where a variance overflows, so the covariance cannot stand in for them. */
  final double[] standardErrors;

  final double[] covariance;
  final boolean[] onRidge;
  final double logLikelihood;
  final double degreesOfFreedom;
  final double penaltyStrength;
  final boolean cutOffBelow;
  final boolean cutOffAbove;

  StoredFit(byte[] bytes) {
    StoredFields in = new StoredFields(bytes, KIND, VERSION);
    family = Family.named(in.text("family"));
    int size = family.size();
    method = in.choice("method", GkwFit.Method.class);
    status = in.choice("status", GkwFit.Status.class);
    estimates = in.numbers("estimates", size);
    standardErrors = in.numbers("standardErrors", size);
    covariance = in.numbers("covariance", size * size);
    onRidge = in.flags("onRidge", size);
    logLikelihood = in.number("logLikelihood");
    degreesOfFreedom = in.number("degreesOfFreedom");
    penaltyStrength = in.has("penaltyStrength") ? in.number("penaltyStrength") : 1;
    cutOffBelow = in.flag("cutOffBelow");
    cutOffAbove = in.flag("cutOffAbove");
  }

  static byte[] write(Family family, GkwFit.Method method, Fit fit) {
    int[] free = family.indices();
    double[] covariance = new double[free.length * free.length];
    Arrays.setAll(covariance, k -> fit.covariance(free[k / free.length], free[k % free.length]));
    boolean[] onRidge = new boolean[free.length];
    for (int k = 0; k < free.length; k++) {
      onRidge[k] = fit.onRidge[free[k]];
    }
    return new StoredFields.Writer(KIND, VERSION)
        .text("family", family.label())
        .choice("method", method)
        .choice("status", GkwFit.Status.valueOf(fit.status.name()))
        .numbers("estimates", family.restrict(fit.parameters.toArray()))
        .numbers("standardErrors", Arrays.stream(free).mapToDouble(fit::standardError).toArray())
        .numbers("covariance", covariance)
        .flags("onRidge", onRidge)
        .numbers("logLikelihood", -fit.value)
        .numbers("degreesOfFreedom", fit.degreesOfFreedom)
        .numbers("penaltyStrength", fit.strength)
        .flags("cutOffBelow", fit.cutOff.below())
        .flags("cutOffAbove", fit.cutOff.above())
        .finish();
  }
}
