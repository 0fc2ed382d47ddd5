package gkwjava;

import gkwjava.math.Workers;
import gkwjava.regression.mixed.GroupedRows;
import gkwjava.regression.mixed.Grouping;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.search.Estimate;
import gkwjava.regression.search.Regression;
import gkwjava.regression.search.Specification;
import java.util.List;
import java.util.stream.IntStream;

/** Some {@link GkwRows} as the engine takes them, with their labels turned into levels. */
final class RowsAtHand {
  private final RowChecks checks;
  private final List<RandomTerms> terms;
  private final List<List<String>> levels;
  private final Rows columns;

  /** Takes some rows, and the columns that {@link GkwRows#withResponse} gave of them. */
  RowsAtHand(GkwRows rows, Rows columns) {
    this.columns = columns;
    checks = rows.checks();
    terms = rows.randomTerms();
    terms.forEach(grouping -> grouping.check(checks));
    levels = terms.stream().map(grouping -> grouping.levels(checks)).toList();
  }

  Regression regression(Specification wanted) {
    List<Grouping> groupings =
        IntStream.range(0, terms.size())
            .mapToObj(t -> terms.get(t).grouping(RandomTerms.positions(levels.get(t))))
            .toList();
    return Regression.of(
        wanted,
        new GroupedRows(columns, groupings, Workers.defaultThreads(), Workers::checkCancelled));
  }

  GkwRegression fit(Specification wanted) {
    try {
      return search(wanted);
    } catch (OutOfMemoryError e) { // Before the model's own sizes were known, or after its search.
      throw new IllegalStateException("the heap has no room for this fit: raise Java's -Xmx", e);
    }
  }

  private GkwRegression search(Specification wanted) {
    Estimate found = regression(wanted).fit(new double[0]).estimate();
    List<byte[]> effects =
        IntStream.range(0, terms.size())
            .mapToObj(
                t ->
                    StoredEffects.write(
                        found.effects.get(t), levels.get(t), terms.get(t).layouts(checks)))
            .toList();
    return new GkwRegression(StoredRegression.write(wanted, found, effects));
  }
}
