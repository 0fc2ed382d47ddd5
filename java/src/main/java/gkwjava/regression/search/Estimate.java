package gkwjava.regression.search;

import gkwjava.math.Blocks;
import gkwjava.optimise.Covariance;
import gkwjava.optimise.Objective;
import gkwjava.optimise.Position;
import gkwjava.optimise.SearchStatus;
import gkwjava.optimise.TrustRegion;
import gkwjava.regression.design.Design;
import gkwjava.regression.design.Layout;
import gkwjava.regression.mixed.GroupEffects;
import gkwjava.regression.search.RegressionObjective.RegressionPoint;
import gkwjava.regression.smooth.SmoothReport;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The end of a search, in the coefficients of the designs, and how far it can be trusted. */
public final class Estimate {
  /** A point has converged if a unit step promises less log-likelihood than this. */
  private static final double STATIONARY = 1e-6;

  /** The coefficients of all parts in turn, with NaN where a column is aliased. */
  public final double[] coefficients;

  /** What each part needs from new rows. */
  public final List<Layout> layouts;

  /** The columns of a square R such that R R' is their covariance. */
  public final double[][] root;

  /** Which coefficients move along a flat direction, or have reached a limit of the search. */
  public final boolean[] undetermined;

  public final double logLikelihood;

  /** The log-likelihood less the penalties. */
  public final double objective;

  /** The number of estimates, or under a penalty their effective number. Variances count too. */
  public final double degreesOfFreedom;

  /** How many times stronger than usual the penalty is. */
  public final double strength;

  /** The penalty's multiplier for each unit of weight, which includes the strength. */
  public final double penalty;

  /** The number of estimable coefficients beyond one a part, leaving out the masses at the ends. */
  public final int slopes;

  public final SearchStatus status;

  /** Whether the density drops to zero just beyond some row's response. */
  public final boolean cutOff;

  /** One for each smooth. */
  public final List<SmoothReport> smooths;

  /** One for each grouping. */
  public final List<GroupEffects> effects;

  public final Integration integration;

  /** The degrees of freedom of t in Wald tests, which are infinite for the normal distribution. */
  public final double testDegreesOfFreedom;

  /** The problem, with the modes of any effects as an offset. */
  final RegressionProblem rows;

  /** The value of the extra shapes' penalty, and whether a stronger one is called for. */
  final double shapePenalty;

  final boolean collapsed;

  /** The variance of each row's random effects given the data, if a check of fit needs it. */
  double[] effectVariances = {};

  /**
   * What a fit has integrated out.
   *
   * @param status how the search for the variances ended, or any other search that knows more than
   *     the point shows. On a ridge that it found, the objective may still be rising.
   * @param variances how many variances and covariances were estimated
   * @param roughness what the point's value has of the smooths' penalties, outside any integral
   */
  record Integrated(
      SearchStatus status,
      int variances,
      List<GroupEffects> effects,
      Integration integration,
      double testDegreesOfFreedom,
      double roughness) {
    static Integrated nothing(SearchStatus status, double roughness) {
      return new Integrated(
          status, 0, List.of(), Integration.NONE, Double.POSITIVE_INFINITY, roughness);
    }
  }

  /**
   * Describes a point.
   *
   * @param plain the same point, with no penalty on the shapes
   */
  Estimate(
      RegressionObjective goal, RegressionPoint point, RegressionPoint plain, Integrated others) {
    RegressionProblem problem = goal.problem();
    SearchStatus ofOthers = others.status;
    rows = problem;
    effects = others.effects;
    integration = others.integration;
    testDegreesOfFreedom = others.testDegreesOfFreedom;
    if (!Double.isFinite(point.value)) {
      throw new IllegalArgumentException(
          "the likelihood is 0 or overflows at every start: check the offsets and any fixed"
              + " values");
    }
    coefficients = problem.coefficients(point.coordinates);
    layouts = Arrays.stream(problem.designs).map(Design::layout).toList();
    boolean stationary =
        ofOthers == SearchStatus.RIDGE
            || (isStationary(goal, point) && ofOthers != SearchStatus.FAILED);
    List<double[]> flat = Flatness.directions(problem, goal, point, stationary);
    undetermined = Flatness.involved(problem, flat);
    boolean[] pinned = new boolean[problem.dimension];
    int[] interior = goal.interior(point);
    double[][] inverse = Covariance.root(point, interior, pinned, false, 0);
    root = toCoefficients(problem, inverse, point.scale);
    slopes = problem.slopes;
    strength = problem.strength;
    penalty = problem.model.penalised() ? problem.penalty : 0;
    objective = problem.roughness.linearTerm(point.coordinates) - point.value;
    logLikelihood = others.roughness - plain.value;
    shapePenalty = point.value - plain.value;
    double shrunk =
        penalty == 0
            ? 0
            : Covariance.degreesOfFreedom(inverse, point)
                - Covariance.degreesOfFreedom(inverse, plain);
    double residual =
        problem.scan.weight - problem.dimension + problem.roughness.shrunk(layouts.size());
    smooths =
        problem.roughness.smooths.stream()
            .map(
                s ->
                    new SmoothReport(
                        problem.roughness,
                        s,
                        problem.firstColumn[s.part],
                        coefficients,
                        root,
                        residual))
            .toList();
    degreesOfFreedom =
        Covariance.effectiveCount(
                problem.dimension + others.variances, problem.shrinkable(), shrunk)
            - smooths.stream().mapToDouble(smooth -> smooth.shrunk).sum();
    cutOff = problem.penalty > 0 && point.residuals(problem).extremes.cutOff();
    if (!stationary) {
      status = SearchStatus.FAILED;
    } else if (!flat.isEmpty() || ofOthers == SearchStatus.RIDGE) {
      status = SearchStatus.RIDGE;
    } else {
      status = interior.length < problem.dimension ? SearchStatus.BOUNDARY : ofOthers;
    }
    collapsed = penalty > 0 && (cutOff || (stationary && hasUndeterminedShape(problem)));
  }

  /**
   * Reads the rows again, and returns the checks that they fail. A failed search is not checked.
   */
  public List<Misfit> misfits() {
    return status == SearchStatus.FAILED
        ? List.of()
        : FitCheck.of(rows, coefficients, effectVariances);
  }

  private boolean hasUndeterminedShape(RegressionProblem problem) {
    return IntStream.range(0, problem.model.interiorParts())
        .filter(problem.model::isExtra)
        .flatMap(k -> IntStream.range(problem.firstColumn[k], problem.firstColumn[k + 1]))
        .anyMatch(j -> undetermined[j]);
  }

  static <P extends Position> boolean isStationary(Objective<P> goal, P point) {
    return Double.isFinite(point.cost())
        && TrustRegion.remainingGain(goal, point) < STATIONARY + 10 * point.noise();
  }

  private static double[][] toCoefficients(
      RegressionProblem problem, double[][] inverse, double scale) {
    int count = problem.firstColumn[problem.designs.length];
    double[][] root = new double[count][count];
    for (int k = 0; k < inverse.length; k++) {
      int column = k;
      double[] direction = Arrays.stream(inverse).mapToDouble(row -> row[column]).toArray();
      Blocks.scale(Math.sqrt(scale), problem.toCoefficients(direction), root[k], count);
    }
    return root;
  }
}
