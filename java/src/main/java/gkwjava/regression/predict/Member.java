package gkwjava.regression.predict;

import gkwjava.regression.mixed.RowEffects;
import gkwjava.regression.rows.Rows;

/**
 * One fit and the rows that it predicts. An average has several members, and any other prediction
 * one.
 *
 * @param weight its share of the prediction
 */
public record Member(FittedModel fit, Rows rows, double weight, RowEffects effects) {
  /** Returns a member with no random effects. */
  public static Member of(FittedModel fit, Rows rows, double weight) {
    return new Member(fit, rows, weight, RowEffects.NONE);
  }

  Member with(FittedModel other) {
    return new Member(other, rows, weight, effects);
  }

  Member withNewLevelsTypical() {
    return new Member(fit, rows, weight, effects.withNewLevelsTypical());
  }
}
