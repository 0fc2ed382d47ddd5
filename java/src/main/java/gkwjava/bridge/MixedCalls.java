package gkwjava.bridge;

import gkwjava.regression.mixed.ConditionalEffects;
import gkwjava.regression.mixed.GroupEffects;
import gkwjava.regression.mixed.GroupedRows;
import gkwjava.regression.mixed.Grouping;
import gkwjava.regression.mixed.Heap;
import gkwjava.regression.mixed.RowEffects.ModeErrors;
import gkwjava.regression.response.Model;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The fields of random effects, as R/reg-engine.R sends and reads them. */
final class MixedCalls {
  private MixedCalls() {}

  static List<Grouping> groupings(Fields fields, String prefix) {
    return IntStream.rangeClosed(1, fields.integer(prefix + "groupings"))
        .mapToObj(t -> grouping(fields, prefix, " " + t))
        .toList();
  }

  private static Grouping grouping(Fields fields, String prefix, String suffix) {
    int[] level = wholes(fields, prefix + "level" + suffix);
    int[] term = wholes(fields, prefix + "term" + suffix);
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

  private static int[] wholes(Fields fields, String name) {
    return Arrays.stream(fields.numbers(name)).mapToInt(value -> (int) value).toArray();
  }

  /** Replies with a heap that serves a model, from its sizes alone. */
  static Reply heap(Fields fields) {
    int[] widths = Arrays.stream(wholes(fields, "widths")).map(Math::abs).toArray();
    List<Heap.Size> sizes =
        IntStream.rangeClosed(1, fields.integer("groupings"))
            .mapToObj(
                t -> new Heap.Size(fields.integer("levels " + t), wholes(fields, "term " + t)))
            .toList();
    int integrated = fields.flag("reml") ? widths[0] : 0;
    Heap heap =
        new Heap(
            fields.integer("rows"), widths.length, Arrays.stream(widths).sum(), integrated, sizes);
    return new Fields.Writer().put("enough", (double) heap.enough()).toReply();
  }

  static void describe(List<GroupEffects> groupings, Fields.Writer reply) {
    for (int t = 1; t <= groupings.size(); t++) {
      GroupEffects effects = groupings.get(t - 1);
      reply
          .put("factor " + t, effects.factor)
          .put("modes " + t, effects.modes)
          .put("conditional " + t, effects.conditional)
          .put("errors " + t, effects.errors)
          .put("changes " + t, PredictionCalls.joined(effects.changes));
    }
  }

  /** Reads as much of each fitted grouping as a request has. */
  static List<GroupEffects> fitted(Fields fields, String prefix) {
    return IntStream.rangeClosed(1, fields.integer(prefix + "groupings"))
        .mapToObj(
            t -> {
              double[] factor = fields.optional(prefix + "factor " + t);
              double[] changes = fields.optional(prefix + "changes " + t);
              return new GroupEffects(
                  "",
                  factor,
                  fields.optional(prefix + "modes " + t),
                  fields.optional(prefix + "conditional " + t),
                  new double[0],
                  PredictionCalls.pieces(changes, changes.length / factor.length));
            })
        .toList();
  }

  /** Replies with the errors of the modes, for the rows of the groupings that are "new". */
  static Reply effects(Fields fields, Model model, GroupedRows data) {
    List<GroupEffects> fitted = fitted(fields, "new ");
    List<Grouping> rows = groupings(fields, "new ");
    ModeErrors errors =
        ConditionalEffects.of(model, data, fields.numbers("coefficients"), fitted)
            .errors(data, fitted, rows);
    double[] variances = new double[rows.get(0).level.length];
    errors.variances().read(0, variances.length, variances);
    Fields.Writer reply = new Fields.Writer().put("variances", variances);
    for (int t = 0; t < rows.size(); t++) {
      reply.put("slopes " + (t + 1), PredictionCalls.joined(errors.slopes().get(t)));
    }
    return reply.toReply();
  }
}
