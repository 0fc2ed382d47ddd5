package gkwjava.fit;

import gkwjava.likelihood.Evaluation;
import gkwjava.model.Parameters;
import gkwjava.optimise.Position;

/**
 * Parameters with the negative log-likelihood plus any penalty, and the derivatives of that in the
 * search's coordinates: the log of each parameter, but log(delta + 1).
 */
record Point(Parameters parameters, Evaluation evaluation, Penalty penalty, double value)
    implements Position {
  static Point of(Parameters parameters, Evaluation evaluation, Penalty penalty) {
    return new Point(
        parameters, evaluation, penalty, evaluation.value() + penalty.value(parameters));
  }

  double parameter(int index) {
    return parameters.toArray()[index];
  }

  @Override
  public double computed() {
    return value;
  }

  @Override
  public double coordinate(int index) {
    return parameters.logUnit(index);
  }

  @Override
  public double size() {
    return evaluation.valueSize();
  }

  @Override
  public double noise() {
    return evaluation.valueNoise();
  }

  /** Returns how far rounding and the sample's summary could have moved the value. */
  double doubt() {
    return noise() + evaluation.valueError();
  }

  @Override
  public double cost() {
    double cost = value() + doubt();
    return Double.isNaN(cost) ? Double.POSITIVE_INFINITY : cost;
  }

  @Override
  public double gradient(int index) {
    return evaluation.scaledGradient(index) + penalty.gradient(parameters, index);
  }

  @Override
  public double hessian(int i, int j) {
    return evaluation.scaledHessian(i, j)
        + (i == j ? evaluation.scaledGradient(i) + penalty.curvature(i) : 0);
  }
}
