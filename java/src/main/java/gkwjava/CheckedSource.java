package gkwjava;

import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Pass;

/**
 * A caller's {@link GkwSums.Source}, for one fit. A search compares the sums of its passes, so it
 * would end anywhere if they were not of the same rows. This refuses such sums.
 */
final class CheckedSource implements Pass.Source {
  private final Model model;
  private final GkwSums.Source source;
  private RowCensus firstPass;

  CheckedSource(Model model, GkwSums.Source source) {
    this.model = model;
    this.source = source;
  }

  @Override
  public <T extends Pass.Total<T>> T sum(Pass<T> pass) {
    GkwSums.Task task = new GkwSums.Task(model, pass, firstPass);
    GkwSums sums = Arguments.notNull(source.sum(task), "the sums that source returns");
    RowCensus rows = sums.contents().rows();
    if (firstPass != null) {
      firstPass.requireSame(rows);
    } else if (rows == null) {
      throw new IllegalArgumentException("there are no rows");
    }
    if (sums.contents().origin() != task.origin()) {
      throw new IllegalArgumentException(
          "the source returned the sums of another task: it must apply each task that it is given");
    }
    firstPass = rows;
    return sums.total();
  }
}
