package gkwjava;

/**
 * The variances of a fit with random effects, on the scale of its link g. They describe the
 * response inside (0, 1), before any mass, rounding or censoring. The logit stands in for g under
 * the Cauchy link.
 *
 * @param fixed the variance of the first linear predictor over the rows, without the effects
 * @param random the mean variance of a row's effects
 * @param residual the mean variance of g(y) within a group, over the squared rate at which the
 *     effects move the mean of g(y)
 */
public record GkwVariances(double fixed, double random, double residual) {
  /**
   * Returns the adjusted intraclass correlation, random / (random + residual).
   *
   * @return the correlation of g(y) between two rows of one group that have the same covariates
   */
  public double intraclassCorrelation() {
    return random / (random + residual);
  }

  /**
   * Returns Nakagawa's marginal R-squared.
   *
   * @return the fixed variance's share of all three
   */
  public double marginalRSquared() {
    return fixed / (fixed + random + residual);
  }

  /**
   * Returns Nakagawa's conditional R-squared.
   *
   * @return the share of all three that is fixed or random
   */
  public double conditionalRSquared() {
    return 1 - residual / (fixed + random + residual);
  }
}
