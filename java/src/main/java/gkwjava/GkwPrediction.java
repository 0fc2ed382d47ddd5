package gkwjava;

import static gkwjava.Arguments.notNull;

import gkwjava.GkwRegression.Groups;
import gkwjava.math.Workers;
import gkwjava.regression.mixed.RowEffects;
import gkwjava.regression.predict.Member;
import gkwjava.regression.predict.PredictionType;
import gkwjava.regression.predict.Predictions;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The predicted distribution of each of some rows. Every method returns a value for each row, which
 * is NaN where a covariate is not finite. With masses at the ends, results are of the whole
 * mixture. An argument is one value for all rows, or one for each.
 *
 * <p>A prediction takes the coefficients as exact, unless it comes from {@link #withUncertainty}.
 * Nothing is computed until it is asked for. A serialised prediction is for travel within one
 * release.
 *
 * <p>Under random effects, standard errors and confidence limits include the error of the effects'
 * variances. For a known group, they and uncertainty also include the error of its modes. That
 * depends on the fitted rows, which a fit does not keep: give them to {@link #withFittedRows}.
 */
public final class GkwPrediction implements Serializable {
  private static final long serialVersionUID = 1;

  /** Which result each method returns. */
  private enum Statistic {
    ESTIMATE,
    STANDARD_ERROR,
    LOWER_LIMIT,
    UPPER_LIMIT
  }

  /** One fit, or the members of an average. */
  private final GkwRegression[] fits;

  /** The rows, as each fit takes them. */
  private final GkwRows[] rows;

  /** The weight of each fit. */
  private final double[] weights;

  /** Which groups the rows may belong to. */
  private final Groups groups;

  /** The rows that the one fit was made from, or null. */
  private final GkwRows fitted;

  /** Whether the fits are the members of an average, even if only one is left. */
  private final boolean average;

  /** Whether to allow for the error of the estimates. */
  private final boolean uncertainty;

  /** Which result each method returns. */
  private final Statistic statistic;

  /** The level of the confidence interval that a limit belongs to. */
  private final double level;

  GkwPrediction(
      GkwRegression[] fits, GkwRows[] rows, double[] weights, Groups groups, boolean average) {
    this.fits = fits;
    this.rows = rows;
    this.weights = weights;
    this.groups = groups;
    this.average = average;
    fitted = null;
    uncertainty = average;
    statistic = Statistic.ESTIMATE;
    level = 0;
    predictions(); // This refuses rows that do not suit a fit.
  }

  private GkwPrediction(
      GkwPrediction other, GkwRows fitted, boolean uncertainty, Statistic statistic, double level) {
    fits = other.fits;
    rows = other.rows;
    weights = other.weights;
    groups = other.groups;
    average = other.average;
    this.uncertainty = uncertainty;
    this.statistic = statistic;
    this.level = level;
    this.fitted = fitted;
    if (!average && fitted == null && fits[0].effects(rows[0], groups).hasKnownLevel()) {
      throw new IllegalStateException(
          "the error of a known group's modes needs the fitted rows: call withFittedRows() first,"
              + " or predict with Groups.TYPICAL");
    }
  }

  /**
   * Gives the rows that were fitted, which the standard errors, limits and uncertainty of a known
   * group need. Each such result then passes over them a few times.
   *
   * @param fittedRows the fit's rows, with their responses, weights and random terms
   * @return this prediction, with known groups allowed in those views
   * @throws IllegalArgumentException if {@code fittedRows} is null, or they are not the fit's
   * @throws IllegalStateException if the fit has no random effects, has failed, or was stored by
   *     release 0.3.0
   */
  public GkwPrediction withFittedRows(GkwRows fittedRows) {
    notNull(fittedRows, "fittedRows");
    if (fits[0].groupings().isEmpty() || hasFailed()) {
      throw new IllegalStateException(
          "only a fit with random effects that has not failed needs its rows");
    }
    requireVarianceErrors(fits[0].effects(rows[0], groups));
    RowGroups.withErrors(RowEffects.NONE, fits[0], fittedRows);
    return new GkwPrediction(this, fittedRows, uncertainty, statistic, level);
  }

  private static void requireVarianceErrors(RowEffects effects) {
    if (!effects.fitted.isEmpty() && effects.sources() == 0) {
      throw new IllegalStateException(
          "a fit of release 0.3.0 has not kept the error of its variances: fit it again");
    }
  }

  /**
   * Allows for the error of the estimates. Each row's distribution becomes the mixture of its
   * distributions over coefficients that are normal about the estimates, with their covariance.
   * Undetermined coefficients stay at their estimates. The link, the parameters, standard errors
   * and confidence limits do not change.
   *
   * @return the prediction of that mixture, whose quantiles make better prediction intervals
   * @throws IllegalStateException if the fit failed, and so has no covariance, or a row is of a
   *     known group and the fitted rows have not been given
   */
  public GkwPrediction withUncertainty() {
    if (hasFailed()) {
      throw new IllegalStateException("the fit failed, so the error of its estimates is unknown");
    }
    return new GkwPrediction(this, fitted, true, statistic, level);
  }

  /**
   * Turns each method into its standard error, by the delta method: {@code standardErrors().mean()}
   * is that of {@code mean()}. It is NaN if the fit failed, at a row that depends on an
   * undetermined coefficient, and for a quantile on or near the mass at an end: ask for the mean.
   * An average has none, and its methods then throw {@link IllegalStateException}.
   *
   * @return a view whose methods give standard errors
   * @throws IllegalStateException if a row is of a known group, without {@link #withFittedRows}
   */
  public GkwPrediction standardErrors() {
    return new GkwPrediction(this, fitted, uncertainty, Statistic.STANDARD_ERROR, 0);
  }

  /**
   * Turns each method into the lower limit of its confidence interval. The interval is that of
   * {@link #standardErrors}, on a scale that keeps it in range. It uses t on the fit's {@link
   * GkwRegression#testDegreesOfFreedom}.
   *
   * @param level the level of the two-sided interval, such as 0.95
   * @return a view whose methods give lower limits
   * @throws IllegalArgumentException if the level is not strictly between 0 and 1
   * @throws IllegalStateException if a row is of a known group, without {@link #withFittedRows}
   */
  public GkwPrediction lowerLimits(double level) {
    return new GkwPrediction(this, fitted, uncertainty, Statistic.LOWER_LIMIT, checked(level));
  }

  /**
   * Turns each method into the upper limit of its confidence interval; see {@link #lowerLimits}.
   *
   * @param level the level of the two-sided interval, such as 0.95
   * @return a view whose methods give upper limits
   * @throws IllegalArgumentException if the level is not strictly between 0 and 1
   * @throws IllegalStateException if a row is of a known group, without {@link #withFittedRows}
   */
  public GkwPrediction upperLimits(double level) {
    return new GkwPrediction(this, fitted, uncertainty, Statistic.UPPER_LIMIT, checked(level));
  }

  private static double checked(double level) {
    if (!(level > 0 && level < 1)) {
      throw new IllegalArgumentException("level must be strictly between 0 and 1, not " + level);
    }
    return level;
  }

  /**
   * Returns what the model is of.
   *
   * @return the modelled quantile, or else the mean; for an average, the median
   */
  public double[] response() {
    return of(average ? PredictionType.MEDIAN : PredictionType.RESPONSE);
  }

  /**
   * Returns the response without the masses.
   *
   * @return the {@link #response}, given that it is inside (0, 1)
   */
  public double[] conditional() {
    return of(average ? PredictionType.INSIDE_MEDIAN : PredictionType.CONDITIONAL);
  }

  /**
   * Returns the first part's linear predictor.
   *
   * @return the predictor, with its offset
   * @throws IllegalStateException if the prediction is an average's
   */
  public double[] link() {
    return of(PredictionType.LINK);
  }

  /**
   * Returns the mean.
   *
   * @return each row's mean
   */
  public double[] mean() {
    return of(PredictionType.MEAN);
  }

  /**
   * Returns the variance.
   *
   * @return each row's variance
   */
  public double[] variance() {
    return of(PredictionType.VARIANCE);
  }

  /**
   * Returns a quantile.
   *
   * @param p one probability, or one for each row
   * @return the quantiles, with NaN for a probability outside [0, 1]
   * @throws IllegalArgumentException if {@code p} is null, or has another length
   */
  public double[] quantile(double... p) {
    return of(PredictionType.QUANTILE, List.of(notNull(p, "p")));
  }

  /**
   * Returns the distribution function.
   *
   * @param y one value, or one for each row
   * @return P(Y &le; y)
   * @throws IllegalArgumentException if {@code y} is null, or has another length
   */
  public double[] probability(double... y) {
    return of(PredictionType.PROBABILITY, List.of(notNull(y, "y")));
  }

  /**
   * Returns the logarithm of the distribution function, which does not underflow.
   *
   * @param y one value, or one for each row
   * @return log P(Y &le; y)
   * @throws IllegalArgumentException if {@code y} is null, or has another length
   */
  public double[] logProbability(double... y) {
    return of(PredictionType.LOG_PROBABILITY, List.of(notNull(y, "y")));
  }

  /**
   * Returns the log density.
   *
   * @param y one value, or one for each row
   * @return the log density, or at an end that has a mass the log of that mass
   * @throws IllegalArgumentException if {@code y} is null, or has another length
   */
  public double[] logDensity(double... y) {
    return of(PredictionType.LOG_DENSITY, List.of(notNull(y, "y")));
  }

  /**
   * Returns the mass at 0.
   *
   * @return P(Y = 0)
   */
  public double[] zero() {
    return of(PredictionType.ZERO);
  }

  /**
   * Returns the mass at 1.
   *
   * @return P(Y = 1)
   */
  public double[] one() {
    return of(PredictionType.ONE);
  }

  /**
   * Returns a parameter of the distribution inside (0, 1).
   *
   * @param name "alpha", "beta", "gamma", "delta" or "lambda"
   * @return the parameter; delta is above -1
   * @throws IllegalArgumentException if the name is null or unknown
   * @throws IllegalStateException if the prediction is an average's
   */
  public double[] parameter(String name) {
    return of(PredictionType.ofParameter(notNull(name, "name")));
  }

  /**
   * Draws one response for each row, before any rounding or censoring. With uncertainty, the rows
   * of one call share one draw of the coefficients. Each row of a new group draws effects of its
   * own, whatever its label.
   *
   * @param random the source of random numbers
   * @return the responses
   * @throws IllegalArgumentException if {@code random} is null
   * @throws IllegalStateException if this is a view of standard errors or limits
   */
  public double[] simulate(RandomGenerator random) {
    if (statistic != Statistic.ESTIMATE) {
      throw new IllegalStateException("a draw has no standard error or confidence limit");
    }
    return predictions().draw(notNull(random, "random"));
  }

  private double[] of(PredictionType type) {
    return of(type, Predictions.NO_POINT);
  }

  private double[] of(PredictionType type, List<double[]> at) {
    if (average && (statistic != Statistic.ESTIMATE || !type.isOfDistribution())) {
      throw new IllegalStateException(
          "an average has no coefficients, and so no link, parameters, standard errors or "
              + "confidence limits: ask members().get(k), with memberRows(k, rows)");
    }
    if (statistic == Statistic.ESTIMATE) {
      return predictions().values(type, at)[0];
    }
    RowEffects effects = fits[0].effects(rows[0], groups);
    if (effects.integrates() && type.dependsOnNewLevels(fits[0].state().model)) {
      requireVarianceErrors(effects);
    }
    double[][][] errors = predictions().errors(type, at, level, fits[0].testDegreesOfFreedom());
    double[] chosen =
        switch (statistic) {
          case LOWER_LIMIT -> errors[1][0];
          case UPPER_LIMIT -> errors[2][0];
          default -> errors[0][0];
        };
    if (hasFailed()) {
      Arrays.fill(chosen, Double.NaN);
    }
    return chosen;
  }

  private boolean hasFailed() {
    return fits[0].status() == GkwFit.Status.FAILED;
  }

  private Predictions predictions() {
    List<Member> members =
        IntStream.range(0, fits.length)
            .mapToObj(k -> fits[k].member(rows[k], groups, weights[k]))
            .toList();
    Member first = members.get(0);
    if (fitted != null && (uncertainty || statistic != Statistic.ESTIMATE)) {
      RowEffects effects = RowGroups.withErrors(first.effects(), fits[0], fitted);
      members = List.of(new Member(first.fit(), first.rows(), 1, effects));
    }
    return new Predictions(members, uncertainty, Workers.defaultThreads());
  }
}
