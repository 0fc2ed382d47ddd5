package gkwjava.likelihood;

import static gkwjava.model.Parameters.COUNT;
import static gkwjava.model.Parameters.DELTA;
import static gkwjava.model.Parameters.GAMMA;
import static gkwjava.model.Parameters.LAMBDA;

import gkwjava.distribution.DensityTerms;
import gkwjava.math.Polygamma;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * The negative log-likelihood and its derivatives at one point, put together from {@link Sums}.
 *
 * <p>Derivatives are held scaled by {@link Parameters#units}. Beside each result stand the summed
 * sizes of its additive terms, which set its tolerance, and the estimated error of a summary.
 */
public final class Evaluation {
  /** The error allowed, as a share of the summed sizes of a result's terms. */
  public static final double TOLERANCE = 1e-12;

  private static final int VALUE = 0;

  private final Family family;
  private final Parameters point;
  private final Order order;
  private final Sums sums;
  private final double weight;
  private final double[] totals;
  private final double[] sizes;
  private final double[] errors;
  private double noise;

  private Evaluation(Family family, Parameters point, Order order, Sums sums, double weight) {
    this.family = family;
    this.point = point;
    this.order = order;
    this.sums = sums;
    this.weight = weight;
    int cells = 1 + (order == Order.VALUE ? VALUE : cell(LAMBDA, LAMBDA));
    totals = new double[cells];
    sizes = new double[cells];
    errors = new double[cells];
  }

  static Evaluation assemble(
      Family family, Parameters point, Order order, Sums sums, double weight) {
    Evaluation result = new Evaluation(family, point, order, sums, weight);
    result.addValue();
    result.addDerivatives();
    return result;
  }

  /**
   * Assembles only what {@link #result} and {@link #relativeError} read. Derivatives from exact
   * nodes do not need the value, whose log B is a good share of a small call.
   */
  static Evaluation forResult(
      Family family, Parameters point, Order order, Sums sums, double weight) {
    Evaluation result = new Evaluation(family, point, order, sums, weight);
    if (order == Order.VALUE || sums.error(Sum.KERNEL) != 0) {
      result.addValue();
    }
    result.addDerivatives();
    return result;
  }

  /** Returns the result for an invalid point or sample: infinity, or NaN in the usual shape. */
  public static double[] undefined(Family family, Order order) {
    if (order == Order.VALUE) {
      return new double[] {Double.POSITIVE_INFINITY};
    }
    double[] result = new double[family.size() * (order == Order.HESSIAN ? family.size() : 1)];
    Arrays.fill(result, Double.NaN);
    return result;
  }

  /** Returns the value. Only terms that raise it can overflow, so it is never NaN or -infinity. */
  public double value() {
    return Double.isFinite(totals[VALUE]) ? totals[VALUE] : Double.POSITIVE_INFINITY;
  }

  /** Returns the summed sizes of the value's terms. */
  public double valueSize() {
    return weight + sizes[VALUE];
  }

  /** Returns about how much rounding error the value has. */
  public double valueNoise() {
    return noise;
  }

  /** Returns the estimated error that a summary adds to the value. */
  public double valueError() {
    return errors[VALUE];
  }

  /** Returns the scaled derivative in a parameter, which is the derivative in its logarithm. */
  public double scaledGradient(int i) {
    return totals[cell(i)];
  }

  /** Returns the second derivative in two parameters, multiplied by the unit of each. */
  public double scaledHessian(int i, int j) {
    return totals[cell(i, j)];
  }

  /** Returns what the order names, in the family's own parameters: the Hessian is flattened. */
  public double[] result() {
    if (order == Order.VALUE) {
      return new double[] {value()};
    }
    int[] free = family.indices();
    double[] units = point.units();
    int p = free.length;
    double[] result = new double[order == Order.HESSIAN ? p * p : p];
    for (int row = 0; row < p; row++) {
      int i = free[row];
      if (order == Order.GRADIENT) {
        result[row] = scaledGradient(i) / units[i];
      }
      for (int column = row; order == Order.HESSIAN && column < p; column++) {
        int j = free[column];
        result[row * p + column] = scaledHessian(i, j) / units[i] / units[j];
        result[column * p + row] = result[row * p + column];
      }
    }
    return result;
  }

  /**
   * Returns the largest estimated error of any result, as a share of the sizes of its terms. Above
   * {@link #TOLERANCE}, a summary cannot stand in for its observations.
   */
  public double relativeError() {
    return worstShare(cell -> errors[cell]);
  }

  /** Returns the largest difference from another evaluation, as the same kind of share. */
  double distanceTo(Evaluation other) {
    return worstShare(cell -> Math.abs(totals[cell] - other.totals[cell]));
  }

  private double worstShare(IntToDoubleFunction error) {
    double worst = share(error, VALUE, 0);
    for (int i = 0; order != Order.VALUE && i < COUNT; i++) {
      if (family.has(i)) {
        worst = Math.max(worst, share(error, cell(i), 0));
        for (int j = i; order == Order.HESSIAN && j < COUNT; j++) {
          if (family.has(j)) {
            worst = Math.max(worst, share(error, cell(i, j), i == j ? sizes[cell(i)] : 0));
          }
        }
      }
    }
    return Double.isNaN(worst) ? Double.POSITIVE_INFINITY : worst;
  }

  private double share(IntToDoubleFunction errorOf, int cell, double extraSize) {
    double error = errorOf.applyAsDouble(cell);
    return error == 0 ? 0 : error / (weight + sizes[cell] + extraSize);
  }

  private void addValue() {
    addConstant(VALUE, DensityTerms.rest(point));
    add(VALUE, 1, Sum.KERNEL);
    noise = 0x1p-52 * valueSize();
    if (DensityTerms.isSharp(
        point.gamma(), point.delta())) { // The large terms have cancelled exactly.
      noise += 0x1p-50 * weight * Math.sqrt(Math.min(point.gamma(), point.delta()));
      sizes[VALUE] += weight * Math.abs(point.logBeta());
    }
  }

  private void addDerivatives() {
    if (order != Order.VALUE) {
      addLogBeta();
      addTerms(Term.GRADIENT);
    }
    if (order == Order.HESSIAN) {
      addTerms(Term.HESSIAN);
    }
  }

  private void addLogBeta() {
    if (family.has(GAMMA)) {
      Polygamma.Derivatives inGamma = Polygamma.ofLogBeta(point.gamma(), point.delta() + 1);
      addConstant(cell(GAMMA), inGamma.first());
      addConstant(cell(GAMMA, GAMMA), inGamma.second());
      addConstant(cell(GAMMA, DELTA), inGamma.mixed());
    }
    if (family.has(DELTA)) {
      Polygamma.Derivatives inDelta = Polygamma.ofLogBeta(point.delta() + 1, point.gamma());
      addConstant(cell(DELTA), inDelta.first());
      addConstant(cell(DELTA, DELTA), inDelta.second());
    }
  }

  private void addTerms(List<Term> terms) {
    for (Term term : terms) {
      if (!term.isOf(family)) {
        continue;
      }
      int cell = term.j() == Term.FIRST ? cell(term.i()) : cell(term.i(), term.j());
      if (term.sum() == Sum.WEIGHT) {
        addConstant(cell, term.sign());
      } else {
        add(cell, term.sign() * term.factor().at(point), term.sum());
      }
      if (term.factor() == Term.Factor.POWER_LESS_ONE) { // Its two parts count apart in the size.
        sizes[cell] +=
            2 * Math.min(Term.Factor.POWER.at(point), 1) * Math.abs(sums.total(term.sum()));
      }
    }
  }

  private void add(int cell, double coefficient, Sum sum) {
    if (coefficient != 0) {
      double term = coefficient * sums.total(sum);
      totals[cell] += term;
      sizes[cell] += Math.abs(term);
      errors[cell] += sums.error(sum) == 0 ? 0 : Math.abs(coefficient) * sums.error(sum);
    }
  }

  private void addConstant(int cell, double perObservation) {
    totals[cell] += weight * perObservation;
    sizes[cell] += weight * Math.abs(perObservation);
  }

  private static int cell(int i) {
    return 1 + i;
  }

  private static int cell(int i, int j) {
    return 1 + COUNT + COUNT * Math.min(i, j) + Math.max(i, j);
  }
}
