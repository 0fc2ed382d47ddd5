package gkwjava.bridge;

import gkwjava.math.Workers;
import gkwjava.model.Family;
import gkwjava.model.FitMethod;
import gkwjava.regression.mixed.GroupedRows;
import gkwjava.regression.response.Model;
import gkwjava.regression.response.RowScores;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.search.CoefficientProfile;
import gkwjava.regression.search.DominatingRows;
import gkwjava.regression.search.Estimate;
import gkwjava.regression.search.Optimum;
import gkwjava.regression.search.Regression;
import gkwjava.regression.search.Specification;
import gkwjava.regression.target.Target;
import gkwjava.regression.target.Targets;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;

/**
 * R's calls on a regression. Each has a model and a {@link RowTable}, as R/reg-engine.R sends them.
 */
final class RegressionCalls {
  private enum Task {
    FIT,
    AVERAGE,
    BENDS,
    PROFILE,
    PREDICT,
    SCORES,
    EFFECTS,
    HEAP
  }

  private enum Kind {
    QUANTILE,
    MEAN,
    PARAMETERS
  }

  private final Fields fields;
  private final Model model;
  private final int threads;

  private RegressionCalls(Fields fields) {
    this.fields = fields;
    model = model(fields);
    threads = threads(fields);
  }

  static Model model(Fields fields) {
    Family family = Family.named(fields.text("family"));
    String link = fields.text("link");
    Target target =
        switch (fields.choice("target", Kind.class)) {
          case QUANTILE ->
              Targets.quantile(
                  family,
                  fields.number("tau"),
                  link,
                  fields.text("shape"),
                  fields.flag("mirrored"));
          case MEAN -> Targets.mean(link);
          case PARAMETERS -> Targets.parameters(family);
        };
    return new Model(
        target,
        fields.flag("penalised") ? FitMethod.PENALISED : FitMethod.ML,
        fields.flag("zero"),
        fields.flag("one"),
        fields.flag("ordered"),
        fields.number("step"));
  }

  private static int threads(Fields fields) {
    return fields.integer("threads") > 0 ? fields.integer("threads") : Workers.defaultThreads();
  }

  static Reply answer(Request request) {
    Fields fields = new Fields(request);
    try {
      return switch (fields.choice("task", Task.class)) {
        case FIT -> withRows(fields, request, RegressionCalls::fit);
        case AVERAGE -> withRows(fields, request, RegressionCalls::average);
        case BENDS -> AverageCalls.bends(fields);
        case PROFILE -> withRows(fields, request, RegressionCalls::profile);
        case EFFECTS -> withRows(fields, request, RegressionCalls::effects);
        case SCORES -> withRows(fields, request, RegressionCalls::scores);
        case HEAP -> MixedCalls.heap(fields);
        case PREDICT -> PredictionCalls.answer(fields, threads(fields));
      };
    } catch (IOException | UncheckedIOException e) {
      throw new IllegalArgumentException(
          "Java could not read the rows' temporary file: " + e.getMessage(), e);
    }
  }

  private static Reply withRows(
      Fields fields, Request request, BiFunction<RegressionCalls, Rows, Reply> task)
      throws IOException {
    RegressionCalls call = new RegressionCalls(fields);
    try (RowTable table = new RowTable(fields, request.body)) {
      return task.apply(call, table.rows(call.model.parts().size()));
    }
  }

  /** Returns the rows with their groupings, reporting each pass over them as progress. */
  private GroupedRows grouped(Rows rows) {
    AtomicInteger passes = new AtomicInteger();
    return new GroupedRows(
        rows,
        MixedCalls.groupings(fields, ""),
        threads,
        () -> Progress.report(passes.incrementAndGet()));
  }

  private Regression regression(Rows rows) {
    return Regression.of(
        new Specification(
            model, fields.flag("reml"), fields.integer("nodes"), SmoothFields.read(fields)),
        grouped(rows));
  }

  private Reply effects(Rows rows) {
    return MixedCalls.effects(fields, model, grouped(rows));
  }

  /**
   * Replies with both limits of each column asked for, where -1 is the first standard deviation.
   */
  private Reply profile(Rows rows) {
    CoefficientProfile<?> profile =
        regression(rows).profile(fields.numbers("coefficients"), fields.number("strength"));
    double[] columns = fields.numbers("columns");
    double cutoff = fields.number("cutoff");
    double[] limits = new double[2 * columns.length];
    for (int k = 0; k < limits.length; k++) {
      int direction = k % 2 * 2 - 1;
      limits[k] =
          columns[k / 2] < 0
              ? profile.deviationLimit(direction, cutoff)
              : profile.limit(Request.whole(columns[k / 2]), direction, cutoff);
    }
    return new Fields.Writer().put("limits", limits).toReply();
  }

  private Reply fit(Rows rows) {
    Regression regression = regression(rows).fixing(fields.numbers("held"));
    double[] start = fields.numbers("start");
    Optimum<?> found = fields.flag("search") ? regression.fit(start) : regression.follow(start, 1);
    Fields.Writer reply = describe(found.estimate(), found.dominatingRows());
    if (fields.flag("check")) {
      reply.put(
          "misfits",
          found.estimate().misfits().stream()
              .flatMapToDouble(misfit -> Arrays.stream(misfit.toArray()))
              .toArray());
    }
    return reply.toReply();
  }

  static Fields.Writer describe(Estimate found, DominatingRows far) {
    Fields.Writer reply = new Fields.Writer();
    MixedCalls.describe(found.effects, reply);
    SmoothFields.describe(found.smooths, reply);
    return reply
        .put("dominating_count", (double) far.count())
        .put(
            "dominating_rows",
            far.strongest().stream().mapToDouble(row -> row.position() + 1).toArray())
        .put("coefficients", found.coefficients)
        .put("root", Arrays.stream(found.root).flatMapToDouble(Arrays::stream).toArray())
        .put("undetermined", found.undetermined)
        .put("loglik", found.logLikelihood)
        .put("objective", found.objective)
        .put("df", found.degreesOfFreedom)
        .put("penalty", found.penalty)
        .put("strength", found.strength)
        .put("slopes", found.slopes)
        .put("status", found.status)
        .put("nodes", found.integration.nodes())
        .put("laplace_miss", found.integration.miss())
        .put("poor_laplace", found.integration.isPoor() ? 1 : 0)
        .put("cut_off", found.cutOff ? 1 : 0);
  }

  private Reply average(Rows rows) {
    return AverageCalls.fit(fields, model, rows, threads);
  }

  private Reply scores(Rows rows) {
    RowScores scores =
        new RowScores(
            model, rows, new double[0], fields.integer("slopes"), fields.number("strength"));
    return new Fields.Writer()
        .put("loglik", scores.logLikelihood)
        .put("gradient", scores.gradient)
        .toReply();
  }
}
