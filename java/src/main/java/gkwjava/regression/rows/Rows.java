package gkwjava.regression.rows;

import gkwjava.math.Blocks;
import gkwjava.math.Workers;
import java.util.Arrays;
import java.util.List;

/**
 * Rows of data, held by columns. A response whose limits are equal is an exact value.
 *
 * @param parts the covariates of each part of a model
 */
public record Rows(int count, Column lower, Column upper, Column weights, List<Part> parts) {
  /** A task has at least so many rows, which pays for handing it to a thread. */
  private static final int LEAST_SHARE = 8 * Blocks.SIZE;

  /** Enough to keep a few threads evenly busy. */
  private static final int MOST_SHARES = 32;

  /** Each share has its own Hessian, so a wide design gets fewer: this many numbers in all. */
  private static final int HESSIAN_BUDGET = 1 << 20;

  /** A column of numbers, which several threads may read at once. */
  public interface Column {
    Column ONES = (from, n, out) -> Arrays.fill(out, 0, n, 1);
    Column ZEROS = (from, n, out) -> Arrays.fill(out, 0, n, 0);

    /** Copies n numbers to the front of an array. */
    void read(int from, int n, double[] out);

    /** Returns the column that starts at a position of an array, which is not copied. */
    static Column of(double[] values, int start) {
      return (from, n, out) -> System.arraycopy(values, start + from, out, 0, n);
    }
  }

  /** The design and offset of one linear predictor. */
  public record Part(List<Column> design, Column offset) {
    /** An intercept alone. */
    public static final Part CONSTANT = new Part(List.of(Column.ONES), Column.ZEROS);
  }

  public Rows unweighted() {
    return new Rows(count, lower, upper, Column.ONES, parts);
  }

  /**
   * Sums a pass over consecutive shares of the rows. Those depend only on the numbers of rows and
   * columns, so the number of threads cannot change the result.
   */
  public <T extends Pass.Total<T>> T sum(Pass<T> pass, int threads) {
    long columns = parts.stream().mapToInt(part -> part.design.size()).sum();
    long affordable = Math.max(2, Math.min(MOST_SHARES, HESSIAN_BUDGET / (1 + columns * columns)));
    int shares = (int) Math.max(1, Math.min(affordable, count / LEAST_SHARE));
    long blocks = Blocks.pieces(count, Blocks.SIZE);
    return Workers.map(
            shares,
            threads,
            k ->
                pass.over(
                    this,
                    (int) (blocks * k / shares * Blocks.SIZE),
                    (int) Math.min(count, blocks * (k + 1) / shares * Blocks.SIZE)))
        .stream()
        .reduce(Pass.Total::merge)
        .orElseThrow();
  }
}
