package gkwjava.optimise;

import gkwjava.math.Blocks;
import java.util.Arrays;
import java.util.Optional;

/**
 * A trust-region Newton method with limits, for a likelihood full of narrow, curved valleys.
 *
 * <p>A long, straight step along a curved valley ends up its side. So a step that gains less than
 * predicted is followed by a few short corrections, back to the floor, before it is judged.
 */
public final class TrustRegion {
  /** Enough for the longest valleys, from a moderate start to a search limit. */
  public static final int FULL = 400;

  /** The search ends when a step promises less than this: about 4e-5 of a standard error. */
  private static final double TOLERANCE = 1e-9;

  /** The most short steps after a long one. */
  private static final int CORRECTIONS = 4;

  /** A step that gains this share of its prediction earns a larger radius. */
  private static final double GOOD_RATIO = 0.75;

  /** A step that removes this share of the whole value is on a slope that falls exponentially. */
  private static final double WALL = 0.25;

  private TrustRegion() {}

  /** Returns the lowest point reached from a start in at most so many steps. */
  public static <P extends Position> P minimise(Objective<P> objective, P start, int steps) {
    P point = start;
    double radius = 1;
    for (int iteration = 0; iteration < steps && radius > 1e-10; iteration++) {
      double[] step = step(objective, point, radius);
      double predicted = Quadratic.gain(point, objective.free(), step);
      double length = length(step);
      P trial = objective.move(point, step);
      if (!(predicted > TOLERANCE + point.noise()) && !reachesLimit(objective, trial, step)) {
        // The gain is too small to measure, but a last short one still sharpens the estimate.
        return length < 1e-2 && trial.cost() <= point.cost() + 4 * point.noise() ? trial : point;
      }
      trial = correct(objective, trial, length / 3, point.cost(), GOOD_RATIO * predicted);
      if (point.cost() - trial.cost() > WALL * point.size()) {
        trial = extend(objective, point, step, trial);
      }
      double ratio = (point.cost() - trial.cost()) / predicted;
      if (ratio >= GOOD_RATIO) {
        radius = Math.max(radius, 2 * length);
      } else if (!(ratio > 0.1)) {
        radius = length / 3;
      }
      if (trial.cost() < point.cost()) {
        point = trial;
      }
    }
    return point;
  }

  /** Takes short steps from a trial until it is enough below a cost, or has no hope of that. */
  private static <P extends Position> P correct(
      Objective<P> objective, P start, double radius, double cost, double enough) {
    P trial = start;
    for (int k = 0; k < CORRECTIONS && cost - trial.cost() < enough; k++) {
      double[] step = step(objective, trial, radius);
      if (!(trial.cost() - 3 * Quadratic.gain(trial, objective.free(), step) < cost)) {
        break;
      }
      P corrected = objective.move(trial, step);
      if (!(corrected.cost() < trial.cost())) {
        break;
      }
      trial = corrected;
    }
    return trial;
  }

  /**
   * Doubles a step while that helps. On an exponential slope, Newton's method alone gains only a
   * factor of e a step.
   */
  private static <P extends Position> P extend(
      Objective<P> objective, P from, double[] step, P reached) {
    P best = reached;
    double[] longer = step.clone();
    while (true) {
      Blocks.add(longer, longer, longer, longer.length);
      P further = objective.move(from, longer);
      if (!(further.cost() < best.cost() - TOLERANCE)) {
        return best;
      }
      best = further;
    }
  }

  /** Returns the fall in value that a unit step still promises. */
  public static <P extends Position> double remainingGain(Objective<P> objective, P point) {
    return Quadratic.gain(point, objective.free(), step(objective, point, 1));
  }

  private static <P extends Position> boolean reachesLimit(
      Objective<P> objective, P trial, double[] step) {
    return Arrays.stream(objective.free()).anyMatch(i -> objective.isBlocked(trial, i, step[i]));
  }

  /** Returns the model's best step that moves no parameter past a limit. */
  private static <P extends Position> double[] step(
      Objective<P> objective, P point, double radius) {
    int[] moving =
        Arrays.stream(objective.free())
            .filter(i -> !objective.isBlocked(point, i, -point.gradient(i)))
            .toArray();
    while (true) {
      Optional<Quadratic> model = Quadratic.at(point, moving);
      if (model.isEmpty()) {
        return new double[objective.dimension()];
      }
      double[] step = model.get().step(radius, objective.dimension());
      int[] unblocked =
          Arrays.stream(moving).filter(i -> !objective.isBlocked(point, i, step[i])).toArray();
      if (unblocked.length == moving.length) {
        return shorten(objective, point, step);
      }
      moving = unblocked;
    }
  }

  private static <P extends Position> double[] shorten(
      Objective<P> objective, P point, double[] step) {
    double share = 1;
    for (int i : objective.free()) {
      if (step[i] != 0) {
        share = Math.min(share, objective.room(point, i, step[i]) / step[i]);
      }
    }
    for (int i : objective.free()) {
      step[i] *= share;
    }
    return step;
  }

  private static double length(double[] step) {
    return Math.sqrt(Blocks.dot(step, step, step.length));
  }
}
