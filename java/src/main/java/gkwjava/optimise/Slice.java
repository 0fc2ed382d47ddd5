package gkwjava.optimise;

import java.util.Arrays;

/**
 * An objective with one linear combination of its coordinates held constant. One coordinate, the
 * pivot, stops being free, and instead makes up for the moves of the others.
 */
final class Slice<P extends Position> implements Objective<Slice.Restricted<P>> {
  /** The coordinate with the largest weight in the combination. */
  final int pivot;

  private final Objective<P> whole;
  private final int[] free;

  /** How far the pivot falls when each coordinate rises by 1. */
  private final double[] ratios;

  Slice(Objective<P> whole, double[] weights) {
    this.whole = whole;
    pivot = Covariance.largest(weights);
    free = Arrays.stream(whole.free()).filter(i -> i != pivot).toArray();
    ratios = Arrays.stream(weights).map(weight -> weight / weights[pivot]).toArray();
  }

  /** A point of the whole objective, with its derivatives along the slice. */
  record Restricted<P extends Position>(P point, Slice<P> slice) implements Position {
    @Override
    public double cost() {
      return point.cost();
    }

    @Override
    public double noise() {
      return point.noise();
    }

    @Override
    public double size() {
      return point.size();
    }

    @Override
    public double coordinate(int index) {
      return point.coordinate(index);
    }

    @Override
    public double gradient(int i) {
      return point.gradient(i) - throughPivot(i, point.gradient(slice.pivot));
    }

    @Override
    public double hessian(int i, int j) {
      return bend(i, j) - throughPivot(j, bend(i, slice.pivot));
    }

    private double bend(int i, int j) {
      return point.hessian(i, j) - throughPivot(i, point.hessian(slice.pivot, j));
    }

    /** A coordinate of no weight takes nothing from the pivot, even an infinite derivative. */
    private double throughPivot(int i, double derivative) {
      return slice.ratios[i] == 0 ? 0 : slice.ratios[i] * derivative;
    }
  }

  /** Returns the lowest point of the slice through a start, reached in at most so many steps. */
  P minimise(P start, int steps) {
    return TrustRegion.minimise(this, new Restricted<>(start, this), steps).point;
  }

  /** Returns the fall in value that a unit step along the slice still promises. */
  double remainingGain(P point) {
    return TrustRegion.remainingGain(this, new Restricted<>(point, this));
  }

  @Override
  public int dimension() {
    return whole.dimension();
  }

  @Override
  public int[] free() {
    return free;
  }

  @Override
  public boolean isBlocked(Restricted<P> at, int index, double direction) {
    return whole.isBlocked(at.point, index, direction);
  }

  @Override
  public double room(Restricted<P> at, int index, double direction) {
    return whole.room(at.point, index, direction);
  }

  @Override
  public Restricted<P> move(Restricted<P> from, double[] step) {
    double[] balanced = step.clone();
    for (int i : free) {
      balanced[pivot] -= ratios[i] == 0 ? 0 : ratios[i] * step[i];
    }
    return new Restricted<>(whole.move(from.point, balanced), this);
  }
}
