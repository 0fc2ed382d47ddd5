package gkwjava.regression.search;

import gkwjava.math.Blocks;
import gkwjava.optimise.Covariance;
import gkwjava.optimise.SearchStatus;
import gkwjava.optimise.Spectrum;
import gkwjava.regression.mixed.ConditionalEffects;
import gkwjava.regression.mixed.GroupEffects;
import gkwjava.regression.mixed.GroupedRows;
import gkwjava.regression.mixed.Laplace;
import gkwjava.regression.mixed.Marginal;
import gkwjava.regression.response.Derivatives;
import gkwjava.regression.response.RowObjective;
import gkwjava.regression.search.LaplaceObjective.LaplacePoint;
import gkwjava.regression.search.RegressionObjective.RegressionPoint;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Judges the variances at the end of a {@link LaplaceSearch}. Once theta is eliminated from the
 * Hessian, the coefficients are diagnosed as those of any regression.
 */
final class VarianceEstimate {
  /** A value of theta is taken as 0 if that costs less log-likelihood than this. */
  private static final double NEGLIGIBLE = 1e-6;

  /**
   * The variances are not identified if a direction of theta has under this share of the greatest
   * curvature, which is about the error of a Hessian from differences, and also under FLAT.
   */
  private static final double SINGULAR = 1e-5;

  /** Less curvature than this leaves a standard deviation uncertain by more than 3. */
  private static final double FLAT = 0.1;

  private VarianceEstimate() {}

  static Estimate of(LaplaceObjective goal, GroupedRows data, LaplacePoint end) {
    RegressionProblem problem = goal.problem();
    if (end.found.isEmpty()) {
      throw new IllegalArgumentException(
          "the likelihood is 0, overflows, or has no peak in the coefficients that are integrated "
              + "out, at every start: check the offsets, or fit a smaller model");
    }
    Laplace laplace = goal.laplace;
    goal.prepare();
    boolean stationary = Estimate.isStationary(goal, end);
    LaplacePoint best = onBoundary(goal, end);
    Marginal marginal = best.found.orElseThrow();
    LaplacePoint joint = goal.joint(best);
    int d = problem.dimension;
    int[] theta =
        IntStream.range(d, goal.dimension()).filter(i -> best.coordinates[i] != 0).toArray();
    boolean flat = Spectrum.of(joint, theta).map(VarianceEstimate::isSingular).orElse(false);
    double[][] thetaRoot = Covariance.root(joint, theta, new boolean[goal.dimension()], flat, FLAT);

    RegressionObjective ofRows = goal.fixed;
    List<GroupEffects> effects = List.of();
    double[] rowVariances = {};
    Integration integration = Integration.NONE;
    if (!data.groupings().isEmpty()) {
      ConditionalEffects conditional = new ConditionalEffects(laplace, marginal);
      double[][] root = rootOfAll(goal, joint, flat || !stationary);
      effects = conditional.describe(root, VarianceErrors.sources(problem, joint, thetaRoot));
      // Only the checks of a quantile and of ordered ends depend on the effects.
      if (problem.model.target().tau().isPresent() || problem.model.ordered()) {
        rowVariances = conditional.variances(data.groupings(), effects);
      }
      ofRows = goal.shifted(conditional);
      integration = Integration.of(goal, best, stationary && !flat);
    }

    // Integrating coefficients, not coordinates, under a prior that is flat but for any smooths.
    double constant =
        laplace.integrated() == 0
            ? 0
            : problem.designs[0].basis.logDeterminant()
                - laplace.integrated() * Math.log(2 * Math.PI) / 2
                - problem.roughness.logNormaliser();
    double roughness = goal.roughness.value(best.coordinates);
    double[][] hessian = withoutTheta(joint, thetaRoot, d);
    RegressionPoint point = pointOf(best, d, marginal, constant + roughness, hessian);
    RegressionPoint plain = point;
    if (ofRows.objective.penalty() > 0) {
      laplace.use(new RowObjective(problem.model, problem.slopes, 0));
      Marginal unpenalised = goal.method.at(best.coordinates, marginal).orElse(marginal);
      plain =
          pointOf(
              best,
              d,
              unpenalised,
              constant + roughness,
              withoutPenalty(ofRows, point, problem.scale));
    }
    boolean boundary =
        IntStream.range(d, goal.dimension())
            .anyMatch(i -> laplace.isDiagonal(i) && best.coordinates[i] == 0);
    SearchStatus status = boundary ? SearchStatus.BOUNDARY : SearchStatus.CONVERGED;
    status = flat ? SearchStatus.RIDGE : status;
    Estimate estimate =
        new Estimate(
            ofRows,
            point,
            plain,
            new Estimate.Integrated(
                stationary ? status : SearchStatus.FAILED,
                goal.dimension() - d,
                effects,
                integration,
                effects.isEmpty() ? residualWeight(problem) : Double.POSITIVE_INFINITY,
                roughness));
    estimate.effectVariances = rowVariances;
    return estimate;
  }

  /** Returns the total weight less the number of estimable coefficients in the first part. */
  private static double residualWeight(RegressionProblem problem) {
    double estimable = problem.designs[0].rank() - problem.roughness.shrunk(1);
    if (problem.scan.weight <= estimable) {
      throw new IllegalArgumentException(
          "REML needs more rows than the first part's "
              + Math.round(estimable)
              + " coefficients, but the weights, which are counts, sum to "
              + problem.scan.weight);
    }
    return problem.scan.weight - estimable;
  }

  /** Sets to exactly 0 each standard deviation that tends there, and then what it leaves tiny. */
  private static LaplacePoint onBoundary(LaplaceObjective goal, LaplacePoint end) {
    LaplacePoint point = end;
    for (boolean diagonal : new boolean[] {true, false}) {
      for (int i = goal.fixed.dimension(); i < goal.dimension(); i++) {
        if (goal.laplace.isDiagonal(i) == diagonal && end.isNearZero(i)) {
          double[] coordinates = point.coordinates.clone();
          coordinates[i] = 0;
          LaplacePoint trial = goal.at(coordinates, end);
          if (trial.cost() < end.cost() + NEGLIGIBLE + 10 * end.noise()) {
            point = trial.with(end.hessian);
          }
        }
      }
      if (point.equals(end)) {
        break;
      }
    }
    return point;
  }

  private static boolean isSingular(Spectrum spectrum) {
    double greatest = spectrum.values[spectrum.values.length - 1];
    return spectrum.values[0] < Math.min(FLAT, SINGULAR * Math.max(1, greatest));
  }

  /** Returns a root of the covariance of all coordinates, which is NaN if theta has none. */
  private static double[][] rootOfAll(LaplaceObjective goal, LaplacePoint joint, boolean unknown) {
    int[] moving =
        IntStream.concat(
                IntStream.range(0, goal.laplace.integrated()), Arrays.stream(goal.interior(joint)))
            .filter(i -> i < goal.fixed.dimension() || joint.coordinates[i] != 0)
            .toArray();
    double[][] root = Covariance.root(joint, moving, new boolean[goal.dimension()], false, 0);
    if (unknown) {
      Arrays.stream(root).forEach(row -> Arrays.fill(row, Double.NaN));
    }
    return root;
  }

  /** Returns the Hessian in the first d coordinates, with theta at its best for each of them. */
  private static double[][] withoutTheta(LaplacePoint joint, double[][] thetaRoot, int d) {
    int all = thetaRoot.length;
    double[][] shared = new double[d][all];
    double[][] hessian = new double[d][d];
    for (int i = 0; i < d; i++) {
      for (int t = d; t < all; t++) {
        Blocks.addScaled(joint.hessian(i, t), thetaRoot[t], shared[i], all);
      }
      for (int j = 0; j <= i; j++) {
        hessian[i][j] = joint.hessian(i, j) - Blocks.dot(shared[i], shared[j], all);
      }
    }
    return hessian;
  }

  /** Returns a point's Hessian less the penalty's, as the rows give that with the effects known. */
  private static double[][] withoutPenalty(
      RegressionObjective ofRows, RegressionPoint point, double scale) {
    RegressionPoint with = ofRows.at(point.coordinates);
    RegressionPoint without = ofRows.withoutPenalty(with);
    int d = point.coordinates.length;
    double[][] hessian = new double[d][d];
    for (int i = 0; i < d; i++) {
      for (int j = 0; j <= i; j++) {
        hessian[i][j] = point.hessian(i, j) - (with.hessian(i, j) - without.hessian(i, j)) / scale;
      }
    }
    return hessian;
  }

  private static RegressionPoint pointOf(
      LaplacePoint best, int d, Marginal marginal, double constant, double[][] hessian) {
    double[] gradient = IntStream.range(0, d).mapToDouble(best::gradient).toArray();
    return new RegressionPoint(
        Arrays.copyOf(best.coordinates, d),
        new Derivatives(marginal.value + constant, marginal.size, gradient, hessian),
        1);
  }
}
