package gkwjava.regression.rows;

import java.io.Serializable;

/**
 * One reading of the rows, whose totals for any parts of them merge. Threads, files and the
 * partitions of a cluster all come down to this.
 *
 * @param <T> what it adds up
 */
public interface Pass<T extends Pass.Total<T>> extends Serializable {
  /** Returns the total of the rows from one position up to another. */
  T over(Rows rows, int from, int to);

  /**
   * An immutable sum over rows.
   *
   * @param <T> its own type
   */
  interface Total<T extends Total<T>> extends Serializable {
    /** Returns the total of both sets of rows. */
    T merge(T other);
  }

  /** Wherever the rows are. */
  interface Source {
    /** Returns the total of all rows. */
    <T extends Total<T>> T sum(Pass<T> pass);
  }
}
