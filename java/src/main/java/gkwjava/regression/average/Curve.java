package gkwjava.regression.average;

import gkwjava.regression.rows.Rows;
import gkwjava.regression.smooth.CubicSpline;
import gkwjava.regression.smooth.Smooth;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The spline that the smooth members add to one column. Their design is that of the other members,
 * followed by the bends of each of that part's curves in turn.
 *
 * @param part 0 for the location, and 1 for the spread
 * @param column the position in that part's design of the covariate
 */
@SuppressWarnings("ArrayRecordComponent")
public record Curve(int part, int column, double[] knots) {
  public static final int KNOTS = 8;
  public static final int BENDS = KNOTS - 2;

  /** A column with fewer values than this is more like a factor than a measurement. */
  private static final int LEAST_DISTINCT = KNOTS + 2;

  /** Returns the curve of a column with these values, if it can have one. */
  static Optional<Curve> of(int part, int column, double[] values) {
    // Adding 0 makes -0 the same as 0.
    if (Arrays.stream(values).map(x -> x + 0.0).distinct().limit(LEAST_DISTINCT).count()
        < LEAST_DISTINCT) {
      return Optional.empty();
    }
    Curve curve = new Curve(part, column, CubicSpline.knots(values, KNOTS));
    try {
      curve.smooth(0);
      return Optional.of(curve);
    } catch (IllegalArgumentException knotsWithinRounding) {
      return Optional.empty();
    }
  }

  /** Returns whether a twin has it, given whether that twin's spread varies. */
  public boolean isIn(boolean varying) {
    return part == 0 || varying;
  }

  /** Returns the penalty on its bends, when those begin at some column. */
  Smooth smooth(int first) {
    double[][] penalty = {new CubicSpline(knots).penalty()};
    return new Smooth(part, first, BENDS, penalty, new double[] {Double.NaN});
  }

  /** Returns the column of each bend, at some values of the covariate. */
  public double[][] bends(double[] x) {
    CubicSpline spline = new CubicSpline(knots);
    double[][] columns = new double[BENDS][];
    Arrays.setAll(columns, j -> Arrays.stream(x).map(value -> spline.bend(j, value)).toArray());
    return columns;
  }

  /** Returns the same columns, computed as they are read. */
  List<Rows.Column> bends(Rows.Column x) {
    CubicSpline spline = new CubicSpline(knots);
    return IntStream.range(0, BENDS).mapToObj(j -> spline.column(j, x)).toList();
  }
}
