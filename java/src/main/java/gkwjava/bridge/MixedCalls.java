package gkwjava.bridge;

import gkwjava.regression.mixed.ConditionalEffects;
import gkwjava.regression.mixed.GroupEffects;
import gkwjava.regression.mixed.GroupedRows;
import gkwjava.regression.mixed.Grouping;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.search.LaplaceEstimate;
import gkwjava.regression.search.LaplaceProfile;
import gkwjava.regression.search.LaplaceSearch;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** R's calls on a regression that has random effects or REML, as R/reg-engine.R sends them. */
final class MixedCalls {
  private final Fields fields;
  private final Model model;
  private final GroupedRows data;

  MixedCalls(Fields fields, Model model, Rows rows, int threads) {
    this.fields = fields;
    this.model = model;
    AtomicInteger passes = new AtomicInteger();
    data =
        new GroupedRows(
            rows, groupings(""), threads, () -> Progress.report(passes.incrementAndGet()));
  }

  /** Returns whether a request integrates anything out. */
  static boolean applies(Fields fields) {
    return fields.flag("reml") || fields.integer("groupings") > 0;
  }

  private List<Grouping> groupings(String prefix) {
    return IntStream.rangeClosed(1, fields.integer(prefix + "groupings"))
        .mapToObj(t -> grouping(prefix, " " + t))
        .toList();
  }

  private Grouping grouping(String prefix, String suffix) {
    int[] level = wholes(prefix + "level" + suffix);
    int[] term = wholes(prefix + "term" + suffix);
    double[] all = fields.numbers(prefix + "columns" + suffix);
    double[][] columns = new double[term.length][];
    Arrays.setAll(columns, c -> Arrays.copyOfRange(all, c * level.length, (c + 1) * level.length));
    return new Grouping(
        fields.text(prefix + "name" + suffix),
        fields.integer(prefix + "levels" + suffix),
        level,
        columns,
        term);
  }

  private int[] wholes(String name) {
    return Arrays.stream(fields.numbers(name)).mapToInt(value -> (int) value).toArray();
  }

  private LaplaceSearch search() {
    return new LaplaceSearch(model, data, fields.flag("reml"));
  }

  Reply fit() {
    LaplaceSearch search = search();
    LaplaceEstimate found = search.fit(fields.numbers("start"));
    Fields.Writer reply = RegressionCalls.describe(found.fixed, search.dominatingRows(found));
    for (int t = 1; t <= found.effects.size(); t++) {
      GroupEffects effects = found.effects.get(t - 1);
      reply
          .put("factor " + t, effects.factor)
          .put("modes " + t, effects.modes)
          .put("conditional " + t, effects.conditional)
          .put("errors " + t, effects.errors);
    }
    return reply.toReply();
  }

  /**
   * Replies with both limits of each column asked for, where -1 is the first standard deviation.
   */
  Reply profile() {
    LaplaceProfile profile =
        search().profile(fields.numbers("coefficients"), fields.number("strength"));
    int[] columns = wholes("columns");
    double cutoff = fields.number("cutoff");
    double[] limits = new double[2 * columns.length];
    for (int k = 0; k < limits.length; k++) {
      int direction = k % 2 * 2 - 1;
      limits[k] =
          columns[k / 2] < 0
              ? profile.deviationLimit(direction, cutoff)
              : profile.limit(columns[k / 2], direction, cutoff);
    }
    return new Fields.Writer().put("limits", limits).toReply();
  }

  Reply effects() {
    int count = data.groupings().size();
    List<double[]> factors =
        IntStream.rangeClosed(1, count).mapToObj(t -> fields.numbers("factor " + t)).toList();
    ConditionalEffects effects = ConditionalEffects.of(model, data, factors);
    List<double[][]> byColumn =
        IntStream.range(0, data.rows().parts().get(0).design().size())
            .mapToObj(column -> effects.sensitivity(column, factors))
            .toList();
    Fields.Writer reply =
        new Fields.Writer().put("variance", effects.variances(groupings("new "), factors));
    for (int t = 0; t < count; t++) {
      int grouping = t;
      reply.put(
          "sensitivity " + (t + 1),
          byColumn.stream().flatMapToDouble(changes -> Arrays.stream(changes[grouping])).toArray());
    }
    return reply.toReply();
  }
}
