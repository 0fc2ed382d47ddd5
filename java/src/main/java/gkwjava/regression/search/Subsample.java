package gkwjava.regression.search;

import gkwjava.regression.rows.Pass;
import gkwjava.regression.rows.RowCursor;
import gkwjava.regression.rows.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A few thousand of a large problem's rows, copied into memory, with weights that stand for all.
 */
final class Subsample implements Pass.Total<Subsample> {
  private static final long serialVersionUID = 1;

  /** So many rows give the objective's derivatives to a few percent. */
  static final int SIZE = 2048;

  /** 2^64 over the golden ratio. Its multiples spread evenly, and follow no period in the data. */
  private static final long SCATTER = 0x9E3779B97F4A7C15L;

  /** The chosen rows of each of the {@link #columns}. */
  private final double[][] values;

  private Subsample(double[][] values) {
    this.values = values;
  }

  /** Returns about {@link #SIZE} of the rows; nothing if they come in blocks too small to thin. */
  static Optional<Pass.Source> of(RegressionProblem problem) {
    double[][] values = problem.source.sum(choosing((double) SIZE / problem.scan.count)).values;
    int count = values[0].length;
    if (count < SIZE / 2) {
      return Optional.empty();
    }
    double growth = problem.scan.weight / Arrays.stream(values[0]).sum();
    Arrays.setAll(values[0], i -> values[0][i] * growth);
    Iterator<Rows.Column> next = Arrays.stream(values).map(x -> Rows.Column.of(x, 0)).iterator();
    Rows.Column weights = next.next();
    Rows.Column lower = next.next();
    Rows.Column upper = next.next();
    List<Rows.Part> parts = new ArrayList<>();
    for (int part = 0; part < problem.designs.length; part++) {
      int width = problem.firstColumn[part + 1] - problem.firstColumn[part];
      parts.add(
          new Rows.Part(
              IntStream.range(0, width).mapToObj(j -> next.next()).toList(), next.next()));
    }
    Rows rows = new Rows(count, lower, upper, weights, parts);
    return Optional.of(
        new Pass.Source() {
          @Override
          public <T extends Pass.Total<T>> T sum(Pass<T> pass) {
            return rows.sum(pass, 1);
          }
        });
  }

  /** Returns the weights, the response's limits, and then each part's design and offset. */
  private static List<Rows.Column> columns(Rows rows) {
    List<Rows.Column> all = new ArrayList<>(List.of(rows.weights(), rows.lower(), rows.upper()));
    for (Rows.Part part : rows.parts()) {
      all.addAll(part.design());
      all.add(part.offset());
    }
    return all;
  }

  private static Pass<Subsample> choosing(double share) {
    return (rows, from, to) -> {
      List<Rows.Column> columns = columns(rows);
      Subsample total = new Subsample(new double[columns.size()][0]);
      for (RowCursor block = new RowCursor(0, rows, from, to, false); block.next(); ) {
        long first = block.position() + 1L;
        int[] chosen =
            IntStream.range(0, block.n)
                .filter(i -> (((first + i) * SCATTER) >>> 11) * 0x1p-53 < share)
                .toArray();
        double[][] values = new double[columns.size()][chosen.length];
        for (int j = 0; j < values.length && chosen.length > 0; j++) {
          double[] all = block.read(columns.get(j));
          Arrays.setAll(values[j], i -> all[chosen[i]]);
        }
        total = total.merge(new Subsample(values));
      }
      return total;
    };
  }

  @Override
  public Subsample merge(Subsample other) {
    double[][] both = new double[values.length][];
    for (int j = 0; j < both.length; j++) {
      both[j] = Arrays.copyOf(values[j], values[j].length + other.values[j].length);
      System.arraycopy(other.values[j], 0, both[j], values[j].length, other.values[j].length);
    }
    return new Subsample(both);
  }
}
