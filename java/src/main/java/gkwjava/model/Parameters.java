package gkwjava.model;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.numbers.gamma.LogBeta;

/** A point of the full five-parameter family. It may be invalid: see {@link #isValid}. */
public record Parameters(double alpha, double beta, double gamma, double delta, double lambda)
    implements Serializable {
  public static final int ALPHA = 0;
  public static final int BETA = 1;
  public static final int GAMMA = 2;
  public static final int DELTA = 3;
  public static final int LAMBDA = 4;
  public static final int COUNT = 5;

  /** The values at which a sub-family fixes the parameters it lacks: the uniform distribution. */
  public static final Parameters NEUTRAL = new Parameters(1, 1, 1, 0, 1);

  /** No values at all: NaN throughout. */
  public static final Parameters NONE =
      new Parameters(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);

  /** Returns the point with these five values, in order. */
  public static Parameters of(double[] values) {
    return new Parameters(
        values[ALPHA], values[BETA], values[GAMMA], values[DELTA], values[LAMBDA]);
  }

  /** Returns the index of the parameter with a name. */
  public static int indexOf(String name) {
    for (int index = 0; index < COUNT; index++) {
      if (name(index).equals(name)) {
        return index;
      }
    }
    throw new IllegalArgumentException("there is no parameter named " + name);
  }

  /** Returns the name of the parameter at an index. */
  public static String name(int index) {
    return new String[] {"alpha", "beta", "gamma", "delta", "lambda"}[index];
  }

  /** Returns whether the parameter at an index may have this value. */
  public static boolean allows(int index, double value) {
    return (value > 0 || (index == DELTA && value == 0)) && value < Double.POSITIVE_INFINITY;
  }

  /** Returns whether the density integrates to 1 with this value at an index. */
  public static boolean keepsProper(int index, double value) {
    return value > (index == DELTA ? -1 : 0) && value < Double.POSITIVE_INFINITY;
  }

  /** Returns the five values, in order. */
  public double[] toArray() {
    return new double[] {alpha, beta, gamma, delta, lambda};
  }

  /** Returns the units in which derivatives are scaled: each parameter, but delta + 1 for delta. */
  public double[] units() {
    return new double[] {alpha, beta, gamma, delta + 1, lambda};
  }

  /** Returns whether all are finite, delta is at least 0 and the others are positive. */
  public boolean isValid() {
    return allows(ALPHA, alpha)
        && allows(BETA, beta)
        && allows(GAMMA, gamma)
        && allows(DELTA, delta)
        && allows(LAMBDA, lambda);
  }

  /** Returns whether this is a distribution: as {@link #isValid}, but delta need only exceed -1. */
  public boolean isProper() {
    return keepsProper(ALPHA, alpha)
        && keepsProper(BETA, beta)
        && keepsProper(GAMMA, gamma)
        && keepsProper(DELTA, delta)
        && keepsProper(LAMBDA, lambda);
  }

  /** Returns log B(gamma, delta + 1). */
  public double logBeta() {
    if (delta == 0) {
      return -Math.log(gamma);
    }
    return gamma == 1 ? -Math.log(delta + 1) : LogBeta.value(gamma, delta + 1);
  }

  /** Returns minus the log of the density's constant factor. */
  public double negativeLogConstant() {
    return logBeta() + negativeLogScale();
  }

  /** Returns -log(alpha beta lambda). */
  public double negativeLogScale() {
    return -Math.log(alpha) - Math.log(beta) - Math.log(lambda);
  }

  /** Returns the log unit of the parameter at an index. */
  public double logUnit(int index) {
    return toLogUnit(index, toArray()[index]);
  }

  /** Returns the point with these five log units. */
  public static Parameters ofLogUnits(double[] units) {
    double[] values = new double[COUNT];
    Arrays.setAll(values, index -> fromLogUnit(index, units[index]));
    return of(values);
  }

  /** Returns the log unit of a value of a parameter: its logarithm, or log(delta + 1). */
  public static double toLogUnit(int index, double value) {
    return index == DELTA ? Math.log1p(value) : Math.log(value);
  }

  /**
   * Returns a parameter from its log unit, which is its logarithm, or log(delta + 1). Delta stays
   * above -1 even where exp(unit) is too small to change -1.
   */
  public static double fromLogUnit(int index, double unit) {
    return index == DELTA ? Math.max(Math.nextUp(-1.0), Math.expm1(unit)) : Math.exp(unit);
  }
}
