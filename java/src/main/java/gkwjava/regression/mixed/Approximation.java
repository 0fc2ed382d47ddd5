package gkwjava.regression.mixed;

import java.util.Optional;

/**
 * A way to integrate out the effects. Each evaluation gives nothing where the way fails. An
 * instance belongs to one search.
 */
public interface Approximation {
  /** Evaluates with no help from another point. */
  Optional<Marginal> at(double[] coordinates);

  /** Evaluates, starting from what another of this instance's points predicts. */
  Optional<Marginal> at(double[] coordinates, Marginal near);

  /** Returns the gradient a tiny step away from a point, where that prediction serves as it is. */
  Optional<double[]> gradientBeside(Marginal point, int index, double step);

  /** Returns the number of nodes for each level, which is 1 for Laplace's method. */
  int nodes();
}
