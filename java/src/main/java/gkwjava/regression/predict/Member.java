package gkwjava.regression.predict;

import gkwjava.regression.rows.Rows;
import gkwjava.regression.rows.Rows.Column;
import java.util.random.RandomGenerator;

/**
 * One fit and the rows that it predicts. An average has several members, and any other prediction
 * one.
 *
 * @param weight its share of the prediction
 * @param shift a known term to add to each row's first linear predictor
 * @param variance the variance of a further normal term in that predictor, such as the effect of a
 *     new group. It is independent of the coefficients.
 */
public record Member(FittedModel fit, Rows rows, double weight, Column shift, Column variance) {
  /** Returns a member with no further term in its first predictor. */
  public static Member of(FittedModel fit, Rows rows, double weight) {
    return new Member(fit, rows, weight, Column.ZEROS, Column.ZEROS);
  }

  Member with(FittedModel other) {
    return new Member(other, rows, weight, shift, variance);
  }

  /** Returns this member with one draw of its further term added to each row's shift. */
  Member withVarianceDrawn(RandomGenerator random) {
    if (variance.equals(Column.ZEROS)) {
      return this;
    }
    double[] shifts = new double[rows.count()];
    double[] one = new double[1];
    for (int i = 0; i < shifts.length; i++) {
      variance.read(i, 1, one);
      double term = Math.sqrt(one[0]) * random.nextGaussian();
      shift.read(i, 1, one);
      shifts[i] = one[0] + term;
    }
    return new Member(fit, rows, weight, Column.of(shifts, 0), Column.ZEROS);
  }

  Member withoutVariance() {
    return new Member(fit, rows, weight, shift, Column.ZEROS);
  }
}
