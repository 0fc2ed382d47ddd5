package gkwjava.regression.predict;

import gkwjava.model.Parameters;
import gkwjava.regression.response.Model;
import gkwjava.regression.target.ResponseLink;
import java.util.Arrays;
import java.util.List;

/**
 * The table of what can be predicted: each type's value, the scale of its confidence interval, and
 * what it depends on. R's table is {@code type_table}.
 */
public enum PredictionType {
  LINK(Kind.PREDICTOR, IntervalScale.IDENTITY, (rows, at) -> plugIn(rows).link()),
  RESPONSE(Kind.WHOLE, IntervalScale.LOGIT, (rows, at) -> rows.response()),
  CONDITIONAL(Kind.INSIDE, IntervalScale.LOGIT, (rows, at) -> rows.conditional()),
  MEDIAN(Kind.WHOLE, IntervalScale.LOGIT, (rows, at) -> rows.quantile(rows.each(i -> 0.5))),
  INSIDE_MEDIAN(
      Kind.INSIDE, IntervalScale.LOGIT, (rows, at) -> rows.insideQuantile(rows.each(i -> 0.5))),
  MEAN(Kind.WHOLE, IntervalScale.LOGIT, (rows, at) -> rows.mean()),
  VARIANCE(Kind.WHOLE, IntervalScale.LOGIT_OF_FOUR_TIMES, (rows, at) -> rows.variance()),
  QUANTILE(Kind.WHOLE, IntervalScale.LOGIT, RowDistributions::quantile),
  PROBABILITY(Kind.WHOLE, IntervalScale.LOGIT, (rows, at) -> rows.probability(at, true, false)),
  LOG_PROBABILITY(
      Kind.WHOLE, IntervalScale.LOGIT_OF_EXP, (rows, at) -> rows.probability(at, true, true)),
  SURVIVAL(Kind.WHOLE, IntervalScale.LOGIT, (rows, at) -> rows.probability(at, false, false)),
  LOG_SURVIVAL(
      Kind.WHOLE, IntervalScale.LOGIT_OF_EXP, (rows, at) -> rows.probability(at, false, true)),
  DENSITY(Kind.WHOLE, IntervalScale.LOG, (rows, at) -> rows.density(at, false)),
  LOG_DENSITY(Kind.WHOLE, IntervalScale.IDENTITY, (rows, at) -> rows.density(at, true)),
  ZERO(Kind.MASS, IntervalScale.LOGIT, (rows, at) -> rows.zero()),
  ONE(Kind.MASS, IntervalScale.LOGIT, (rows, at) -> rows.one()),
  ALPHA(Parameters.ALPHA),
  BETA(Parameters.BETA),
  GAMMA(Parameters.GAMMA),
  DELTA(Parameters.DELTA),
  LAMBDA(Parameters.LAMBDA);

  /** What a type describes. A mixture has no one predictor or parameter. */
  enum Kind {
    PREDICTOR,
    PARAMETER,
    INSIDE,
    MASS,
    WHOLE
  }

  private interface Value {
    double[] of(RowDistributions rows, double[] at);
  }

  private final Kind kind;

  @SuppressWarnings("ImmutableEnumChecker") // Scales and values hold no state.
  private final IntervalScale scale;

  @SuppressWarnings("ImmutableEnumChecker")
  private final Value value;

  PredictionType(Kind kind, IntervalScale scale, Value value) {
    this.kind = kind;
    this.scale = scale;
    this.value = value;
  }

  PredictionType(int parameter) {
    this(
        Kind.PARAMETER,
        parameter == Parameters.DELTA ? IntervalScale.LOG_OF_ONE_MORE : IntervalScale.LOG,
        (rows, at) -> plugIn(rows).parameter(parameter));
  }

  /** Returns the type of a parameter, from "alpha" to "lambda". */
  public static PredictionType ofParameter(String name) {
    return List.of(ALPHA, BETA, GAMMA, DELTA, LAMBDA).get(Parameters.indexOf(name));
  }

  private static PlugInDistributions plugIn(RowDistributions rows) {
    return (PlugInDistributions) rows;
  }

  double[] value(RowDistributions rows, double[] at) {
    return value.of(rows, at);
  }

  /** Returns what this type describes under a model. */
  Kind kind(Model model) {
    return isInverseLink(model) ? Kind.PREDICTOR : kind;
  }

  /** Returns whether a mixture has this type. */
  public boolean isOfDistribution() {
    return kind != Kind.PREDICTOR && kind != Kind.PARAMETER;
  }

  /** Returns whether this type integrates over a new group's effects, under a model. */
  public boolean dependsOnNewLevels(Model model) {
    return isOfDistribution() && this != RESPONSE && (kind != Kind.MASS || model.ordered());
  }

  /** Returns whether this type is computed from moments, under a model. */
  boolean isMoment(Model model) {
    boolean located = this == RESPONSE || this == CONDITIONAL;
    return located ? model.target().tau().isEmpty() : this == MEAN || this == VARIANCE;
  }

  private boolean isInverseLink(Model model) {
    return this == RESPONSE && model.target().hasLocation() && !model.zero() && !model.one();
  }

  IntervalScale scale(Model model) {
    return isInverseLink(model) ? IntervalScale.ofLink(model.target().link()) : scale;
  }

  /** Returns whether {@link #onScale} takes the logit of a plain double, which is coarse near 1. */
  boolean isCoarseNearOne() {
    return scale == IntervalScale.LOGIT && this != PROBABILITY && this != SURVIVAL;
  }

  /** Returns the value on its {@link #scale}, from logarithms where the value would underflow. */
  double[] onScale(RowDistributions rows, double[] at) {
    if (kind(rows.model) == Kind.PREDICTOR) {
      return plugIn(rows).link();
    }
    return switch (this) {
      case DENSITY, LOG_DENSITY -> rows.density(at, true);
      case PROBABILITY, LOG_PROBABILITY -> logOdds(rows, at, true);
      case SURVIVAL, LOG_SURVIVAL -> logOdds(rows, at, false);
      default -> Arrays.stream(value(rows, at)).map(this::toScale).toArray();
    };
  }

  private double toScale(double value) {
    if (kind == Kind.PARAMETER) {
      return this == DELTA ? Math.log1p(value) : Math.log(value);
    }
    return ResponseLink.LOGIT.working(this == VARIANCE ? Math.min(4 * value, 1) : value);
  }

  private static double[] logOdds(RowDistributions rows, double[] at, boolean lower) {
    double[] own = rows.probability(at, lower, true);
    double[] other = rows.probability(at, !lower, true);
    return rows.each(i -> own[i] - other[i]);
  }
}
