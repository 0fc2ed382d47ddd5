package gkwjava.fit;

import gkwjava.model.Family;
import gkwjava.model.Parameters;
import gkwjava.optimise.Profile;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** The {@link Profile} of one parameter of a fit to one sample: its curve and its interval. */
public final class ParameterProfile {
  /** Short enough for a smooth plot, and for the refits to keep to a curved valley. */
  private static final double STRIDE = 0.3;

  /** The deviance, twice the log-likelihood lost, at each value visited. */
  public final NavigableMap<Double, Double> deviance = new TreeMap<>();

  /** Where the deviance reaches the cut-off: the end of the range if it never does. */
  public final double lower;

  public final double upper;

  private final Problem whole;
  private final Family family;
  private final Point best;
  private final int index;
  private final double cutoff;
  private final int threads;

  /** With two free parameters, holding one leaves a single optimum in the other. */
  private final boolean severalValleys;

  private final List<Point> crossings = new ArrayList<>();

  /** Profiles the free parameter at an index, from a family's estimate, to a deviance. */
  public ParameterProfile(
      Problem whole, Family family, Parameters estimate, int index, double cutoff, int threads) {
    this.whole = whole;
    this.family = family;
    this.index = index;
    this.cutoff = cutoff;
    this.threads = threads;
    Problem problem = whole.within(family);
    best = problem.at(estimate);
    severalValleys = problem.free.length > 2;
    double[] weights = new double[Parameters.COUNT];
    weights[index] = 1;
    Profile<Point> profile =
        new Profile<>(
            problem,
            best,
            weights,
            new Profile.Settings(cutoff, STRIDE, 1),
            (point, converged) -> searchAfresh(point));
    lower = limit(profile, -1, index == Parameters.DELTA && problem.isPenalised() ? -1 : 0);
    upper = limit(profile, 1, Double.POSITIVE_INFINITY);
  }

  /** Looks outside the limits for a value whose deviance is under the cut-off again. */
  public Optional<OutsideOptimum> outside() {
    return OutsideOptimum.find(whole, family, best, index, crossings, cutoff, threads);
  }

  private double limit(Profile<Point> profile, int direction, double endOfRange) {
    Profile.Side<Point> side = profile.side(direction);
    for (Point point : severalValleys ? profile.retraced(side) : side.path()) {
      deviance.put(point.parameter(index), profile.deviance(point));
    }
    if (side.end() == Profile.End.OPEN) {
      return endOfRange;
    }
    crossings.add(side.last());
    return side.last().parameter(index);
  }

  private Point searchAfresh(Point point) {
    if (!severalValleys) {
      return point;
    }
    Problem held = whole.holding(index, point.parameter(index));
    return new SampleSearch(held, point.parameters(), SampleSearch.FINALISTS, threads).best(family);
  }
}
