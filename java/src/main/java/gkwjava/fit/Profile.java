package gkwjava.fit;

import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** One parameter's profile likelihood, followed outward from a fit until it crosses a cut-off. */
public final class Profile {
  /** The aim for each step's rise in the root of the deviance. */
  private static final double STRIDE = 0.3;

  private static final int MAX_STEPS = 1000;
  private static final int REFIT_STEPS = 100;

  /** The deviance, twice the log-likelihood lost, at each value visited. */
  public final NavigableMap<Double, Double> deviance = new TreeMap<>();

  /** Where the deviance reaches the cut-off: the end of the range if it never does. */
  public final double lower;

  public final double upper;

  private final Problem whole;
  private final Family family;
  private final Problem problem;
  private final Point best;
  private final int index;
  private final double target;
  private final int threads;
  private final List<Point> crossings = new ArrayList<>();

  /** Profiles the free parameter at an index, from a family's estimate, to a deviance. */
  public Profile(
      Problem whole, Family family, Parameters estimate, int index, double cutoff, int threads) {
    this.whole = whole;
    this.family = family;
    this.index = index;
    this.threads = threads;
    problem = whole.within(family);
    best = problem.at(estimate);
    target = Math.sqrt(cutoff);
    deviance.put(best.parameter(index), 0.0);
    lower = side(-1);
    upper = side(1);
  }

  /** Looks outside the limits for a value whose deviance is under the cut-off again. */
  public Optional<OutsideOptimum> stray() {
    return OutsideOptimum.find(whole, family, best, index, crossings, target * target, threads);
  }

  private double side(int direction) {
    List<Point> path = new ArrayList<>(List.of(best));
    double limit = walk(direction, path);
    // A point far out may have found a lower valley than those before it were in.
    for (int k = path.size() - 1; k > 0; k--) {
      if (k < path.size() - 1 && problem.free.length > 2) {
        Point back = refitAt(path.get(k + 1), path.get(k).parameter(index));
        path.set(k, back.cost() < path.get(k).cost() ? back : path.get(k));
      }
      deviance.put(path.get(k).parameter(index), 2 * (path.get(k).value() - best.value()));
    }
    return limit;
  }

  private double walk(int direction, List<Point> path) {
    Point inside = best;
    double step = Math.min(STRIDE, STRIDE / Math.sqrt(Math.abs(best.hessian(index, index))));
    for (int k = 0; k < MAX_STEPS && !problem.isBlocked(inside, index, direction); k++) {
      Point next = refit(inside, direction * step);
      double rise = Math.abs(root(next) - root(inside));
      if (root(next) > root(inside) + 3 * STRIDE && step > 1e-12) {
        step /= 3;
        continue;
      }
      if (root(next) > target) {
        Point crossing = crossing(inside, next);
        next = searchAfresh(crossing);
        if (next.cost() > crossing.cost() - 1e-3) {
          if (relief(crossing) < target * target / 2) {
            path.add(crossing);
            crossings.add(crossing);
            return crossing.parameter(index);
          }
          while (path.size() > 1 && relief(path.get(path.size() - 1)) > 1) {
            path.remove(path.size() - 1); // The limit, not the data, made the profile rise here.
          }
          break;
        }
      }
      inside = next;
      path.add(inside);
      double longest = 1 + Math.abs(inside.coordinate(index)) / 4;
      step = Math.min(longest, step * Math.max(0.5, Math.min(2, STRIDE / rise)));
    }
    double least = index == Parameters.DELTA && problem.isPenalised() ? -1 : 0;
    return direction < 0 ? least : Double.POSITIVE_INFINITY;
  }

  /** Finds the cut-off between two points by false position, bisecting at every fourth step. */
  private Point crossing(Point from, Point to) {
    Point inside = from;
    Point outside = to;
    Point middle = to;
    for (int k = 0; k < 60 && Math.abs(root(middle) - target) > 1e-7 + best.doubt(); k++) {
      double share = (target - root(inside)) / (root(outside) - root(inside));
      double width = outside.coordinate(index) - inside.coordinate(index);
      middle = refit(inside, width * (k % 4 == 3 || !(share > 0) ? 0.5 : share));
      if (root(middle) > target) {
        outside = middle;
      } else {
        inside = middle;
      }
    }
    return middle;
  }

  /** The valley followed so far need not be the lowest one here. */
  private Point searchAfresh(Point point) {
    if (problem.free.length <= 2) {
      return point;
    }
    Problem held = whole.holding(index, point.parameter(index));
    return new Search(held, point.parameters(), Search.FINALISTS, threads).best(family);
  }

  /** Returns about how much log-likelihood the other parameters' search limits cost here. */
  private double relief(Point point) {
    return Arrays.stream(problem.free)
        .filter(i -> i != index && problem.hasRunOff(point, i))
        .mapToDouble(i -> Math.abs(point.gradient(i) * point.coordinate(i)))
        .sum();
  }

  private Point refit(Point from, double move) {
    return refitAt(from, problem.moved(from, index, move));
  }

  private Point refitAt(Point from, double value) {
    return problem.holding(index, value).minimise(from.parameters(), REFIT_STEPS);
  }

  private double root(Point point) {
    return Math.sqrt(2 * Math.max(0, point.value() - best.value()));
  }
}
