package gkwjava.regression.search;

import gkwjava.math.Blocks;
import gkwjava.optimise.Position;
import gkwjava.optimise.TrustRegion;
import gkwjava.regression.mixed.AdaptiveQuadrature;
import gkwjava.regression.mixed.Approximation;
import gkwjava.regression.mixed.ConditionalEffects;
import gkwjava.regression.mixed.GroupedRows;
import gkwjava.regression.mixed.Laplace;
import gkwjava.regression.mixed.Marginal;
import gkwjava.regression.smooth.Roughness;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * An {@link Approximation}, which is {@link Laplace}'s or quadrature, as the optimiser sees it.
 *
 * <p>An exact Hessian costs a gradient for each coordinate. So a search uses the rough one, plus a
 * correction that each step improves, and takes the exact one only where it seems to have ended.
 */
final class LaplaceObjective implements Goal<LaplaceObjective.LaplacePoint> {
  /** A longer step spans too much curvature to tell anything of the Hessian at its end. */
  private static final double LOCAL = 0.5;

  /** An update of rank one is unstable if its vector is this near to a right angle to the step. */
  private static final double LEAST_COSINE = 0.01;

  /** The step of a difference of gradients: this share of a standard error, or of 0.1 if less. */
  private static final double DIFFERENCE = 1e-4;

  /** A search goes on from its exact Hessian while that promises more gain than this. */
  private static final double SETTLED = 1e-7;

  /** Most searches need one round of steps; flat or curved valleys need a few. */
  private static final int ROUNDS = 10;

  private static final int ROUND_STEPS = 40;

  /** A coordinate is near 0 within this share of a standard error. */
  private static final double NEAR_ZERO = 0.03;

  final Laplace laplace;

  /** That itself, or quadrature on its rows. */
  final Approximation method;

  /** The same model without random effects, which has the penalty and the limits. */
  final RegressionObjective fixed;

  /** The smooths' penalties, but for those on coefficients that are integrated out. */
  final Roughness roughness;

  private final Roughness ofBorder;
  private final GroupedRows data;
  private final int[] free;

  LaplaceObjective(
      Laplace laplace, Approximation method, GroupedRows data, RegressionObjective fixed) {
    this.data = data;
    this.laplace = laplace;
    this.method = method;
    this.fixed = fixed;
    ofBorder = problem().roughness.ofFirstPart(true);
    roughness = integrated() > 0 ? problem().roughness.ofFirstPart(false) : problem().roughness;
    free =
        IntStream.concat(
                Arrays.stream(fixed.free()).filter(i -> i >= laplace.integrated()),
                IntStream.range(fixed.dimension(), laplace.dimension()))
            .toArray();
  }

  /** A point, which has no approximation where the search for the mode failed. */
  static final class LaplacePoint implements Position {
    final double[] coordinates;
    final Optional<Marginal> found;

    /** That of the approximation alone, without the roughness. */
    final double[][] hessian;

    private final Roughness roughness;
    private final double penalty;
    private final double[] slope;

    LaplacePoint(
        double[] coordinates, Optional<Marginal> found, double[][] hessian, Roughness roughness) {
      this.coordinates = found.map(at -> at.coordinates).orElse(coordinates);
      this.found = found;
      this.hessian = hessian;
      this.roughness = roughness;
      penalty = roughness.value(this.coordinates);
      slope = roughness.gradient(this.coordinates);
    }

    LaplacePoint with(double[][] otherHessian) {
      return new LaplacePoint(coordinates, found, otherHessian, roughness);
    }

    boolean isNearZero(int index) {
      return Math.abs(coordinates[index]) * Math.sqrt(Math.abs(hessian(index, index))) < NEAR_ZERO;
    }

    @Override
    public double cost() {
      return found.isPresent() ? found.get().value + penalty + noise() : Double.POSITIVE_INFINITY;
    }

    @Override
    public double noise() {
      return 0x1p-52 * size();
    }

    @Override
    public double size() {
      return found.isPresent() ? found.get().size + Math.abs(penalty) : 0;
    }

    @Override
    public double coordinate(int index) {
      return coordinates[index];
    }

    @Override
    public double gradient(int index) {
      return found.isPresent() ? found.get().gradient[index] + slope[index] : Double.NaN;
    }

    @Override
    public double hessian(int i, int j) {
      return found.isPresent() ? hessian[i][j] + roughness.hessian(i, j) : Double.NaN;
    }
  }

  /** Tells the approximation, which other goals share, what this one's penalties are. */
  void prepare() {
    laplace.use(fixed.objective);
    if (integrated() > 0) {
      laplace.penalise(ofBorder);
    }
  }

  /** Evaluates at some coordinates, with a search for the mode from a near point's, if any. */
  LaplacePoint evaluate(double[] coordinates, Optional<Marginal> near) {
    double[] inside = clamped(coordinates);
    prepare();
    Optional<Marginal> found = near.isPresent() ? method.at(inside, near.get()) : method.at(inside);
    return new LaplacePoint(
        inside, found, found.map(at -> at.roughHessian).orElse(new double[0][]), roughness);
  }

  @Override
  public LaplacePoint at(double[] coordinates, LaplacePoint near) {
    return evaluate(coordinates, near.found);
  }

  @Override
  public LaplacePoint start(double[] coefficients) {
    double[] start = laplace.withTheta(RegressionStarts.given(problem(), coefficients));
    return evaluate(start, Optional.empty());
  }

  @Override
  public LaplaceObjective on(RegressionProblem other) {
    return new LaplaceObjective(laplace, method, data, fixed.on(other));
  }

  @Override
  public RegressionObjective givenEffects(LaplacePoint point) {
    return shifted(new ConditionalEffects(laplace, point.found.orElseThrow()));
  }

  RegressionObjective shifted(ConditionalEffects effects) {
    return fixed.on(problem().reading(data.sourceOf(effects.shifted(data.rows()))));
  }

  @Override
  public int integrated() {
    return laplace.integrated();
  }

  @Override
  public LaplacePoint joint(LaplacePoint point) {
    return point.with(point.found.orElseThrow().information(point.hessian));
  }

  @Override
  public Estimate estimate(LaplacePoint end, boolean onRidge) {
    return VarianceEstimate.of(this, data, end);
  }

  @Override
  public RegressionProblem problem() {
    return fixed.problem();
  }

  @Override
  public double scale() {
    return 1;
  }

  @Override
  public double firstDeviation(double[] coordinates) {
    return laplace.deviation(0, 0, coordinates);
  }

  @Override
  public LaplacePoint minimise(LaplacePoint start) {
    LaplacePoint point = start;
    for (int round = 0; round < ROUNDS && point.found.isPresent(); round++) {
      double before = point.cost();
      point = withExactHessian(approach(point, ROUND_STEPS));
      boolean stuck = round > 0 && !(point.cost() < before);
      if (stuck
          || givesWay(point)
          || TrustRegion.remainingGain(this, point) < SETTLED + point.noise()) {
        break;
      }
    }
    // One step of Newton's method sharpens the estimate, and leaves the Hessian as good as it was.
    LaplacePoint sharp = approach(point, 1);
    return sharp.with(point.hessian);
  }

  /** Returns whether quadrature will take over, so that more steps would be wasted. */
  private boolean givesWay(LaplacePoint point) {
    return point.found.orElseThrow().nearlySingular && AdaptiveQuadrature.serves(laplace);
  }

  private LaplacePoint withExactHessian(LaplacePoint point) {
    Marginal at = point.found.orElseThrow();
    double[][] hessian = new double[dimension()][dimension()];
    prepare();
    for (int a : free) {
      double step = DIFFERENCE / Math.sqrt(Math.max(100, Math.abs(point.hessian[a][a])));
      Optional<double[]> beside = method.gradientBeside(at, a, step);
      if (beside.isEmpty()) {
        return point;
      }
      for (int b : free) {
        double half = (beside.get()[b] - at.gradient[b]) / step / 2;
        hessian[a][b] += half;
        hessian[b][a] += half;
      }
    }
    return point.with(hessian);
  }

  @Override
  public LaplacePoint move(LaplacePoint point, double[] step) {
    LaplacePoint next = at(stepped(point, step), point);
    return point.found.isPresent() && next.found.isPresent() ? corrected(point, next) : next;
  }

  /** Carries the correction to a new point, with the symmetric update of rank one. */
  private LaplacePoint corrected(LaplacePoint from, LaplacePoint to) {
    int d = dimension();
    double[][] rough = from.found.orElseThrow().roughHessian;
    double[] step = new double[d];
    Arrays.stream(free).forEach(i -> step[i] = to.coordinates[i] - from.coordinates[i]);
    double length = Math.sqrt(Blocks.dot(step, step, d));
    if (length > LOCAL) {
      return to;
    }
    double[][] hessian = new double[d][d];
    double[] missed = new double[d]; // The change in the gradient that the Hessians do not explain.
    for (int i : free) {
      for (int j : free) {
        hessian[i][j] = to.hessian[i][j] + (from.hessian[i][j] - rough[i][j]);
        missed[i] -= (from.hessian[i][j] + hessian[i][j]) / 2 * step[j];
      }
      missed[i] += to.found.orElseThrow().gradient[i] - from.found.orElseThrow().gradient[i];
    }
    double along = Blocks.dot(missed, step, d);
    if (Math.abs(along) > LEAST_COSINE * length * Math.sqrt(Blocks.dot(missed, missed, d))) {
      Arrays.stream(free).forEach(i -> Blocks.addScaled(missed[i] / along, missed, hessian[i], d));
    }
    return to.with(hessian);
  }

  @Override
  public double limit(int index, double direction) {
    return index < fixed.dimension()
        ? fixed.limit(index, direction)
        : (direction > 0 ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY);
  }

  @Override
  public int dimension() {
    return laplace.dimension();
  }

  @Override
  public int[] free() {
    return free;
  }
}
