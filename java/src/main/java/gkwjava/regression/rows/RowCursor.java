package gkwjava.regression.rows;

import gkwjava.math.BlockJet;
import gkwjava.math.Blocks;
import gkwjava.math.Workers;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Walks through some rows a block at a time, leaving out those of weight 0. */
public final class RowCursor {
  public final Workspace work = Workspace.ofThread();

  /** The number of rows in this block. The arrays below are the caller's to change. */
  public int n;

  public double[] weights = {};
  public double[] lower = {};
  public double[] upper = {};
  public double[] width = {};

  private final double step;
  private final Rows rows;
  private final int end;
  private final int variables;
  private int from;
  private int read;
  private int[] kept = {};

  /**
   * Prepares a walk from one row up to another.
   *
   * @param step the step to which exact values were rounded, or 0
   * @param differentiate whether jets have derivatives in the linear predictors
   */
  public RowCursor(double step, Rows rows, int start, int end, boolean differentiate) {
    this.step = step;
    this.rows = rows;
    this.end = end;
    from = start;
    variables = differentiate ? rows.parts().size() : 0;
  }

  /** Moves to the next block that has a row, and returns whether there was one. */
  public boolean next() {
    n = 0;
    while (n == 0 && from + read < end) {
      Workers.checkCancelled();
      from += read;
      read = Math.min(Blocks.SIZE, end - from);
      work.jets.reset(read, variables);
      n = read;
      if (rows.weights() != Rows.Column.ONES) {
        double[] all = read(rows.weights());
        kept = IntStream.range(0, read).filter(i -> all[i] != 0).toArray();
        n = kept.length;
      }
    }
    if (n > 0) {
      work.jets.reset(n, variables);
      weights = read(rows.weights());
      readResponse();
    }
    return n > 0;
  }

  /** Returns the position of the block's first row, or of those of weight 0 before it. */
  public int position() {
    return from;
  }

  public double[] read(Rows.Column column) {
    double[] values = work.jets.block();
    column.read(from, read, values);
    for (int i = 0; n < read && i < n; i++) {
      values[i] = values[kept[i]];
    }
    return values;
  }

  private void readResponse() {
    lower = read(rows.lower());
    upper = read(rows.upper());
    width = work.jets.block();
    Blocks.subtract(upper, lower, width, n);
    for (int i = 0; step > 0 && i < n; i++) {
      if (width[i] == 0 && lower[i] >= 0 && upper[i] <= 1) {
        lower[i] = Math.max(0, lower[i] - step / 2);
        upper[i] = Math.min(1, upper[i] + step / 2);
        width[i] = lower[i] > 0 && upper[i] < 1 ? step : upper[i] - lower[i];
      }
    }
  }

  /** Returns linear predictors as the variables of this block's jets. */
  public BlockJet[] variables(double[][] eta) {
    BlockJet[] jets = new BlockJet[eta.length];
    Arrays.setAll(jets, part -> work.jets.variable(part, eta[part]));
    return jets;
  }
}
