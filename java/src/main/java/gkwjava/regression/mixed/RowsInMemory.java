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

  /** Where each row stands among all rows. */
  final int[] positions;

  final double[] weights;

  /** Each part's columns. Equal ones, such as intercepts, share an array. */
  final double[][][] columns;

  /** The same rows, for a cursor. An offset includes the terms of fixed coefficients. */
  final Rows rows;

  /** Takes the predictors at the origin of their coordinates. */
  RowsInMemory(Rows all, LinearPredictors origin) {
    double[] allWeights = read(all.weights(), all.count());
    positions = IntStream.range(0, all.count()).filter(i -> allWeights[i] != 0).toArray();
    count = positions.length;
    weights = take(allWeights);
    int parts = all.parts().size();
    columns = new double[parts][][];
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
    List<Rows.Part> designs = new ArrayList<>();
    for (int k = 0; k < parts; k++) {
      for (int j = 0; j < columns[k].length; j++) {
        columns[k][j] = shared(columns[k][j], distinct);
      }
      List<Column> design = Arrays.stream(columns[k]).map(z -> Column.of(z, 0)).toList();
      designs.add(new Rows.Part(design, Column.of(shared(offsets[k], distinct), 0)));
    }
    rows =
        new Rows(
            count,
            Column.of(shared(take(read(all.lower(), all.count())), distinct), 0),
            Column.of(shared(take(read(all.upper(), all.count())), distinct), 0),
            all.weights() == Column.ONES ? Column.ONES : Column.of(weights, 0),
            designs);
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

  private double[] take(double[] all) {
    return all.length == count ? all : Arrays.stream(positions).mapToDouble(i -> all[i]).toArray();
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
