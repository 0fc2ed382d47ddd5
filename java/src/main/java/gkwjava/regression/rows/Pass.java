package gkwjava.regression.rows;

import java.io.Serializable;

/**
 * One reading of the rows, which adds something up. Totals of separate sets of rows can be merged,
 * so the same pass runs on several threads, over a file, or on the partitions of a cluster.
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

  /** Runs passes over all the rows, wherever those are kept. */
  interface Source {
    /** Returns the total of all rows. */
    <T extends Total<T>> T sum(Pass<T> pass);
  }
}
