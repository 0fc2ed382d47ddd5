package gkwjava.regression.design;

import gkwjava.math.Blocks;
import gkwjava.math.Workers;
import gkwjava.regression.rows.Pass;
import gkwjava.regression.rows.Rows;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * The weighted mean and variance of some columns, each over its values within a range. Zeros are
 * left out: in a dummy variable or an interaction they stand for rows that the column ignores.
 */
final class ColumnSpreads implements Pass.Total<ColumnSpreads> {
  private static final long serialVersionUID = 1;

  /** Picks columns from rows, wherever those are. */
  interface Choice extends Function<Rows, List<Rows.Column>>, Serializable {}

  /** One column's total weight, mean, and weighted sum of squares about that mean. */
  record Spread(double weight, double mean, double squares) implements Serializable {
    static final Spread NONE = new Spread(0, 0, 0);

    double deviation() {
      return Math.sqrt(squares / weight);
    }

    /** Chan, Golub and LeVeque's update, which loses no digits to a large mean. */
    Spread merge(Spread other) {
      if (weight == 0 || other.weight == 0) {
        return weight == 0 ? other : this;
      }
      double share = other.weight / (weight + other.weight);
      double gap = other.mean - mean;
      return new Spread(
          weight + other.weight,
          mean + share * gap,
          squares + other.squares + weight * share * gap * gap);
    }
  }

  final Spread[] spreads;

  private ColumnSpreads(Spread[] spreads) {
    this.spreads = spreads;
  }

  /** Returns the pass over the values of each chosen column j from low[j] to high[j]. */
  static Pass<ColumnSpreads> of(Choice choice, double[] low, double[] high) {
    return (rows, from, to) -> {
      List<Rows.Column> columns = choice.apply(rows);
      Spread[] spreads = new Spread[columns.size()];
      Arrays.fill(spreads, Spread.NONE);
      double[] weights = Blocks.create();
      double[] values = Blocks.create();
      double[] counted = Blocks.create();
      for (int done = 0; done < to - from; done += Blocks.SIZE) {
        Workers.checkCancelled();
        int n = Math.min(Blocks.SIZE, to - from - done);
        rows.weights().read(from + done, n, weights);
        boolean anyIgnored = Arrays.stream(weights, 0, n).anyMatch(weight -> weight == 0);
        for (int j = 0; j < spreads.length; j++) {
          columns.get(j).read(from + done, n, values);
          if (values[0] == 0 && Blocks.isUniform(values, n)) {
            continue;
          }
          for (int i = 0; anyIgnored && i < n; i++) {
            values[i] = weights[i] == 0 ? 0 : values[i]; // Such a row may hold NaN.
          }
          keepWithin(low[j], high[j], values, weights, counted, n);
          spreads[j] = spreads[j].merge(ofBlock(values, counted, n));
        }
      }
      return new ColumnSpreads(spreads);
    };
  }

  /**
   * Moves each value into the range, and sets its count: its weight if it was there already and is
   * not 0, and otherwise 0. Branches would make this several times slower.
   */
  private static void keepWithin(
      double low, double high, double[] values, double[] weights, double[] counted, int n) {
    indicateNonZero(values, counted, n);
    Blocks.multiply(counted, weights, counted, n);
    if (low > Double.NEGATIVE_INFINITY) {
      double[] outside = Arrays.copyOf(values, n);
      Blocks.clamp(values, low, high, values, n);
      Blocks.subtract(outside, values, outside, n);
      indicateNonZero(outside, outside, n);
      Blocks.addProduct(counted, -1, counted, outside, counted, n);
    }
  }

  private static void indicateNonZero(double[] x, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Math.min(1, Math.abs(x[i]) * Double.MAX_VALUE);
    }
  }

  private static Spread ofBlock(double[] values, double[] weights, int n) {
    double weight = Blocks.sum(weights, n);
    if (weight == 0) {
      return Spread.NONE;
    }
    double mean = Blocks.dot(weights, values, n) / weight;
    Blocks.shift(values, -mean, values, n);
    Blocks.multiply(weights, values, weights, n);
    return new Spread(weight, mean, Blocks.dot(weights, values, n));
  }

  @Override
  public ColumnSpreads merge(ColumnSpreads other) {
    Spread[] both = new Spread[spreads.length];
    Arrays.setAll(both, j -> spreads[j].merge(other.spreads[j]));
    return new ColumnSpreads(both);
  }
}
