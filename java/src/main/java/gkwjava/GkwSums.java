package gkwjava;

import gkwjava.math.Workers;
import gkwjava.regression.response.Derivatives;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Pass;
import gkwjava.regression.rows.Rows;
import java.io.Serializable;
import java.util.Arrays;

/**
 * An immutable sum over rows. Those of the blocks of a data set {@link #merge} into that of the
 * whole, in any order and on any machine.
 *
 * <p>The sums from {@link GkwModel#negativeLogLikelihood} have a value, a gradient and a Hessian.
 * Those from a {@link Task} are only for the fit that asked for them.
 */
public final class GkwSums implements Serializable {
  private static final long serialVersionUID = 1;

  /** Null for the sum over no rows. */
  private final Pass.Total<?> total;

  GkwSums(Pass.Total<?> total) {
    this.total = total;
  }

  /** Rows that a fit cannot hold itself. */
  @FunctionalInterface
  public interface Source {
    /** Applies the task to every block, the same blocks each time, and merges the results. */
    GkwSums sum(Task task);
  }

  /** What a fit needs from each block in one pass. It can be sent to where the blocks are. */
  public static final class Task implements Serializable {
    private static final long serialVersionUID = 1;

    private final Model model;
    private final Pass<?> pass;

    Task(Model model, Pass<?> pass) {
      this.model = model;
      this.pass = pass;
    }

    /** Returns one block's share. */
    public GkwSums apply(GkwRows block) {
      Rows rows = block.withResponse(model);
      return rows.count() == 0 ? empty() : new GkwSums(rows.sum(pass, Workers.defaultThreads()));
    }
  }

  /** Returns the sum over no rows, from which an aggregation can start. */
  public static GkwSums empty() {
    return new GkwSums(null);
  }

  /** Returns the sum over the rows of both, which must come from the same task or coefficients. */
  public GkwSums merge(GkwSums other) {
    if (total == null || other.total == null) {
      return total == null ? other : this;
    }
    if (!total.getClass().equals(other.total.getClass())) {
      throw new IllegalArgumentException("the sums come from different tasks");
    }
    return new GkwSums(merged(total, other));
  }

  private static <T extends Pass.Total<T>> T merged(Pass.Total<T> first, GkwSums second) {
    return first.merge(second.<T>total());
  }

  /** Returns the value, which is infinite where the likelihood is 0 or overflows. */
  public double value() {
    return derivatives().value();
  }

  /** Returns the gradient in the coefficients. */
  public double[] gradient() {
    Derivatives sum = derivatives();
    double[] gradient = new double[sum.dimension()];
    Arrays.setAll(gradient, sum::gradient);
    return gradient;
  }

  /** Returns the symmetric Hessian, flattened. */
  public double[] hessian() {
    Derivatives sum = derivatives();
    int p = sum.dimension();
    double[] hessian = new double[p * p];
    Arrays.setAll(hessian, k -> sum.hessian(k / p, k % p));
    return hessian;
  }

  private Derivatives derivatives() {
    if (total instanceof Derivatives sum) {
      return sum;
    }
    throw new IllegalStateException("these sums are empty, or are not of a likelihood");
  }

  // A source that honours its contract returns the total of the pass that it was given.
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  <T extends Pass.Total<T>> T total() {
    if (total == null) {
      throw new IllegalArgumentException("there are no rows");
    }
    return (T) total;
  }
}
