package gkwjava.regression.mixed;

import static org.junit.jupiter.api.Assertions.assertEquals;

import gkwjava.regression.design.LinearPredictors;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.rows.Rows.Column;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The number of entries, which sets the memory and the work, counted by hand. */
class SparsityTest {
  private static final int N = 24_000;

  private final Random random = new Random(1);

  private Grouping grouping(int width, IntUnaryOperator levelOfRow) {
    int[] level = IntStream.range(0, N).map(levelOfRow).toArray();
    double[][] columns =
        IntStream.range(0, width)
            .mapToObj(c -> random.doubles(N).toArray())
            .toArray(double[][]::new);
    int levels = IntStream.of(level).max().orElseThrow() + 1;
    return new Grouping("g", levels, level, columns, new int[width]);
  }

  private void assertEntriesInAnyOrder(int expected, Grouping... given) {
    Rows rows = new Rows(N, Column.ONES, Column.ONES, Column.ONES, List.of(Rows.Part.CONSTANT));
    RowsInMemory memory = RowsInMemory.of(rows, LinearPredictors.plain(rows, new double[1]));
    List<Grouping> groupings = new ArrayList<>(List.of(given));
    for (int trial = 0; trial < 4; trial++) {
      Collections.shuffle(groupings, random);
      assertEquals(expected, new Sparsity(new RandomDesign(groupings, memory)).entries);
    }
  }

  @Test
  void aNestedLevelMeetsOnlyThoseAroundIt() {
    assertEntriesInAnyOrder(
        12_000 * 4 + 6000 * 3 + 3000 * 2 + 2,
        grouping(1, i -> i / 2),
        grouping(1, i -> i / 4),
        grouping(1, i -> i / 8),
        grouping(1, i -> i / 12_000));
  }

  @Test
  void slopesDoNotPutAnOuterGroupingFirst() {
    assertEntriesInAnyOrder(
        12_000 * (1 + 3 + 1) + 6000 * 3 * (3 + 1) + 1,
        grouping(1, i -> i / 2),
        grouping(3, i -> i / 4),
        grouping(1, i -> 0));
  }

  @Test
  void aSmallCrossedGroupingIsTheOnlyDenseBlock() {
    assertEntriesInAnyOrder(
        12_000 * (3 + 2) + 6000 * (2 + 4) + 10 * (10 + 2) + 2 * 2,
        grouping(1, i -> i / 2),
        grouping(1, i -> i / 4),
        grouping(1, i -> i / 12_000),
        grouping(1, i -> i % 10));
  }
}
