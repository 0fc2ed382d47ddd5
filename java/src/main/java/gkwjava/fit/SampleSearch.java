package gkwjava.fit;

import gkwjava.math.Workers;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import gkwjava.optimise.TrustRegion;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The search for each family's best point. A family starts from the best of those nested in it, and
 * is searched at most once, so the families share their work, and none has a lower likelihood than
 * one nested in it.
 *
 * <p>Starts compete in heats. Each takes a few steps on a quick, rough objective, and only the best
 * few go on.
 */
final class SampleSearch {
  /** How many of the starts are followed to the end, unless a caller says otherwise. */
  static final int FINALISTS = 5;

  /** A large sample's likelihood is smoother and slower to evaluate, so it drops starts sooner. */
  private static final List<Heat> LARGE_HEATS = List.of(new Heat(8, 8), new Heat(40, 2));

  /** Enough to tell whether a start's optimum is near the best in height. */
  private static final int OPTIMUM_STEPS = 60;

  /** The steps that each finalist takes before they are compared again. */
  private static final int LAP = 20;

  /** Two starts whose values are this close are taken to have reached the same optimum. */
  private static final double SAME_VALUE = 1e-4;

  private static final Comparator<Point> BY_COST = Comparator.comparingDouble(Point::cost);

  private final Problem whole;
  private final Parameters suggestion;
  private final int finalists;
  private final int threads;
  private final Map<Family, Diagnosis> found = new EnumMap<>(Family.class);

  private record Heat(int steps, int survivors) {}

  /**
   * Prepares a search.
   *
   * @param suggestion one more start, or {@link Parameters#NONE}
   */
  SampleSearch(Problem whole, Parameters suggestion, int finalists, int threads) {
    this.whole = whole;
    this.suggestion = suggestion;
    this.finalists = finalists;
    this.threads = threads;
  }

  Point best(Family family) {
    return diagnosis(family).point;
  }

  /** Returns where each of a family's starts leads, the losers included. */
  List<Point> optima(Family family) {
    Problem problem = whole.within(family);
    List<Parameters> starts = starts(family, problem, inherited(family, problem));
    return advance(problem.forScouting(), starts, OPTIMUM_STEPS).stream()
        .map(end -> problem.at(end.parameters()))
        .toList();
  }

  Diagnosis diagnosis(Family family) {
    if (!found.containsKey(family)) {
      found.put(family, search(family));
    }
    return found.get(family);
  }

  private Diagnosis search(Family family) {
    Problem problem = whole.within(family);
    List<Point> inherited = inherited(family, problem);
    Point best = race(problem, starts(family, problem, inherited));
    for (Point nested : inherited) {
      if (!(best.cost() < nested.value() - nested.doubt())
          && (nested.value() < best.value() || !inherited.contains(best))) {
        best = nested;
      }
    }
    return Diagnosis.settle(problem, best, threads);
  }

  private List<Parameters> starts(Family family, Problem problem, List<Point> inherited) {
    return Stream.concat(ownStarts(family, problem), inherited.stream().map(Point::parameters))
        .distinct()
        .toList();
  }

  /** Gives every start a few steps, and follows only the most promising to the end. */
  private Point race(Problem problem, List<Parameters> starts) {
    List<Parameters> runners = starts;
    List<Heat> heats = problem.isLarge() ? LARGE_HEATS : List.of(new Heat(20, finalists));
    for (Heat heat : heats) {
      runners = leaders(advance(problem.forScouting(), runners, heat.steps), heat.survivors);
    }
    return finish(problem, runners.stream().map(problem::at).toList());
  }

  /** Follows the finalists, dropping any that improves too slowly ever to pass the best. */
  private Point finish(Problem problem, List<Point> finalists) {
    List<Point> runners = finalists;
    Point best = Collections.min(runners, BY_COST);
    for (int left = TrustRegion.FULL / LAP - 1; left >= 0 && !runners.isEmpty(); left--) {
      List<Point> before = runners;
      List<Point> after =
          Workers.map(
              before.size(), threads, k -> TrustRegion.minimise(problem, before.get(k), LAP));
      Point leader = Collections.min(after, BY_COST);
      best = leader.cost() <= best.cost() + 4 * best.noise() ? leader : best;
      runners = new ArrayList<>();
      for (int k = 0; k < after.size(); k++) {
        double pace = before.get(k).cost() - after.get(k).cost();
        if (pace > 4 * best.noise() && after.get(k).cost() - left * pace < best.cost()) {
          runners.add(after.get(k));
        }
      }
    }
    return best;
  }

  private List<Point> advance(Problem problem, List<Parameters> from, int steps) {
    return Workers.map(from.size(), threads, k -> problem.minimise(from.get(k), steps));
  }

  /** Returns the best points of the families nested in this one. */
  private List<Point> inherited(Family family, Problem problem) {
    List<Point> points = new ArrayList<>();
    for (Family smaller : Family.values()) {
      if (smaller != family && family.includes(smaller)) {
        points.add(embed(problem, best(smaller), best(smaller).parameters()));
      }
    }
    if (family == Family.BKW) { // It contains EKw at delta = 0, and McDonald at beta = 1.
      Parameters e = best(Family.EKW).parameters();
      Parameters m = best(Family.MC).parameters();
      points.add(
          embed(problem, best(Family.EKW), new Parameters(e.alpha(), e.beta(), e.lambda(), 0, 1)));
      points.add(
          embed(problem, best(Family.MC), new Parameters(m.lambda(), 1, m.gamma(), m.delta(), 1)));
    }
    if (family == Family.MC) { // It contains Kumaraswamy at gamma = 1, if delta may be beta - 1.
      Parameters k = best(Family.KW).parameters();
      double delta = Math.max(problem.lowest(Parameters.DELTA), k.beta() - 1);
      points.add(embed(problem, best(Family.KW), new Parameters(1, 1, 1, delta, k.alpha())));
    }
    return points;
  }

  /** Evaluates a nested family's point, keeping its value if only rounding has changed that. */
  private static Point embed(Problem problem, Point nested, Parameters parameters) {
    Point point = problem.at(parameters);
    boolean same = Math.abs(point.value() - nested.value()) <= 8 * (point.noise() + nested.noise());
    return same
        ? new Point(point.parameters(), point.evaluation(), point.penalty(), nested.value())
        : point;
  }

  private Stream<Parameters> ownStarts(Family family, Problem problem) {
    List<Parameters> starts = new ArrayList<>(Starts.grid(problem));
    if (!problem.isPenalised()) {
      starts.addAll(truncations(family, problem));
    }
    starts.add(suggestion);
    starts.add(Parameters.NEUTRAL);
    return starts.stream().map(problem::clamp).filter(Parameters::isProper);
  }

  private List<Parameters> truncations(Family family, Problem problem) {
    return switch (family) {
      case MC -> Starts.truncations(problem, new Parameters(1, 1, 1, 0, 1 / whole.spread.middle()));
      case EKW -> List.of(Starts.truncatedPower(whole.spread));
      case GKW ->
          Stream.of(Family.EKW, Family.KW)
              .flatMap(base -> Starts.truncations(problem, best(base).parameters()).stream())
              .toList();
      default -> List.of();
    };
  }

  /** Returns the best few points. Those of almost equal value count as one optimum. */
  private static List<Parameters> leaders(List<Point> scouts, int count) {
    List<Parameters> leaders = new ArrayList<>();
    double last = Double.NEGATIVE_INFINITY;
    for (Point scout : scouts.stream().sorted(BY_COST).toList()) {
      if (leaders.size() < count && scout.cost() > last + SAME_VALUE) {
        leaders.add(scout.parameters());
        last = scout.cost();
      }
    }
    return leaders;
  }
}
