package gkwjava;

import static gkwjava.Arguments.notNull;

import gkwjava.regression.smooth.CubicSpline;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The columns and the penalty of a smooth curve in one covariate, for {@link GkwModel#withSmooth}.
 *
 * <p>It is a cubic regression spline, as mgcv's {@code s(x, bs = "cr")} is: cubic between its knots
 * and linear beyond them, with its squared second derivative penalised. It has one column fewer
 * than knots, since the intercept is not its own. Store it with the fit, whose new rows need the
 * same spline; it is immutable, and opens in every later release.
 */
public final class GkwSpline implements Serializable {
  private static final long serialVersionUID = 1;
  private static final String KIND = "spline";
  private static final int VERSION = 1;

  /** The knots, as named fields with a format version and a checksum. */
  private final byte[] stored;

  private transient volatile CubicSpline decoded;

  private GkwSpline(double[] knots) {
    stored = new StoredFields.Writer(KIND, VERSION).numbers("knots", knots).finish();
    decoded = new CubicSpline(knots.clone());
  }

  private CubicSpline spline() {
    if (decoded == null) {
      decoded = new CubicSpline(knots());
    }
    return decoded;
  }

  /**
   * Returns a spline whose knots are at even quantiles of a covariate's distinct values.
   *
   * @param x the covariate, or a sample of it
   * @param count the number of knots, which limits how far the curve can bend; 10 is usual
   * @return the spline
   * @throws IllegalArgumentException if {@code x} is null or not finite, or the count is below 3 or
   *     above the number of distinct values
   */
  public static GkwSpline of(double[] x, int count) {
    return new GkwSpline(CubicSpline.knots(notNull(x, "x"), count));
  }

  /**
   * Returns a spline with some knots.
   *
   * @param knots at least 3 finite values, in rising order
   * @return the spline
   * @throws IllegalArgumentException if {@code knots} is null, or is not that
   */
  public static GkwSpline ofKnots(double[] knots) {
    return new GkwSpline(notNull(knots, "knots"));
  }

  /**
   * Returns the knots.
   *
   * @return the knots, in rising order
   */
  public double[] knots() {
    return new StoredFields(stored, KIND, VERSION).numbers("knots");
  }

  /**
   * Returns the design of an intercept and this curve. The curve starts at position 1.
   *
   * @param x the covariate at each row
   * @return an array for each row: a 1, and then the spline's columns
   * @throws IllegalArgumentException if {@code x} is null
   */
  public double[][] design(double[] x) {
    double[][] intercept = new double[notNull(x, "x").length][];
    Arrays.fill(intercept, new double[] {1});
    return design(intercept, x);
  }

  /**
   * Returns a design with this curve added. The curve starts at position {@code before[0].length}.
   *
   * @param before an array for each row, with the intercept and any other terms
   * @param x the covariate at each row
   * @return each of those arrays, followed by the spline's columns
   * @throws IllegalArgumentException if an argument or a row is null, or their lengths differ
   */
  public double[][] design(double[][] before, double[] x) {
    if (notNull(before, "before").length != notNull(x, "x").length) {
      throw new IllegalArgumentException(
          "there are " + x.length + " values of x for " + before.length + " rows");
    }
    CubicSpline spline = spline();
    double[][] design = new double[x.length][];
    for (int i = 0; i < x.length; i++) {
      int first = notNull(before[i], "a row of before").length;
      design[i] = Arrays.copyOf(before[i], first + 1 + spline.bends());
      design[i][first] = spline.place(x[i]);
      for (int bend = 0; bend < spline.bends(); bend++) {
        design[i][first + 1 + bend] = spline.bend(bend, x[i]);
      }
    }
    return design;
  }

  /**
   * Returns the penalty, with the range of the knots taken as 1.
   *
   * @return a matrix with a row for each of the spline's columns. The first is linear, and is free.
   */
  public double[][] penalty() {
    int bends = spline().bends();
    double[] flat = spline().penalty();
    double[][] penalty = new double[bends + 1][bends + 1];
    for (int bend = 0; bend < bends; bend++) {
      System.arraycopy(flat, bend * bends, penalty[bend + 1], 1, bends);
    }
    return penalty;
  }

  /**
   * Reads a stored spline.
   *
   * @param in the stream
   * @throws IOException if the spline is damaged, or has a newer format
   * @throws ClassNotFoundException if the stream names an unknown class
   */
  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    StoredFields.readObject(in, KIND, this::spline);
  }
}
