package gkwjava.regression.mixed;

import gkwjava.regression.rows.Pass;
import gkwjava.regression.rows.Rows;
import java.util.List;

/**
 * Rows that are all at hand, with their groupings, of which there may be none.
 *
 * @param progress what to call before each evaluation, and each other pass over the rows
 */
public record GroupedRows(Rows rows, List<Grouping> groupings, int threads, Runnable progress) {
  /** Checks that each grouping has a level for every row. */
  public GroupedRows {
    for (Grouping grouping : groupings) {
      if (grouping.level.length != rows.count()) {
        throw new IllegalArgumentException(
            grouping.name + " has " + grouping.level.length + " rows, not " + rows.count());
      }
    }
  }

  /** Returns some rows as a source of passes that use these threads, and report progress. */
  public Pass.Source sourceOf(Rows some) {
    return new Pass.Source() {
      @Override
      public <T extends Pass.Total<T>> T sum(Pass<T> pass) {
        progress.run();
        return some.sum(pass, threads);
      }
    };
  }
}
