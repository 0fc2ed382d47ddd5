package gkwjava.regression.search;

import gkwjava.model.Parameters;
import gkwjava.model.SearchLimits;
import gkwjava.optimise.Position;
import gkwjava.optimise.SearchStatus;
import gkwjava.optimise.TrustRegion;
import gkwjava.regression.response.Derivatives;
import gkwjava.regression.response.Model;
import gkwjava.regression.response.RowObjective;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A regression as the optimiser sees it: some coordinates free, under one strength of penalty. */
final class RegressionObjective implements Goal<RegressionObjective.RegressionPoint> {
  /** A constant extra shape has the limits that it has in a fit to one sample. */
  private static final double LOWEST = Math.log(SearchLimits.LOWEST);

  private static final double HIGHEST = Math.log(SearchLimits.HIGHEST);

  /** A point with less than this to gain is not worth another pass over the rows. */
  private static final double EXACT = 1e-12;

  private final RegressionProblem problem;
  final RowObjective objective;
  private final int[] free;
  private final double[] lowest;
  private final double[] highest;

  /** Creates what the model's method minimises. */
  RegressionObjective(RegressionProblem problem) {
    this(problem, problem.model.penalised(), true);
  }

  /** Creates the objective, with or without the penalty, and with the extra shapes free or not. */
  RegressionObjective(RegressionProblem problem, boolean penalised, boolean extraShapes) {
    this.problem = problem;
    Model model = problem.model;
    objective = new RowObjective(model, problem.slopes, penalised ? problem.penalty : 0);
    free =
        IntStream.range(0, problem.dimension)
            .filter(i -> extraShapes || !model.isExtra(problem.partOf(i)))
            .toArray();
    lowest = new double[problem.dimension];
    highest = new double[problem.dimension];
    Arrays.fill(lowest, Double.NEGATIVE_INFINITY);
    Arrays.fill(highest, Double.POSITIVE_INFINITY);
    for (int part = 0; part < model.interiorParts(); part++) {
      int i = problem.first[part];
      if (problem.designs[part].isConstant() && model.isExtra(part)) {
        lowest[i] = LOWEST;
        highest[i] = HIGHEST;
      }
      boolean isDelta = model.target().units()[part] == Parameters.DELTA;
      if (problem.designs[part].isConstant() && isDelta && !model.penalised()) {
        lowest[i] = 0;
      }
    }
  }

  /** The objective at some coordinates, scaled as if the mean weight were 1. */
  static final class RegressionPoint implements Position {
    final double[] coordinates;

    /** Minus the objective, unscaled. */
    final double value;

    private final Derivatives sum;
    final double scale;
    private ResidualHistogram residuals;

    RegressionPoint(double[] coordinates, Derivatives sum, double scale) {
      this.coordinates = coordinates;
      this.sum = sum;
      this.scale = scale;
      value = sum.value();
    }

    /** Returns where the rows of this point's problem lie in their distributions, found once. */
    ResidualHistogram residuals(RegressionProblem problem) {
      if (residuals == null) {
        residuals =
            problem.source.sum(
                ResidualHistogram.of(problem.model, problem.predictors(coordinates)));
      }
      return residuals;
    }

    @Override
    public double cost() {
      return Double.isFinite(value) ? scale * value + noise() : Double.POSITIVE_INFINITY;
    }

    @Override
    public double noise() {
      return 0x1p-52 * size();
    }

    @Override
    public double size() {
      return scale * sum.size();
    }

    @Override
    public double coordinate(int index) {
      return coordinates[index];
    }

    @Override
    public double gradient(int index) {
      return scale * sum.gradient(index);
    }

    @Override
    public double hessian(int i, int j) {
      return scale * sum.hessian(i, j);
    }
  }

  /** Evaluates at some coordinates, moved inside their limits. */
  RegressionPoint at(double[] coordinates) {
    return evaluate(objective, clamped(coordinates));
  }

  @Override
  public RegressionPoint at(double[] coordinates, RegressionPoint near) {
    return at(coordinates);
  }

  @Override
  public RegressionPoint start(double[] coefficients) {
    return at(RegressionStarts.given(problem, coefficients));
  }

  @Override
  public RegressionPoint minimise(RegressionPoint start) {
    return TrustRegion.remainingGain(this, start) < EXACT
        ? start
        : approach(start, TrustRegion.FULL);
  }

  @Override
  public RegressionObjective on(RegressionProblem other) {
    return new RegressionObjective(other, objective.penalty() > 0, free.length == dimension());
  }

  @Override
  public RegressionObjective givenEffects(RegressionPoint point) {
    return this;
  }

  @Override
  public Estimate estimate(RegressionPoint end, boolean onRidge) {
    SearchStatus status = onRidge ? SearchStatus.RIDGE : SearchStatus.CONVERGED;
    double roughness = problem.roughness.value(end.coordinates);
    return new Estimate(
        this, end, withoutPenalty(end), Estimate.Integrated.nothing(status, roughness));
  }

  @Override
  public RegressionProblem problem() {
    return problem;
  }

  @Override
  public double scale() {
    return problem.scale;
  }

  @Override
  public double limit(int index, double direction) {
    return (direction > 0 ? highest : lowest)[index];
  }

  /** Returns a point with the value and Hessian that it has with no penalty on the shapes. */
  RegressionPoint withoutPenalty(RegressionPoint point) {
    if (objective.penalty() == 0) {
      return point;
    }
    int[] shapes = problem.penalisedCoordinates();
    if (shapes.length == 0) {
      return evaluate(
          new RowObjective(problem.model, problem.slopes, objective.penalty(), true),
          point.coordinates);
    }
    double[] curvatures = new double[problem.dimension];
    Arrays.stream(shapes).forEach(i -> curvatures[i] = problem.penalty * problem.scan.insideWeight);
    return new RegressionPoint(
        point.coordinates, point.sum.lessSquares(curvatures, point.coordinates), point.scale);
  }

  private RegressionPoint evaluate(RowObjective row, double[] coordinates) {
    Derivatives sum = problem.source.sum(Derivatives.at(row, problem.predictors(coordinates)));
    return new RegressionPoint(
        coordinates, problem.roughness.addedTo(sum, coordinates), problem.scale);
  }

  /** Returns the lowest point reached from some coordinates in at most so many steps. */
  RegressionPoint minimise(double[] start, int steps) {
    return approach(at(start), steps);
  }

  /** Returns whether a coordinate is at a limit of the search, as opposed to delta's own 0. */
  @Override
  public boolean hasRunOff(RegressionPoint point, int index) {
    return isBlocked(point, index, 1) || (lowest[index] != 0 && isBlocked(point, index, -1));
  }

  @Override
  public int dimension() {
    return problem.dimension;
  }

  @Override
  public int[] free() {
    return free;
  }

  @Override
  public RegressionPoint move(RegressionPoint point, double[] step) {
    return at(stepped(point, step));
  }
}
