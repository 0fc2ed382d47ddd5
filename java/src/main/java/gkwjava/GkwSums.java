package gkwjava;

import static gkwjava.Arguments.notNull;

import gkwjava.math.Workers;
import gkwjava.regression.response.Derivatives;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Pass;
import gkwjava.regression.rows.Rows;
import java.io.Serializable;
import java.util.Arrays;

/**
 * An immutable sum over rows. Those of the blocks of a data set {@link #merge} into that of the
 * whole, in any order and on any machine that runs the same release.
 *
 * <p>The sums from {@link GkwModel#negativeLogLikelihood} have a value, a gradient and a Hessian.
 * Those from a {@link Task} are only for the fit that asked for them.
 */
public final class GkwSums implements Serializable {
  private static final long serialVersionUID = 2;

  /** The contents as bytes, which any serialiser can copy. */
  private final byte[] packed;

  private transient volatile Contents contents;

  /**
   * A total, and what it is of. The total and the rows are null for the sum over no rows.
   *
   * @param origin a hash of the task or the coefficients that gave it
   */
  record Contents(Pass.Total<?> total, int origin, RowCensus rows) implements Serializable {}

  private static final GkwSums EMPTY = new GkwSums(null, 0, null);

  GkwSums(Pass.Total<?> total, int origin, RowCensus rows) {
    contents = new Contents(total, origin, rows);
    packed = Transport.pack(contents);
  }

  Contents contents() {
    if (contents == null) {
      contents = Transport.unpack(packed, Contents.class);
    }
    return contents;
  }

  /** Rows that a fit cannot hold itself. */
  @FunctionalInterface
  public interface Source {
    /**
     * Applies a task to every block, and merges the results. The rows must be the same at every
     * call, in any order and any blocks. A fit refuses a source whose rows change.
     *
     * @param task what to sum in this pass
     * @return the merged sums of all blocks
     */
    GkwSums sum(Task task);
  }

  /** What a fit needs from each block in one pass. It can be sent to where the blocks are. */
  public static final class Task implements Serializable {
    private static final long serialVersionUID = 2;

    /** The work as bytes, which any serialiser can copy. */
    private final byte[] packed;

    private transient volatile Work work;

    /** The census of the first pass is null during that pass. */
    private record Work(Model model, Pass<?> pass, RowCensus firstPass) implements Serializable {}

    Task(Model model, Pass<?> pass, RowCensus firstPass) {
      work = new Work(model, pass, firstPass);
      packed = Transport.pack(work);
    }

    /**
     * Sums one block.
     *
     * @param block some rows, with their responses
     * @return that block's share of the pass
     * @throws IllegalArgumentException if the block is null, has random terms or does not suit the
     *     model. A bad row is named by its index in the block.
     */
    public GkwSums apply(GkwRows block) {
      if (work == null) {
        work = Transport.unpack(packed, Work.class);
      }
      Rows rows =
          notNull(block, "block").independent("a fit to a source").withResponse(work.model());
      if (rows.count() == 0) {
        return empty();
      }
      RowCensus census = block.census(work.model());
      if (work.firstPass() != null) {
        work.firstPass().requireColumns(census);
      }
      return new GkwSums(rows.sum(work.pass(), Workers.defaultThreads()), origin(), census);
    }

    int origin() {
      return StoredFields.checksum(packed, packed.length);
    }
  }

  /**
   * Returns the sum over no rows.
   *
   * @return the sum from which an aggregation can start
   */
  public static GkwSums empty() {
    return EMPTY;
  }

  /**
   * Adds the sums of other rows.
   *
   * @param other sums from the same task, or at the same coefficients
   * @return the sum over the rows of both
   * @throws IllegalArgumentException if {@code other} is null, comes from another task or other
   *     coefficients, or is of rows with other columns
   */
  public GkwSums merge(GkwSums other) {
    Contents first = contents();
    Contents second = notNull(other, "other").contents();
    if (first.total() == null || second.total() == null) {
      return first.total() == null ? other : this;
    }
    RowCensus rows = first.rows().merge(second.rows());
    if (first.origin() != second.origin()) {
      throw new IllegalArgumentException(
          "the sums come from different tasks, or from different coefficients");
    }
    return new GkwSums(merged(first.total(), other), first.origin(), rows);
  }

  private static <T extends Pass.Total<T>> T merged(Pass.Total<T> first, GkwSums second) {
    return first.merge(second.<T>total());
  }

  /**
   * Returns the negative log-likelihood.
   *
   * @return its value, which is infinite where the likelihood is 0 or overflows
   * @throws IllegalStateException if these sums are empty, or are not of a likelihood
   */
  public double value() {
    return derivatives().value();
  }

  /**
   * Returns the gradient of {@link #value}.
   *
   * @return a derivative for each coefficient
   * @throws IllegalStateException if these sums are empty, or are not of a likelihood
   */
  public double[] gradient() {
    Derivatives sum = derivatives();
    double[] gradient = new double[sum.dimension()];
    Arrays.setAll(gradient, sum::gradient);
    return gradient;
  }

  /**
   * Returns the Hessian of {@link #value}.
   *
   * @return the symmetric matrix, flattened
   * @throws IllegalStateException if these sums are empty, or are not of a likelihood
   */
  public double[] hessian() {
    Derivatives sum = derivatives();
    int p = sum.dimension();
    double[] hessian = new double[p * p];
    Arrays.setAll(hessian, k -> sum.hessian(k / p, k % p));
    return hessian;
  }

  private Derivatives derivatives() {
    if (contents().total() instanceof Derivatives sum) {
      return sum;
    }
    throw new IllegalStateException("these sums are empty, or are not of a likelihood");
  }

  // Callers have compared origins, and one origin has one type of total.
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  <T extends Pass.Total<T>> T total() {
    return (T) contents().total();
  }
}
