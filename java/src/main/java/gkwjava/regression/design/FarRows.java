package gkwjava.regression.design;

import gkwjava.math.Blocks;
import gkwjava.math.Workers;
import gkwjava.regression.design.ColumnSpreads.Spread;
import gkwjava.regression.rows.Pass;
import gkwjava.regression.rows.Rows;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The rows whose covariates lie so far from the rest that they can decide a slope by themselves.
 *
 * <p>A row is far if its leverage is high. But several far rows share their leverage and so hide
 * each other. So a row is also far if it is in the tail of one column or offset, and that tail
 * holds most of the column's variance.
 */
public final class FarRows implements Serializable {
  private static final long serialVersionUID = 1;

  /** A tail starts this many standard deviations out, so a far group of up to 30% is in it. */
  private static final double TAIL = 1.5;

  /**
   * A tail is far if the other rows have less than this share of the standard deviation. In a
   * normal column they have 0.74 of it, and in an exponential one 0.65.
   */
  private static final double REST = 0.5;

  /** Each round removes one tail, which may have hidden a nearer one. */
  private static final int ROUNDS = 8;

  /** Huber's bound for a risky leverage. It must also be so many times the mean leverage. */
  private static final double HIGH_LEVERAGE = 0.2;

  private static final double TIMES_MEAN = 3;

  /** A column varies if its standard deviation is above this share of its mean: not by rounding. */
  private static final double VARIES = 1e-12;

  /** The parts that have covariates or an offset, and their bases. */
  private final int[] parts;

  private final Basis[] bases;

  /** For each of those, the weight times the squared length in the basis of a row that is far. */
  private final double[] leverageLimits;

  /** The range of the rows that are not far, in each free column and offset of those parts. */
  private final double[] low;

  private final double[] high;

  private FarRows(int[] parts, Design[] designs, DesignScan scan) {
    this.parts = parts;
    bases = Arrays.stream(parts).mapToObj(k -> designs[k].basis).toArray(Basis[]::new);
    leverageLimits = new double[parts.length];
    for (int k = 0; k < parts.length; k++) {
      double timesMean = TIMES_MEAN * bases[k].free.length / scan.insideCount;
      leverageLimits[k] = Math.max(HIGH_LEVERAGE, timesMean) * scan.weightOf(parts[k]);
    }
    low = new double[Arrays.stream(bases).mapToInt(basis -> basis.free.length + 1).sum()];
    high = low.clone();
    Arrays.fill(low, Double.NEGATIVE_INFINITY);
    Arrays.fill(high, Double.POSITIVE_INFINITY);
  }

  /** Returns the far rows of the parts that describe the inside, if there are any. */
  public static Optional<FarRows> find(
      Pass.Source source, DesignScan scan, Design[] designs, int interiorParts) {
    int[] parts = IntStream.range(0, interiorParts).filter(k -> !designs[k].isConstant()).toArray();
    if (parts.length == 0) {
      return Optional.empty();
    }
    FarRows far = new FarRows(parts, designs, scan);
    boolean any = far.trimTails(source) || source.sum(far.anyLeverage()).found;
    return any ? Optional.of(far) : Optional.empty();
  }

  /** Returns the same rows, with a weight of 0 for the far ones. */
  public Rows without(Rows rows) {
    Rows.Column weights =
        (from, n, out) -> {
          boolean[] far = among(rows, from, n);
          rows.weights().read(from, n, out);
          for (int i = 0; i < n; i++) {
            out[i] = far[i] ? 0 : out[i];
          }
        };
    return new Rows(rows.count(), rows.lower(), rows.upper(), weights, rows.parts());
  }

  /** Returns which of n rows, from a position on, are far. */
  public boolean[] among(Rows rows, int from, int n) {
    boolean[] far = new boolean[n];
    markLeverage(rows, from, n, far, scratch(n));
    List<Rows.Column> columns = columns(rows);
    double[] values = new double[n];
    for (int j = 0; j < low.length; j++) {
      if (low[j] > Double.NEGATIVE_INFINITY) {
        columns.get(j).read(from, n, values);
        for (int i = 0; i < n; i++) {
          far[i] |= values[i] != 0 && (values[i] < low[j] || values[i] > high[j]);
        }
      }
    }
    return far;
  }

  /** Narrows each column's range while its tails are far, and returns whether any were. */
  private boolean trimTails(Pass.Source source) {
    ColumnSpreads.Choice choice = this::columns;
    Spread[] spreads = source.sum(ColumnSpreads.of(choice, low, high)).spreads.clone();
    for (int round = 0; round < ROUNDS; round++) {
      double[] lower = new double[low.length];
      double[] upper = new double[low.length];
      Arrays.setAll(
          lower, j -> Math.max(low[j], spreads[j].mean() - TAIL * spreads[j].deviation()));
      Arrays.setAll(
          upper, j -> Math.min(high[j], spreads[j].mean() + TAIL * spreads[j].deviation()));
      Spread[] rest = source.sum(ColumnSpreads.of(choice, lower, upper)).spreads;
      boolean trimmed = false;
      for (int j = 0; j < low.length; j++) {
        double left = rest[j].deviation();
        if (left < REST * spreads[j].deviation() && left > VARIES * Math.abs(rest[j].mean())) {
          low[j] = lower[j];
          high[j] = upper[j];
          spreads[j] = rest[j];
          trimmed = true;
        }
      }
      if (!trimmed) {
        return round > 0;
      }
    }
    return true;
  }

  private List<Rows.Column> columns(Rows rows) {
    List<Rows.Column> columns = new ArrayList<>();
    for (int k = 0; k < parts.length; k++) {
      Rows.Part part = rows.parts().get(parts[k]);
      Arrays.stream(bases[k].free).forEach(j -> columns.add(part.design().get(j)));
      columns.add(part.offset());
    }
    return columns;
  }

  private record Any(boolean found) implements Pass.Total<Any> {
    @Override
    public Any merge(Any other) {
      return found ? this : other;
    }
  }

  private Pass<Any> anyLeverage() {
    return (rows, from, to) -> {
      double[][] scratch = scratch(Blocks.SIZE);
      boolean[] far = new boolean[Blocks.SIZE];
      boolean found = false;
      for (int done = 0; !found && done < to - from; done += Blocks.SIZE) {
        Workers.checkCancelled();
        found =
            markLeverage(rows, from + done, Math.min(Blocks.SIZE, to - from - done), far, scratch);
      }
      return new Any(found);
    };
  }

  /** Returns room for n rows of the widest basis, their weights and their squared lengths. */
  private double[][] scratch(int n) {
    return new double[Arrays.stream(bases).mapToInt(b -> b.free.length).max().orElse(0) + 2][n];
  }

  /** Marks the rows of high leverage, and returns whether there was one. */
  private boolean markLeverage(Rows rows, int from, int n, boolean[] far, double[][] z) {
    double[] weights = z[z.length - 1];
    double[] squares = z[z.length - 2];
    rows.weights().read(from, n, weights);
    boolean any = false;
    for (int k = 0; k < parts.length; k++) {
      Arrays.fill(squares, 0);
      for (int j = 0; j < bases[k].free.length; j++) {
        rows.parts().get(parts[k]).design().get(bases[k].free[j]).read(from, n, z[j]);
        bases[k].orthonormalise(z, j, n);
        Blocks.multiplyAdd(z[j], z[j], squares, squares, n);
      }
      for (int i = 0; i < n; i++) {
        if (weights[i] * squares[i] > leverageLimits[k]) {
          far[i] = true;
          any = true;
        }
      }
    }
    return any;
  }
}
