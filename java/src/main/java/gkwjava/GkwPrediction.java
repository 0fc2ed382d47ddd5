package gkwjava;

import gkwjava.model.Parameters;
import gkwjava.regression.predict.Predictions;

/**
 * The fitted distribution of each of some rows. Every method returns a value for each row, which is
 * NaN where a covariate is not finite. With masses at the ends, results are of the whole mixture.
 * An argument is one value for all rows, or one for each.
 */
public final class GkwPrediction {
  private final Predictions rows;

  GkwPrediction(Predictions rows) {
    this.rows = rows;
  }

  /** Returns the modelled quantile, or else the mean. */
  public double[] response() {
    return rows.response();
  }

  /** Returns that response, given that it is inside (0, 1). */
  public double[] conditional() {
    return rows.conditional();
  }

  /** Returns the first part's linear predictor. */
  public double[] link() {
    return rows.link();
  }

  /** Returns the mean. */
  public double[] mean() {
    return rows.mean();
  }

  /** Returns the variance. */
  public double[] variance() {
    return rows.variance();
  }

  /** Returns the quantile of a probability. */
  public double[] quantile(double... p) {
    return rows.quantile(p);
  }

  /** Returns P(Y &le; y). */
  public double[] probability(double... y) {
    return rows.probability(y, true, false);
  }

  /** Returns the log density, or at an end that has a mass the log of that mass. */
  public double[] logDensity(double... y) {
    return rows.density(y, true);
  }

  /** Returns the mass at 0. */
  public double[] zero() {
    return rows.zero();
  }

  /** Returns the mass at 1. */
  public double[] one() {
    return rows.one();
  }

  /** Returns a parameter of the inside, from "alpha" to "lambda". Delta is above -1. */
  public double[] parameter(String name) {
    return rows.parameter(Parameters.indexOf(name));
  }
}
