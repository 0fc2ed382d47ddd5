package gkwjava;

import gkwjava.regression.design.Layout;
import gkwjava.regression.mixed.GroupEffects;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What a {@link GkwRegression} knows of one grouping, as {@link StoredFields}. */
final class StoredEffects {
  private static final String KIND = "grouping";
  private static final int VERSION = 2;

  final GroupEffects effects;
  final List<String> levels;
  final Map<String, Integer> positions;

  /** What each random term needs from new rows. */
  final List<Layout> layouts;

  StoredEffects(byte[] bytes) {
    StoredFields in = new StoredFields(bytes, KIND, VERSION);
    levels = in.objects("levels").stream().map(b -> new String(b, StandardCharsets.UTF_8)).toList();
    positions = RandomTerms.positions(levels);
    double[] columns = in.numbers("columns");
    boolean[] interceptOnly = in.flags("interceptOnly", columns.length);
    layouts =
        IntStream.range(0, columns.length)
            .mapToObj(t -> new Layout((int) columns[t], interceptOnly[t], false))
            .toList();
    int width = layouts.stream().mapToInt(Layout::columns).sum();
    effects =
        new GroupEffects(
            in.text("name"),
            in.numbers("factor", width * width),
            in.numbers("modes", levels.size() * width),
            in.numbers("conditional", levels.size() * width * width),
            in.numbers("errors", width * width),
            in.has("changes") ? in.vectors("changes", width * width) : new double[0][]);
  }

  static byte[] write(GroupEffects effects, List<String> levels, List<Layout> layouts) {
    return new StoredFields.Writer(KIND, VERSION)
        .text("name", effects.name)
        .objects("levels", levels.stream().map(s -> s.getBytes(StandardCharsets.UTF_8)).toList())
        .numbers("columns", layouts.stream().mapToDouble(Layout::columns).toArray())
        .numbers(
            "interceptOnly", layouts.stream().mapToDouble(t -> t.interceptOnly() ? 1 : 0).toArray())
        .numbers("factor", effects.factor)
        .numbers("modes", effects.modes)
        .numbers("conditional", effects.conditional)
        .numbers("errors", effects.errors)
        .vectors("changes", effects.changes)
        .finish();
  }
}
