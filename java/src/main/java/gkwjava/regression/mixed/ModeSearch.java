package gkwjava.regression.mixed;

import gkwjava.math.Blocks;
import gkwjava.regression.response.Derivatives;
import java.util.Arrays;
import java.util.Optional;

/**
 * Finds the mode of what is integrated out, by Newton's method with step halving. A row's cost need
 * not be convex, so where the Hessian is not positive a step takes each curvature's absolute value.
 * The search leaves the row terms and the factored Hessian at the mode.
 */
final class ModeSearch {
  /** The search ends when Newton's step promises half of this. */
  private static final double TOLERANCE = 1e-9;

  /** Newton's method descends an exponential wall by a factor of e a step. */
  private static final int MOST_STEPS = 100;

  private static final int MOST_HALVINGS = 30;

  /** The share of its promised gain that a step must deliver, as in Armijo's rule. */
  private static final double SUFFICIENT = 0.1;

  /**
   * A place in the search.
   *
   * @param cost the rows' cost plus that of the prior
   * @param size the summed sizes of that cost's terms
   * @param step minus Newton's step from here
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Mode(
      double[] place,
      double cost,
      double size,
      double[] gradient,
      double logDeterminant,
      double[] step) {
    /** Returns the place after that step, whose error is about the square of this one's. */
    double[] sharpened() {
      double[] sharp = new double[place.length];
      Blocks.subtract(place, step, sharp, sharp.length);
      return sharp;
    }
  }

  private final RowTerms terms;
  private final JointHessian hessian;
  private final double[] coordinates;
  private final double[] base;
  private double cost;
  private double size;

  /** Takes the first linear predictor without what is integrated out. */
  ModeSearch(RowTerms terms, JointHessian hessian, double[] coordinates, double[] base) {
    this.terms = terms;
    this.hessian = hessian;
    this.coordinates = coordinates;
    this.base = base;
  }

  /**
   * Returns the mode, or nothing if there is none with a positive Hessian.
   *
   * @param trusted whether the start is known to be close enough, and so is returned as it is
   */
  Optional<Mode> from(double[] start, boolean trusted) {
    double[] place = start;
    evaluate(place);
    for (int iteration = 0; iteration < MOST_STEPS && Double.isFinite(cost); iteration++) {
      double[] gradient = hessian.transposedProduct(terms.slope);
      hessian.addPriorGradient(place, gradient);
      double logDeterminant = hessian.factor(terms.curvature, false);
      boolean convex = Double.isFinite(logDeterminant);
      if (!convex) {
        hessian.factor(Arrays.stream(terms.curvature).map(Math::abs).toArray(), false);
      }
      double[] step = hessian.solve(gradient);
      double decrement = Blocks.dot(gradient, step, step.length);
      if (trusted || !(decrement > TOLERANCE + noise())) {
        return convex && Double.isFinite(decrement)
            ? Optional.of(new Mode(place, cost, size, gradient, logDeterminant, step))
            : Optional.empty();
      }
      place = descend(place, step, decrement);
    }
    return Optional.empty();
  }

  /** Returns a lower place along minus a step. If there is none, the cost is left infinite. */
  private double[] descend(double[] place, double[] step, double decrement) {
    double before = cost + 4 * noise();
    double share = 1;
    for (int k = 0; k < MOST_HALVINGS; k++, share /= 2) {
      double[] trial = place.clone();
      Blocks.addScaled(-share, step, trial, trial.length);
      evaluate(trial);
      if (cost <= before - SUFFICIENT * share * decrement) {
        return trial;
      }
    }
    cost = Double.POSITIVE_INFINITY;
    return place;
  }

  private double noise() {
    return 0x1p-52 * size;
  }

  private void evaluate(double[] place) {
    System.arraycopy(base, 0, terms.predictor, 0, base.length);
    hessian.addProduct(place, terms.predictor);
    Derivatives sum = terms.inFirstPredictor(coordinates);
    double prior = hessian.prior(place);
    cost = sum.value() + prior;
    size = sum.size() + prior;
  }
}
