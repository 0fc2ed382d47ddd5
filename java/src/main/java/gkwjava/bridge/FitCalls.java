package gkwjava.bridge;

import static gkwjava.bridge.FitRequest.require;

import gkwjava.fit.Ends;
import gkwjava.fit.Fit;
import gkwjava.fit.Fitter;
import gkwjava.fit.ModerateStart;
import gkwjava.fit.ParameterProfile;
import gkwjava.fit.Scores;
import gkwjava.fit.Surface;
import gkwjava.likelihood.Evaluation;
import gkwjava.likelihood.Observations;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.util.Arrays;
import java.util.Collection;

/** R's calls about one-sample fits. The body is a summary, except that scores take observations. */
final class FitCalls {
  /** A grid of 4,096 by 4,096, which is finer than any plot. */
  private static final long MOST_CELLS = 1 << 24;

  private enum Task {
    SEARCH,
    ENDS,
    SCORES
  }

  private FitCalls() {}

  static Reply fit(Request raw) {
    FitRequest request = new FitRequest(raw);
    Fields.Writer out = new Fields.Writer();
    switch (request.fields.choice("task", Task.class)) {
      case SEARCH -> search(request, out);
      case ENDS -> putEnds(out, "", Ends.of(request.sample(), request.estimate()));
      case SCORES -> out.put("scores", scores(request, raw.body));
    }
    return out.toReply();
  }

  /** Fits the families, whose names are parted by spaces. Each one's fields start with its name. */
  private static void search(FitRequest request, Fields.Writer out) {
    Parameters start = request.point("start", true);
    Fitter fitter =
        new Fitter(request.sample(), request.fixed, request.method, start, request.threads);
    Arrays.stream(request.fields.text("families").split(" ", -1))
        .map(Family::named)
        .distinct()
        .forEach(family -> putFit(out, family, fitter.fit(family)));
  }

  private static void putFit(Fields.Writer out, Family family, Fit fit) {
    String prefix = family.label() + ".";
    int[] own = family.indices();
    out.put(prefix + "status", fit.status)
        .put(prefix + "loglik", -fit.value)
        .put(prefix + "penalty", fit.penalty)
        .put(prefix + "strength", fit.strength)
        .put(prefix + "df", fit.degreesOfFreedom)
        .put(prefix + "error", fit.relativeError)
        .put(prefix + "inexact", fit.relativeError > Evaluation.TOLERANCE ? 1 : 0)
        .put(prefix + "estimate", family.restrict(fit.parameters.toArray()))
        .put(prefix + "se", Arrays.stream(own).mapToDouble(fit::standardError).toArray())
        .put(
            prefix + "ridge", Arrays.stream(own).mapToDouble(i -> fit.onRidge[i] ? 1 : 0).toArray())
        .put(
            prefix + "root_rows",
            Arrays.stream(own)
                .mapToObj(i -> fit.root[i])
                .flatMapToDouble(Arrays::stream)
                .toArray());
    putEnds(out, prefix, fit.cutOff);
  }

  private static void putEnds(Fields.Writer out, String prefix, Ends ends) {
    out.put(prefix + "below", ends.below() ? 1 : 0).put(prefix + "above", ends.above() ? 1 : 0);
  }

  private static double[] scores(FitRequest request, double[] x) {
    require(Observations.firstInvalid(x) < 0, "body", "inside (0, 1)");
    return Scores.of(
        x,
        request.family(),
        request.estimate(),
        request.fixed,
        request.method,
        request.positive("strength"),
        request.positive("weight"));
  }

  /** Replies with the limits, the curve, and if asked and there is one, a stray value. */
  static Reply profile(Request raw) {
    FitRequest request = new FitRequest(raw);
    boolean strays = request.fields.flag("strays");
    ParameterProfile profile =
        new ParameterProfile(
            request.problem(),
            request.family(),
            request.estimate(),
            request.freeIndex("parameter"),
            request.positive("cutoff"),
            request.threads);
    Fields.Writer out =
        new Fields.Writer()
            .put("limits", profile.lower, profile.upper)
            .put("value", unbox(profile.deviance.keySet()))
            .put("deviance", unbox(profile.deviance.values()));
    if (strays) {
      profile
          .outside()
          .ifPresent(
              stray ->
                  out.put("stray_value", stray.value()).put("stray_deviance", stray.deviance()));
    }
    return out.toReply();
  }

  private static double[] unbox(Collection<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }

  static Reply surface(Request raw) {
    FitRequest request = new FitRequest(raw);
    require(
        request.freeIndex("first") != request.freeIndex("second"), "second", "another parameter");
    long cells =
        (long) request.fields.numbers("first_values").length
            * request.fields.numbers("second_values").length;
    require(cells <= MOST_CELLS, "grid", "of at most " + MOST_CELLS + " cells");
    double[] deviance =
        Surface.deviance(
            request.problem(),
            request.family(),
            request.estimate(),
            axis(request, "first"),
            axis(request, "second"),
            request.threads);
    return new Fields.Writer().put("deviance", deviance).toReply();
  }

  private static Surface.Axis axis(FitRequest request, String name) {
    int index = request.freeIndex(name);
    double[] values = request.fields.numbers(name + "_values");
    require(
        Arrays.stream(values).allMatch(v -> request.method.allows(index, v)),
        name + "_values",
        "in range");
    return new Surface.Axis(index, values);
  }

  static Reply start(Request raw) {
    FitRequest request = new FitRequest(raw);
    Family family = request.family();
    int finalists = (int) Math.ceil(request.positive("finalists"));
    Parameters start = ModerateStart.of(request.problem(), family, finalists, request.threads);
    return new Fields.Writer().put("start", family.restrict(start.toArray())).toReply();
  }
}
