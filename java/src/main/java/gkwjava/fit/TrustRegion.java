package gkwjava.fit;

import gkwjava.math.Blocks;
import gkwjava.model.Parameters;
import java.util.Arrays;
import java.util.Optional;

/**
 * A trust-region Newton method with limits, for a likelihood full of narrow, curved valleys.
 *
 * <p>A long step along such a valley lands on its wall. So a step that disappoints is followed by a
 * few short ones, which fall back to the floor, before it is judged.
 */
final class TrustRegion {
  /** Enough for the longest valleys, from a moderate start to a search limit. */
  static final int FULL = 400;

  private static final double TOLERANCE = 1e-9;
  private static final int CORRECTIONS = 4;

  /** A step that gains this share of its prediction earns a larger radius. */
  private static final double GOOD_RATIO = 0.75;

  /** A step that sheds this share of the size of all terms is descending an exponential wall. */
  private static final double WALL = 0.25;

  private TrustRegion() {}

  /** Returns the lowest point reached from some parameters, with the problem's held values. */
  static Point minimise(Problem problem, Parameters start, int steps) {
    return minimise(problem, problem.at(start), steps);
  }

  /** Returns the lowest point reached from a start in at most so many steps. */
  static Point minimise(Problem problem, Point start, int steps) {
    Point point = start;
    double radius = 1;
    for (int iteration = 0; iteration < steps && radius > 1e-10; iteration++) {
      double[] step = step(problem, point, radius);
      double predicted = Quadratic.gain(point, problem.free, step);
      double length = length(step);
      Point trial = move(problem, point, step);
      if (!(predicted > TOLERANCE + point.noise()) && !reachesLimit(problem, trial, step)) {
        // The value can no longer judge a step, but a last short one still sharpens the estimate.
        return length < 1e-2 && trial.cost() <= point.cost() + 4 * point.noise() ? trial : point;
      }
      trial = correct(problem, trial, length / 3, point.cost(), GOOD_RATIO * predicted);
      if (point.cost() - trial.cost() > WALL * point.evaluation().valueSize()) {
        trial = extend(problem, point, step, trial);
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

  /** Takes short steps from a trial until it gains enough on a cost, or has no hope of doing so. */
  private static Point correct(
      Problem problem, Point start, double radius, double cost, double enough) {
    Point trial = start;
    for (int k = 0; k < CORRECTIONS && cost - trial.cost() < enough; k++) {
      double[] step = step(problem, trial, radius);
      if (!(trial.cost() - 3 * Quadratic.gain(trial, problem.free, step) < cost)) {
        break;
      }
      Point corrected = move(problem, trial, step);
      if (!(corrected.cost() < trial.cost())) {
        break;
      }
      trial = corrected;
    }
    return trial;
  }

  /** Doubles a step while that helps. Newton's method alone descends a wall by e a step. */
  private static Point extend(Problem problem, Point from, double[] step, Point reached) {
    Point best = reached;
    double[] longer = step.clone();
    while (true) {
      Blocks.add(longer, longer, longer, longer.length);
      Point further = move(problem, from, longer);
      if (!(further.cost() < best.cost() - TOLERANCE)) {
        return best;
      }
      best = further;
    }
  }

  /** Returns the fall in value that a unit step still promises. */
  static double remainingGain(Problem problem, Point point) {
    return Quadratic.gain(point, problem.free, step(problem, point, 1));
  }

  private static boolean reachesLimit(Problem problem, Point trial, double[] step) {
    return Arrays.stream(problem.free).anyMatch(i -> problem.isBlocked(trial, i, step[i]));
  }

  /** Returns the model's best step that moves no parameter past a limit. */
  private static double[] step(Problem problem, Point point, double radius) {
    int[] moving =
        Arrays.stream(problem.free)
            .filter(i -> !problem.isBlocked(point, i, -point.gradient(i)))
            .toArray();
    while (true) {
      Optional<Quadratic> model = Quadratic.at(point, moving);
      if (model.isEmpty()) {
        return new double[Parameters.COUNT];
      }
      double[] step = model.get().step(radius);
      int[] unblocked =
          Arrays.stream(moving).filter(i -> !problem.isBlocked(point, i, step[i])).toArray();
      if (unblocked.length == moving.length) {
        return shorten(problem, point, step);
      }
      moving = unblocked;
    }
  }

  private static double[] shorten(Problem problem, Point point, double[] step) {
    double share = 1;
    for (int i : problem.free) {
      if (step[i] != 0) {
        share = Math.min(share, problem.room(point, i, step[i]) / step[i]);
      }
    }
    for (int i : problem.free) {
      step[i] *= share;
    }
    return step;
  }

  private static Point move(Problem problem, Point point, double[] step) {
    double[] values = point.parameters().toArray();
    for (int i : problem.free) {
      if (Math.abs(step[i]) > 0) {
        values[i] = problem.moved(point, i, step[i]);
      }
    }
    return problem.at(Parameters.of(values));
  }

  private static double length(double[] step) {
    return Math.sqrt(Blocks.dot(step, step, step.length));
  }
}
