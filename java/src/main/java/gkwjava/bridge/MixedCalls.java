package gkwjava.bridge;

import gkwjava.regression.mixed.ConditionalEffects;
import gkwjava.regression.mixed.GroupEffects;
import gkwjava.regression.mixed.GroupedRows;
import gkwjava.regression.mixed.Grouping;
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

  static void describe(List<GroupEffects> groupings, Fields.Writer reply) {
    for (int t = 1; t <= groupings.size(); t++) {
      GroupEffects effects = groupings.get(t - 1);
      reply
          .put("factor " + t, effects.factor)
          .put("modes " + t, effects.modes)
          .put("conditional " + t, effects.conditional)
          .put("errors " + t, effects.errors);
    }
  }

  static Reply effects(Fields fields, Model model, GroupedRows data) {
    int count = data.groupings().size();
    List<double[]> factors =
        IntStream.rangeClosed(1, count).mapToObj(t -> fields.numbers("factor " + t)).toList();
    ConditionalEffects effects = ConditionalEffects.of(model, data, factors);
    List<double[][]> byColumn =
        IntStream.range(0, data.rows().parts().get(0).design().size())
            .mapToObj(column -> effects.sensitivity(column, factors))
            .toList();
    Fields.Writer reply =
        new Fields.Writer().put("variance", effects.variances(groupings(fields, "new "), factors));
    for (int t = 0; t < count; t++) {
      int grouping = t;
      reply.put(
          "sensitivity " + (t + 1),
          byColumn.stream().flatMapToDouble(changes -> Arrays.stream(changes[grouping])).toArray());
    }
    return reply.toReply();
  }
}
