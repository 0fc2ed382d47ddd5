package gkwjava.regression.average;

import gkwjava.model.Family;
import gkwjava.model.FitMethod;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.search.Specification;
import gkwjava.regression.smooth.Smooth;
import gkwjava.regression.target.Target;
import gkwjava.regression.target.Targets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One model that an average may hold: the beta mean, or the penalised gkw median.
 *
 * @param shape the parameter of the second part: "phi" for the beta mean, else "beta" or "alpha"
 * @param mirrored whether the family describes 1 - y
 * @param varying whether the second part has covariates
 * @param smooth whether it is a twin, which has each {@link Curve} of those parts
 */
public record Candidate(String shape, boolean mirrored, boolean varying, boolean smooth) {
  /** The candidate that has every part of the others. */
  static final Candidate WIDEST = new Candidate("beta", false, true, false);

  static final Candidate VARYING_BETA = new Candidate("phi", false, true, false);

  /** Returns the five with a second part of one kind. */
  static List<Candidate> five(boolean varying) {
    return List.of(
        new Candidate("phi", false, varying, false),
        new Candidate("beta", false, varying, false),
        new Candidate("alpha", false, varying, false),
        new Candidate("beta", true, varying, false),
        new Candidate("alpha", true, varying, false));
  }

  Candidate twin() {
    return new Candidate(shape, mirrored, varying, true);
  }

  /** Returns a name such as "beta", or "gkw(alpha) mirrored, varying, smooth". */
  public String name() {
    return (isBeta() ? "beta" : "gkw(" + shape + ")")
        + (mirrored ? " mirrored" : "")
        + (varying ? ", varying" : "")
        + (smooth ? ", smooth" : "");
  }

  public boolean isBeta() {
    return shape.equals("phi");
  }

  /** Returns its model, with the link, masses and rounding of a beta regression. */
  Model model(Model beta) {
    String link = beta.target().link().name();
    Target target =
        isBeta() ? beta.target() : Targets.quantile(Family.GKW, 0.5, link, shape, mirrored);
    return beta.with(target, FitMethod.PENALISED);
  }

  /**
   * Returns its model and smooths, given those of the beta regression with a varying second part.
   */
  Specification specification(Model beta, List<Smooth> smooths) {
    Model model = model(beta);
    int extra = model.interiorParts() - beta.interiorParts();
    return new Specification(model)
        .withSmooths(
            smooths.stream()
                .filter(each -> varying || each.part != 1)
                .map(
                    each ->
                        each.part < beta.interiorParts() ? each : each.inPart(each.part + extra))
                .toList());
  }

  /** Returns its rows, given those of the beta regression with a varying second part. */
  Rows rows(Model beta, Rows rows) {
    List<Rows.Part> all = new ArrayList<>(rows.parts());
    int extra = WIDEST.model(beta).interiorParts() - beta.interiorParts();
    all.addAll(beta.interiorParts(), Collections.nCopies(extra, Rows.Part.CONSTANT));
    List<Rows.Part> own = Arrays.stream(parts(beta)).mapToObj(all::get).toList();
    return new Rows(rows.count(), rows.lower(), rows.upper(), rows.weights(), own);
  }

  /** Returns which part of {@link #WIDEST} each of its parts is like. The third is a constant. */
  int[] parts(Model beta) {
    Model widest = WIDEST.model(beta);
    return IntStream.range(0, widest.parts().size())
        .filter(k -> !(isBeta() && widest.isExtra(k)))
        .map(k -> k == 1 && !varying ? 2 : k)
        .toArray();
  }
}
