package gkwjava.regression.mixed;

import gkwjava.regression.rows.Rows;
import gkwjava.regression.rows.Rows.Column;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Seeded rows with each arrangement of groupings. Some levels may have no row. */
enum RandomGroups {
  SINGLE,
  CORRELATED,
  INDEPENDENT,
  CROSSED,
  NESTED,
  CROSSED_SLOPES,
  NESTED_SLOPES,
  NESTED_AND_CROSSED,
  DEEP,
  THREE_CROSSED;

  static final int N = 60;

  /** Returns rows whose first two parts each have a covariate, and whose weights vary. */
  GroupedRows draw(Random random, int parts) {
    int[] inner = random.ints(N, 0, 12).toArray();
    int[] outer = Arrays.stream(inner).map(level -> level % 3).toArray();
    int[] across = random.ints(N, 0, 5).toArray();
    List<Grouping> groupings =
        switch (this) {
          case SINGLE -> List.of(of(random, 13, inner, 0));
          case CORRELATED -> List.of(of(random, 12, inner, 0, 0, 0));
          case INDEPENDENT -> List.of(of(random, 12, inner, 0, 0, 1));
          case CROSSED -> List.of(of(random, 6, across, 0), of(random, 12, inner, 0));
          case NESTED -> List.of(of(random, 13, inner, 0), of(random, 3, outer, 0));
          case CROSSED_SLOPES -> List.of(of(random, 12, inner, 0, 0), of(random, 5, across, 0, 0));
          case NESTED_SLOPES -> List.of(of(random, 3, outer, 0, 0, 1), of(random, 12, inner, 0, 0));
          case NESTED_AND_CROSSED ->
              List.of(
                  of(random, 3, outer, 0, 0), of(random, 12, inner, 0), of(random, 5, across, 0));
          case DEEP ->
              List.of(
                  of(random, 6, Arrays.stream(inner).map(level -> level % 6).toArray(), 0, 0, 1),
                  of(random, 2, Arrays.stream(across).map(level -> level % 2).toArray(), 0),
                  of(random, 3, outer, 0),
                  of(random, 12, inner, 0));
          case THREE_CROSSED ->
              List.of(
                  of(random, 5, across, 0, 0),
                  of(random, 40, random.ints(N, 0, 40).toArray(), 0),
                  of(random, 12, inner, 0));
        };
    Column y = Column.of(random.doubles(N, 0.2, 0.8).toArray(), 0);
    Column weights = Column.of(random.doubles(N, 0.5, 2).toArray(), 0);
    Rows.Part[] designs = new Rows.Part[parts];
    Arrays.fill(designs, Rows.Part.CONSTANT);
    for (int k = 0; k < 2; k++) {
      Column x = Column.of(random.doubles(N, -1, 1).toArray(), 0);
      designs[k] = new Rows.Part(List.of(Column.ONES, x), Column.ZEROS);
    }
    return new GroupedRows(new Rows(N, y, y, weights, List.of(designs)), groupings, 1, () -> {});
  }

  /** Returns an intercept, then a slope for each further entry of {@code term}. */
  private static Grouping of(Random random, int levels, int[] level, int... term) {
    double[][] columns = new double[term.length][];
    Arrays.setAll(columns, c -> random.doubles(N, -1, 2).toArray());
    Arrays.fill(columns[0], 1);
    return new Grouping("g", levels, level, columns, term);
  }
}
