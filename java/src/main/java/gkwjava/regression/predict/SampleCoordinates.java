package gkwjava.regression.predict;

import gkwjava.model.Family;
import gkwjava.model.Parameters;
import gkwjava.regression.design.StreamingQr;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.target.Target;
import gkwjava.regression.target.Targets;
import java.util.Arrays;
import java.util.Collections;

/**
 * A fit to one sample, as the regression with no covariate. The valley between the logs of the
 * parameters is curved, so a normal error in those would soon leave it.
 */
public final class SampleCoordinates {
  private SampleCoordinates() {}

  /**
   * Returns a member in those coordinates, or as it is if they cannot serve.
   *
   * @param member one with a constant part for each of its family's log units
   * @param fixed the parameters that were fixed, which stay so only if they are coordinates
   */
  public static Member of(Member member, int[] fixed) {
    FittedModel fit = member.fit().withUndeterminedHeld();
    double[][] units = new RowPredictors(member, 0, 1).eta;
    Target to = target(fit, units);
    if (!Arrays.stream(fixed).allMatch(k -> Arrays.stream(to.units()).anyMatch(u -> u == k))) {
      return member;
    }
    CoordinateChange change = new CoordinateChange(fit.model(), units, to);
    double[][] root =
        Arrays.stream(fit.root()).map(column -> change.moved(0, column)).toArray(double[][]::new);
    if (!Arrays.stream(root).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
      return member;
    }
    double[] predictors = Arrays.stream(change.eta).mapToDouble(part -> part[0]).toArray();
    Rows rows = member.rows();
    return Member.of(
        new FittedModel(change.model, predictors, root, new boolean[predictors.length]),
        new Rows(
            rows.count(),
            rows.lower(),
            rows.upper(),
            rows.weights(),
            Collections.nCopies(predictors.length, Rows.Part.CONSTANT)),
        member.weight());
  }

  private static Target target(FittedModel fit, double[][] units) {
    Family family = fit.model().family();
    if (family == Family.BETA_) {
      return Targets.mean("logit");
    }
    double[] ofBeta = fit.rootRow(1);
    boolean skewed =
        family.indices()[1] == Parameters.BETA
            && SmallResponseCoordinates.isSkewed(
                units[1][0], StreamingQr.norm(ofBeta, ofBeta.length));
    return Targets.quantile(family, 0.5, "logit", skewed ? "alpha" : "beta");
  }
}
