package gkwjava.optimise;

import gkwjava.math.Blocks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The profile of an objective in a linear combination of its coordinates: the lowest value at each
 * value of that combination. It is followed outward from the optimum until the deviance, which is
 * twice the log-likelihood lost, reaches a cut-off.
 *
 * @param <P> what an evaluation of the objective gives
 */
public final class Profile<P extends Position> {
  private static final int MAX_STEPS = 1000;
  private static final int REFIT_STEPS = 100;

  /** Halving alone would exhaust a double's digits in so many steps toward the cut-off. */
  private static final int CROSSING_STEPS = 60;

  /** The error allowed in the root of the deviance at a limit. */
  private static final double TOLERANCE = 1e-7;

  /** A profile that still leaps over a step this short has a jump, and the step is taken. */
  private static final double SHORTEST_STEP = 1e-12;

  /** A restart that gains less log-likelihood than this has found the same valley. */
  private static final double SAME_VALLEY = 1e-3;

  /** A refit has converged if a unit step promises less than this. */
  private static final double STATIONARY = 1e-6;

  /** Where 1 is a long step, a profile that is under its cut-off this far out stays there. */
  private static final double HORIZON = 1e4;

  /**
   * A wider search at one value of the combination, since the valley that the profile has followed
   * need not be the lowest one there.
   *
   * @param <P> what an evaluation of the objective gives
   */
  public interface Restart<P> {
    /** Returns the best point that it finds with the combination as at this point, or the point. */
    P at(P point, boolean converged);
  }

  /**
   * How to follow a profile.
   *
   * @param cutoff the deviance at the limits of the interval
   * @param stride the aim for each step's rise in the root of the deviance: about 0.3 to draw the
   *     curve or keep to a winding valley, and 1 to reach the limits quickly
   * @param scale the objective's change for each unit of log-likelihood
   */
  public record Settings(double cutoff, double stride, double scale) {}

  /** How the profile ends in one direction. */
  public enum End {
    /** It reaches the cut-off. */
    CROSSED,
    /** It reaches the cut-off at a point where the other coordinates did not converge. */
    UNCONVERGED,
    /** It never does, or only because another coordinate has met a limit of the search. */
    OPEN
  }

  /**
   * The profile in one direction.
   *
   * @param path the points visited, from the optimum outward. Unless the end is open, the last is
   *     at the cut-off.
   */
  public record Side<P>(End end, List<P> path) {
    /** Returns the furthest point. */
    public P last() {
      return path.get(path.size() - 1);
    }

    /** Returns some value at the cut-off: infinite if the end is open, and NaN if unconverged. */
    public double limit(int direction, ToDoubleFunction<P> value) {
      return switch (end) {
        case CROSSED -> value.applyAsDouble(last());
        case UNCONVERGED -> Double.NaN;
        case OPEN -> direction * Double.POSITIVE_INFINITY;
      };
    }
  }

  private final Objective<P> objective;
  private final Slice<P> slice;
  private final P best;

  /** The weights of the combination, scaled to length 1. */
  private final double[] axis;

  private final Settings settings;
  private final Restart<P> restart;

  /** The root of the cut-off. */
  private final double target;

  /**
   * Prepares a profile.
   *
   * @param best the objective's optimum
   * @param weights that of each coordinate in the combination. A coordinate that has a limit must
   *     have the weight 0, or be the only one that does not.
   */
  public Profile(
      Objective<P> objective, P best, double[] weights, Settings settings, Restart<P> restart) {
    this.objective = objective;
    this.best = best;
    this.settings = settings;
    this.restart = restart;
    slice = new Slice<>(objective, weights);
    double length = Arrays.stream(weights).reduce(0, Math::hypot);
    axis = Arrays.stream(weights).map(weight -> weight / length).toArray();
    target = Math.sqrt(settings.cutoff);
  }

  /** Follows the profile as the combination falls, for a direction of -1, or rises, for 1. */
  public Side<P> side(int direction) {
    List<P> path = new ArrayList<>(List.of(best));
    double stride = settings.stride;
    double step = Math.min(stride, stride / Math.sqrt(Math.abs(curvature()) / settings.scale));
    P inside = best;
    for (int k = 0; k < MAX_STEPS && canMove(inside, direction); k++) {
      P next = refit(inside, direction * step);
      double rise = root(next) - root(inside);
      if (rise > 3 * stride && step > SHORTEST_STEP) {
        step /= 3;
        continue;
      }
      if (root(next) > target) {
        P crossing = crossing(inside, next);
        boolean converged = slice.remainingGain(crossing) < STATIONARY + 10 * crossing.noise();
        next = restart.at(crossing, converged);
        if (!(next.cost() < crossing.cost() - SAME_VALLEY * settings.scale)) {
          return finish(path, crossing, converged && Double.isFinite(crossing.cost()));
        }
      }
      inside = next;
      path.add(inside);
      double longest = 1 + Math.abs(position(inside)) / 4;
      step = Math.min(longest, step * Math.max(0.5, Math.min(2, stride / Math.abs(rise))));
    }
    return new Side<>(End.OPEN, path);
  }

  /**
   * Returns a side's path with each point refitted from the one beyond it, which may have found a
   * lower valley than the points before it were in.
   */
  public List<P> retraced(Side<P> side) {
    List<P> path = new ArrayList<>(side.path);
    for (int k = path.size() - 2; k > 0; k--) {
      P beyond = path.get(k + 1);
      P back = refit(beyond, position(path.get(k)) - position(beyond));
      path.set(k, back.cost() < path.get(k).cost() ? back : path.get(k));
    }
    return path;
  }

  /** Returns twice the log-likelihood that a point loses against the optimum. */
  public double deviance(P point) {
    return 2 * (point.computed() - best.computed()) / settings.scale;
  }

  private Side<P> finish(List<P> path, P crossing, boolean converged) {
    if (!(lostToLimits(crossing) >= settings.cutoff / 2)) {
      path.add(crossing);
      return new Side<>(converged ? End.CROSSED : End.UNCONVERGED, path);
    }
    while (path.size() > 1 && lostToLimits(path.get(path.size() - 1)) > 1) {
      path.remove(path.size() - 1); // A limit, not the data, made the profile rise here.
    }
    return new Side<>(End.OPEN, path);
  }

  /** Finds the cut-off between two points by false position, bisecting at every fourth step. */
  private P crossing(P from, P to) {
    double tolerance = TOLERANCE + (best.cost() - best.computed()) / settings.scale;
    P inside = from;
    P outside = to;
    P middle = to;
    for (int k = 0; k < CROSSING_STEPS && Math.abs(root(middle) - target) > tolerance; k++) {
      double share = (target - root(inside)) / (root(outside) - root(inside));
      double width = position(outside) - position(inside);
      middle = refit(inside, width * (k % 4 == 3 || !(share > 0) ? 0.5 : share));
      if (root(middle) > target) {
        outside = middle;
      } else {
        inside = middle;
      }
    }
    return middle;
  }

  /** Returns about how much log-likelihood the other coordinates' search limits cost here. */
  private double lostToLimits(P point) {
    return Arrays.stream(slice.free())
        .filter(i -> objective.hasRunOff(point, i))
        .mapToDouble(i -> Math.abs(point.gradient(i) * point.coordinate(i)) / settings.scale)
        .sum();
  }

  private boolean canMove(P point, int direction) {
    return !objective.isBlocked(point, slice.pivot, direction * axis[slice.pivot])
        && Math.abs(position(point)) < HORIZON * (1 + Math.abs(position(best)));
  }

  /** Moves along the axis, and then to the lowest point of the slice there. */
  private P refit(P from, double move) {
    double[] step = new double[axis.length];
    Blocks.scale(move, axis, step, step.length);
    return slice.minimise(objective.move(from, step), REFIT_STEPS);
  }

  private double position(P point) {
    double sum = 0;
    for (int i = 0; i < axis.length; i++) {
      sum += axis[i] == 0 ? 0 : axis[i] * point.coordinate(i);
    }
    return sum;
  }

  /** Returns the objective's second derivative along the axis, at the optimum. */
  private double curvature() {
    int[] used = Arrays.stream(objective.free()).filter(i -> axis[i] != 0).toArray();
    double sum = 0;
    for (int i : used) {
      for (int j : used) {
        sum += axis[i] * best.hessian(i, j) * axis[j];
      }
    }
    return sum;
  }

  private double root(P point) {
    return Double.isFinite(point.cost())
        ? Math.sqrt(Math.max(0, deviance(point)))
        : Double.POSITIVE_INFINITY;
  }
}
