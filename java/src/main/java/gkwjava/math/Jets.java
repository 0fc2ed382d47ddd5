package gkwjava.math;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * The chain rule to second order, over a block of rows. Zero derivatives cost nothing.
 *
 * <p>An instance belongs to one thread. Its blocks and jets last until the next {@link #reset}.
 */
public final class Jets {
  private final List<double[]> pool = new ArrayList<>();
  private final double[] ones = Blocks.ones();
  private final double[] zeros = Blocks.create();
  private final double[] scratch = Blocks.create();
  private final BlockExp exp = new BlockExp();
  private final BlockLog log = new BlockLog();
  private int used;
  private int variables;
  private int n;

  /** The sum of products being built, and whether its array is its own to change. */
  private double[] total;

  private boolean ownsTotal;

  /** Begins a block of so many rows and variables. With no variable, jets are plain values. */
  public void reset(int rows, int variableCount) {
    used = 0;
    n = rows;
    variables = variableCount;
  }

  /** Returns the number of rows. */
  public int length() {
    return n;
  }

  /** Returns whether jets have derivatives. */
  public boolean differentiates() {
    return variables > 0;
  }

  /** Returns an array to fill. */
  public double[] block() {
    if (used == pool.size()) {
      pool.add(Blocks.create());
    }
    return pool.get(used++);
  }

  /** Returns values that depend on no variable. */
  public BlockJet constant(double[] values) {
    return new BlockJet(values, variables);
  }

  /** Returns one number at every row. */
  public BlockJet constant(double value) {
    double[] values = block();
    Arrays.fill(values, 0, n, value);
    return constant(values);
  }

  /** Returns 0 at every row. */
  public BlockJet zero() {
    return constant(zeros);
  }

  /** Returns the variable at an index. */
  public BlockJet variable(int index, double[] values) {
    BlockJet jet = constant(values);
    if (differentiates()) {
      jet.cells[jet.cell(index)] = ones;
    }
    return jet;
  }

  /** Returns x + y. */
  public BlockJet add(BlockJet x, BlockJet y) {
    return combine(x, 1, y);
  }

  /** Returns x - y. */
  public BlockJet subtract(BlockJet x, BlockJet y) {
    return combine(x, -1, y);
  }

  private BlockJet combine(BlockJet x, int sign, BlockJet y) {
    BlockJet out = constant(zeros);
    for (int cell = 0; cell < out.cells.length; cell++) {
      double[] left = x.cells[cell] == null ? zeros : x.cells[cell];
      double[] right = y.cells[cell];
      if (right == null || right == zeros) {
        out.cells[cell] = x.cells[cell];
      } else if (left == zeros && sign > 0) {
        out.cells[cell] = right;
      } else {
        out.cells[cell] = block();
        Blocks.addProduct(left, sign, ones, right, out.cells[cell], n);
      }
    }
    return out;
  }

  /** Sets out = exp(x). The two arrays must differ. */
  public void exp(double[] x, double[] out) {
    int length = Blocks.isUniform(x, n) ? 1 : n;
    Blocks.negate(x, scratch, length);
    exp.expNegative(scratch, out, length);
    Arrays.fill(out, Math.min(length, n), n, out[0]);
  }

  /** Returns exp(x). */
  public BlockJet exp(BlockJet x) {
    double[] value = block();
    exp(x.value(), value);
    return map(x, value, value, value);
  }

  /** Sets out = log x, for x that is positive and finite. */
  public void log(double[] x, double[] out) {
    log.negativeLog(x, scratch, n);
    Blocks.negate(scratch, out, n);
  }

  /** Returns f(x), given f and its two derivatives at each row. */
  public BlockJet map(BlockJet x, double[] value, double[] first, double[] second) {
    return chain(value, new double[][] {first}, new double[][][] {{second}}, x);
  }

  /** Returns f of some jets, given f with its gradient and whole Hessian in them; null is zero. */
  public BlockJet chain(
      double[] value, double[][] gradient, double[][][] hessian, BlockJet... inner) {
    BlockJet out = constant(value);
    double[][] bent = new double[inner.length][];
    for (int a = 0; a < variables; a++) {
      for (int j = 0; j < inner.length; j++) {
        addProduct(gradient[j], inner[j].first(a));
      }
      out.cells[out.cell(a)] = takeTotal();
      for (int j = 0; j < inner.length; j++) {
        for (int k = 0; k < inner.length; k++) {
          addProduct(hessian[j][k], inner[k].first(a));
        }
        bent[j] = takeTotal();
      }
      for (int b = 0; b <= a; b++) {
        for (int j = 0; j < inner.length; j++) {
          addProduct(bent[j], inner[j].first(b));
          addProduct(gradient[j], inner[j].second(a, b));
        }
        out.cells[out.cell(a, b)] = takeTotal();
      }
    }
    return out;
  }

  private void addProduct(double[] x, double[] y) {
    if (x == null || y == null) {
      return;
    }
    if (total == null && y == ones) {
      total = x;
      return;
    }
    double[] out = ownsTotal ? total : block();
    Blocks.multiplyAdd(x, y, total == null ? zeros : total, out, n);
    total = out;
    ownsTotal = true;
  }

  private double[] takeTotal() {
    double[] taken = total;
    total = null;
    ownsTotal = false;
    return taken;
  }

  /** Returns the result of some work on the first so many rows only. */
  public BlockJet onFirst(int count, Supplier<BlockJet> work) {
    int all = n;
    n = count;
    BlockJet result = work.get();
    n = all;
    return result;
  }

  /** Returns the result of work that is the same at every row, and so is done for one. */
  public BlockJet once(Supplier<BlockJet> work) {
    BlockJet one = onFirst(1, work);
    BlockJet out = constant(zeros);
    Arrays.setAll(out.cells, c -> one.cells[c] == null ? null : constant(one.cells[c][0]).value());
    return out;
  }

  /** Returns some rows of a jet, moved to the front. */
  public BlockJet gather(BlockJet x, int[] rows) {
    BlockJet out = constant(zeros);
    Arrays.setAll(out.cells, cell -> gather(x.cells[cell], rows));
    return out;
  }

  /** Returns some elements of a block, moved to the front. */
  public double[] gather(double[] x, int[] rows) {
    if (x == null || x == ones || x == zeros) {
      return x;
    }
    double[] out = block();
    for (int i = 0; i < rows.length; i++) {
      out[i] = x[rows[i]];
    }
    return out;
  }

  /** Returns a jet with some rows replaced by the first rows of another. */
  public BlockJet scatter(BlockJet into, int[] rows, BlockJet from) {
    BlockJet out = constant(zeros);
    for (int cell = 0; cell < out.cells.length; cell++) {
      if (into.cells[cell] != null || from.cells[cell] != null) {
        double[] source = from.cells[cell] == null ? zeros : from.cells[cell];
        double[] target = block();
        System.arraycopy(into.cells[cell] == null ? zeros : into.cells[cell], 0, target, 0, n);
        for (int i = 0; i < rows.length; i++) {
          target[rows[i]] = source[i];
        }
        out.cells[cell] = target;
      }
    }
    return out;
  }
}
