package gkwjava.regression.predict;

import gkwjava.regression.rows.Rows.Column;

/**
 * All the random numbers that one simulation of some rows needs.
 *
 * @param member each row's member of an average, counted from 0
 * @param share each row's uniform share of its distribution
 * @param newLevel each row's standard normal value for the effects of its new levels
 * @param shift what effects that rows share add to each one's first linear predictor
 * @param errors a standard normal value for each column of each member's root, in turn
 */
@SuppressWarnings("ArrayRecordComponent")
public record Chance(Column member, Column share, Column newLevel, Column shift, double[] errors) {
  /** Takes arrays, of which an empty one stands for 0 at every row. */
  public static Chance of(
      double[] member, double[] share, double[] newLevel, double[] shift, double[] errors) {
    return new Chance(column(member), column(share), column(newLevel), column(shift), errors);
  }

  private static Column column(double[] values) {
    return values.length == 0 ? Column.ZEROS : Column.of(values, 0);
  }
}
