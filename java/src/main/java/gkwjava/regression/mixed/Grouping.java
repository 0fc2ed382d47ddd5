package gkwjava.regression.mixed;

import java.util.Arrays;

/**
 * The random effects that one factor's levels have. Arrays are not copied.
 *
 * <p>A vector of its effects holds those of the first level, then those of the second, and so on.
 */
public final class Grouping {
  /** The level of a row whose group is unknown. Only rows to predict for may have it. */
  public static final int UNKNOWN = -1;

  /** A level with so many effects has 210 variances and covariances to estimate. */
  public static final int MOST_EFFECTS = 20;

  /** The factor's name, for messages. */
  public final String name;

  public final int levels;

  /** Each row's level, counted from 0. */
  public final int[] level;

  /** The covariate that each of a level's effects multiplies, which is 1 for an intercept. */
  public final double[][] columns;

  /** The term that each column belongs to. Effects of different terms are independent. */
  public final int[] term;

  /** Takes the fields above. */
  public Grouping(String name, int levels, int[] level, double[][] columns, int[] term) {
    if (columns.length == 0 || columns.length != term.length) {
      throw new IllegalArgumentException("the grouping " + name + " has no effect to fit");
    }
    if (Arrays.stream(columns).anyMatch(column -> column.length != level.length)
        || Arrays.stream(level).anyMatch(j -> j < UNKNOWN || j >= levels)) {
      throw new IllegalArgumentException("the grouping " + name + " does not match its rows");
    }
    this.name = name;
    this.levels = levels;
    this.level = level;
    this.columns = columns;
    this.term = term;
  }

  /** Returns the number of effects that one level has. */
  public int width() {
    return columns.length;
  }

  int effects() {
    return Math.multiplyExact(levels, width());
  }

  /** Returns the grouping of some of the rows. */
  Grouping take(int[] rows) {
    double[][] taken = new double[width()][];
    Arrays.setAll(taken, c -> Arrays.stream(rows).mapToDouble(i -> columns[c][i]).toArray());
    return new Grouping(
        name, levels, Arrays.stream(rows).map(i -> level[i]).toArray(), taken, term);
  }

  /** Adds Z b to each row's total, for the effects b from a position onward. */
  public void addEffects(double[] effects, int from, double[] total) {
    int width = width();
    for (int c = 0; c < width; c++) {
      double[] column = columns[c];
      for (int i = 0; i < level.length; i++) {
        total[i] += level[i] == UNKNOWN ? 0 : column[i] * effects[from + level[i] * width + c];
      }
    }
  }

  /** Adds Z'r to the sums from a position onward, for a value r at each row. */
  void addSums(double[] values, double[] sums, int from) {
    int width = width();
    for (int c = 0; c < width; c++) {
      double[] column = columns[c];
      for (int i = 0; i < level.length; i++) {
        sums[from + level[i] * width + c] += column[i] * values[i];
      }
    }
  }
}
