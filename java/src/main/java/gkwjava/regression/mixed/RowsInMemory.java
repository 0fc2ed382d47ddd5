package gkwjava.regression.mixed;

import gkwjava.math.Blocks;
import gkwjava.regression.design.LinearPredictors;
import gkwjava.regression.rows.RowCursor;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.rows.Rows.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The rows of positive weight, in memory with the columns that the coordinates multiply. Laplace's
 * method reads them many times, and by group.
 */
final class RowsInMemory {
  final int count;

  /** Where each row stands among those that it was taken from. */
  final int[] positions;

  final double[] weights;

  /** Each part's columns. Equal ones, such as intercepts, share an array. */
  final double[][][] columns;

  /** The same rows, for a cursor. An offset includes the terms of fixed coefficients. */
  final Rows rows;

  private final double[] lower;
  private final double[] upper;
  private final double[][] offsets;

  private RowsInMemory(
      int[] positions,
      double[] lower,
      double[] upper,
      double[] weights,
      double[][] offsets,
      double[][][] columns) {
    count = positions.length;
    this.positions = positions;
    this.lower = lower;
    this.upper = upper;
    this.weights = weights;
    this.offsets = offsets;
    this.columns = columns;
    List<Rows.Part> parts = new ArrayList<>();
    for (int k = 0; k < columns.length; k++) {
      List<Column> design = Arrays.stream(columns[k]).map(z -> Column.of(z, 0)).toList();
      parts.add(new Rows.Part(design, Column.of(offsets[k], 0)));
    }
    Column counts =
        Arrays.stream(weights).allMatch(w -> w == 1) ? Column.ONES : Column.of(weights, 0);
    rows = new Rows(count, Column.of(lower, 0), Column.of(upper, 0), counts, parts);
  }

  /** Takes the predictors at the origin of their coordinates. */
  static RowsInMemory of(Rows all, LinearPredictors origin) {
    double[] weights = read(all.weights(), all.count());
    int[] positions = IntStream.range(0, all.count()).filter(i -> weights[i] != 0).toArray();
    int count = positions.length;
    int parts = all.parts().size();
    double[][][] columns = new double[parts][][];
    double[][] offsets = new double[parts][count];
    int done = 0;
    for (RowCursor block = new RowCursor(0, all, 0, all.count(), false); block.next(); ) {
      double[][][] z = origin.columns(all, block);
      double[][] eta = origin.at(all, block, z);
      for (int k = 0; k < parts; k++) {
        columns[k] = done == 0 ? new double[z[k].length][count] : columns[k];
        System.arraycopy(eta[k], 0, offsets[k], done, block.n);
        for (int j = 0; j < z[k].length; j++) {
          System.arraycopy(z[k][j], 0, columns[k][j], done, block.n);
        }
      }
      done += block.n;
    }
    List<double[]> distinct = new ArrayList<>();
    for (int k = 0; k < parts; k++) {
      for (int j = 0; j < columns[k].length; j++) {
        columns[k][j] = shared(columns[k][j], distinct);
      }
      offsets[k] = shared(offsets[k], distinct);
    }
    return new RowsInMemory(
        positions,
        shared(take(read(all.lower(), all.count()), positions), distinct),
        shared(take(read(all.upper(), all.count()), positions), distinct),
        take(weights, positions),
        offsets,
        columns);
  }

  boolean hasIntervals() {
    return !Arrays.equals(lower, upper);
  }

  /** Returns a copy of some of these rows. */
  RowsInMemory take(int[] chosen) {
    return new RowsInMemory(
        chosen,
        take(lower, chosen),
        take(upper, chosen),
        take(weights, chosen),
        take(offsets, chosen),
        Arrays.stream(columns).map(design -> take(design, chosen)).toArray(double[][][]::new));
  }

  private static double[][] take(double[][] all, int[] chosen) {
    return Arrays.stream(all).map(values -> take(values, chosen)).toArray(double[][]::new);
  }

  static double[] take(double[] all, int[] chosen) {
    double[] taken = new double[chosen.length];
    for (int i = 0; i < chosen.length; i++) {
      taken[i] = all[chosen[i]];
    }
    return taken;
  }

  /** Returns a part's offset plus its terms, from one of its columns onward. */
  double[] predictor(int part, double[] coordinates, int from) {
    double[] eta = offsets[part].clone();
    for (int j = from, before = coordinatesBefore(part); j < columns[part].length; j++) {
      Blocks.addScaled(coordinates[before + j], columns[part][j], eta, count);
    }
    return eta;
  }

  /** Returns each part's columns at a block of these rows. */
  double[][][] columnsOf(RowCursor block) {
    return rows.parts().stream()
        .map(part -> part.design().stream().map(block::read).toArray(double[][]::new))
        .toArray(double[][][]::new);
  }

  /** Returns the first so many values of a column. */
  static double[] read(Column column, int count) {
    double[] values = new double[count];
    double[] block = Blocks.create();
    for (int from = 0; from < count; from += Blocks.SIZE) {
      int n = Math.min(Blocks.SIZE, count - from);
      column.read(from, n, block);
      System.arraycopy(block, 0, values, from, n);
    }
    return values;
  }

  private static double[] shared(double[] values, List<double[]> distinct) {
    for (double[] known : distinct) {
      if (Arrays.equals(known, values)) {
        return known;
      }
    }
    distinct.add(values);
    return values;
  }

  /** Returns the number of coordinates of the parts before one. */
  int coordinatesBefore(int part) {
    return Arrays.stream(columns, 0, part).mapToInt(z -> z.length).sum();
  }
}
