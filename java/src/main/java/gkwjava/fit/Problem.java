package gkwjava.fit;

import static gkwjava.model.Parameters.ALPHA;
import static gkwjava.model.Parameters.BETA;
import static gkwjava.model.Parameters.DELTA;

import gkwjava.likelihood.Evaluation;
import gkwjava.likelihood.Summary;
import gkwjava.math.Workers;
import gkwjava.model.Family;
import gkwjava.model.FitMethod;
import gkwjava.model.Parameters;
import gkwjava.model.SearchLimits;
import gkwjava.optimise.Objective;
import gkwjava.optimise.TrustRegion;
import java.util.Arrays;

/** A sample, the values at which some parameters are held, the search limits and a penalty. */
public final class Problem implements Objective<Point> {
  /** Concentrated data needs beta of about the inverse of x^alpha. */
  private static final double HIGHEST_BETA = 1e300;

  /** The limit on alpha times a typical -log x. Derivatives in alpha lose 8 digits there. */
  private static final double HIGHEST_ALPHA_T0 = 1e8;

  /** No optimum is lower: delta + 1 is about 1 / -log(1 - x), and for doubles that is over 1/37. */
  private static final double LOWEST_PENALISED_DELTA = 1e-6 - 1;

  final Spread spread;

  /** The indices of the parameters that the search may move. */
  final int[] free;

  /** Each parameter's held value, or NaN where it is free. */
  private final double[] held;

  /** A further limit on every parameter and on its reciprocal. */
  private final double box;

  private final Evaluator evaluator;
  private final Penalty penalty;

  /** The smallest family that can evaluate this problem. */
  private final Family kernel;

  private Problem(Evaluator evaluator, Spread spread, double[] held, double box, Penalty penalty) {
    this.penalty = penalty;
    this.evaluator = evaluator;
    this.spread = spread;
    this.held = held;
    this.box = box;
    free = Arrays.stream(Family.GKW.indices()).filter(i -> Double.isNaN(held[i])).toArray();
    kernel = Family.smallestHolding(held);
  }

  /** Returns the problem of the full family, with the parameters that are not NaN held. */
  public static Problem of(Summary sample, Parameters fixed, FitMethod method, double strength) {
    return of(sample, fixed, Penalty.of(method, fixed, strength));
  }

  static Problem of(Summary sample, Parameters fixed, Penalty penalty) {
    Spread spread = Spread.of(sample);
    return new Problem(
        Evaluator.of(sample), spread, fixed.toArray(), Double.POSITIVE_INFINITY, penalty);
  }

  /** Returns this problem with one more parameter held. */
  Problem holding(int index, double value) {
    double[] more = held.clone();
    more[index] = value;
    return new Problem(evaluator, spread, more, box, penalty);
  }

  /** Returns this problem with what a family lacks held at neutral, unless already held. */
  Problem within(Family family) {
    double[] more = Parameters.NEUTRAL.toArray();
    Arrays.setAll(more, i -> family.has(i) || !isFree(i) ? held[i] : more[i]);
    return new Problem(evaluator, spread, more, box, penalty.within(family));
  }

  /** Returns this problem with every parameter and its reciprocal at most {@code limit}. */
  Problem boxed(double limit) {
    return new Problem(evaluator, spread, held, limit, penalty);
  }

  /** Returns this problem with the quicker evaluation that suffices for trying out starts. */
  Problem forScouting() {
    return new Problem(evaluator.roughOnly(), spread, held, box, penalty);
  }

  /** Returns whether the sample is so large that the search saves effort. */
  boolean isLarge() {
    return evaluator.hasRough();
  }

  boolean isPenalised() {
    return penalty.method == FitMethod.PENALISED;
  }

  /** Returns whether a parameter's lower limit is part of the model: delta = 0, if unpenalised. */
  boolean hasBoundary(int index) {
    return index == DELTA && !isPenalised();
  }

  boolean isFree(int index) {
    return Double.isNaN(held[index]);
  }

  /** Returns a parameter's held value, or else the value offered. */
  double heldOr(int index, double value) {
    return isFree(index) ? value : held[index];
  }

  /** Evaluates at the parameters, with the held values in place. */
  Point at(Parameters parameters) {
    Workers.checkCancelled();
    double[] values = parameters.toArray();
    Arrays.setAll(values, i -> heldOr(i, values[i]));
    Parameters point = Parameters.of(values);
    Evaluation evaluation = evaluator.at(kernel, point);
    return Point.of(point, evaluation, penalty);
  }

  /** Returns the lowest point reached from some parameters in at most so many steps. */
  Point minimise(Parameters start, int steps) {
    return TrustRegion.minimise(this, at(start), steps);
  }

  @Override
  public int dimension() {
    return Parameters.COUNT;
  }

  @Override
  public int[] free() {
    return free;
  }

  @Override
  public Point move(Point point, double[] step) {
    double[] values = point.parameters().toArray();
    for (int i : free) {
      if (Math.abs(step[i]) > 0) {
        values[i] = moved(point, i, step[i]);
      }
    }
    return at(Parameters.of(values));
  }

  /** Returns the parameters with the free ones inside their limits, and the held ones in place. */
  Parameters clamp(Parameters parameters) {
    double[] values = parameters.toArray();
    Arrays.setAll(values, i -> heldOr(i, Math.max(lowest(i), Math.min(highest(i), values[i]))));
    return Parameters.of(values);
  }

  double lowest(int index) {
    if (index == DELTA) {
      return isPenalised() ? LOWEST_PENALISED_DELTA : 0;
    }
    return Math.max(SearchLimits.LOWEST, 1 / box);
  }

  double highest(int index) {
    if (index == ALPHA) {
      return Math.min(box, HIGHEST_ALPHA_T0 / Math.min(1, spread.middle()));
    }
    return Math.min(box, index == BETA ? HIGHEST_BETA : SearchLimits.HIGHEST);
  }

  @Override
  public boolean isBlocked(Point point, int index, double direction) {
    double value = point.parameter(index);
    return (direction > 0 && value >= highest(index)) || (direction < 0 && value <= lowest(index));
  }

  /** Returns whether a parameter is at a limit of the search, as opposed to delta's own 0. */
  @Override
  public boolean hasRunOff(Point point, int index) {
    return isBlocked(point, index, 1) || (!hasBoundary(index) && isBlocked(point, index, -1));
  }

  @Override
  public double room(Point point, int index, double direction) {
    double limit = direction > 0 ? highest(index) : lowest(index);
    return Parameters.toLogUnit(index, limit) - point.coordinate(index);
  }

  /** Returns a parameter's value after a move in its coordinate, stopping exactly at its limit. */
  double moved(Point point, int index, double move) {
    if (reachesLimit(point, index, move) || isBlocked(point, index, move)) {
      return move > 0 ? highest(index) : lowest(index);
    }
    return Parameters.fromLogUnit(index, point.coordinate(index) + move);
  }
}
