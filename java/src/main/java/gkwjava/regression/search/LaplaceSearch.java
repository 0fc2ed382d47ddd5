package gkwjava.regression.search;

import gkwjava.optimise.SearchStatus;
import gkwjava.regression.mixed.AdaptiveQuadrature;
import gkwjava.regression.mixed.Approximation;
import gkwjava.regression.mixed.GroupedRows;
import gkwjava.regression.mixed.Laplace;
import gkwjava.regression.search.LaplaceObjective.LaplacePoint;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The search for a regression with random effects, or by restricted maximum likelihood, or both.
 *
 * <p>Groups can look like a shape of the distribution. So the extra shapes are freed only once the
 * two-parameter member has been fitted with the random effects.
 */
final class LaplaceSearch implements Search {
  /** Enough for a stage whose end is only the next one's start. */
  private static final int STAGE_STEPS = 4;

  /**
   * Groups far apart can pass for one wide distribution, which is then a local optimum. So there is
   * a second start, with the whole spread between the groups and this share of it within them.
   */
  private static final double WITHIN_GROUPS = 0.3;

  /** It is tried if a variance vanishes, or the spread on the link's scale is over this. */
  private static final double WIDE = 2;

  /** Two searches that differ by less log-likelihood than this have found the same optimum. */
  private static final double SAME = 1e-6;

  private final GroupedRows data;
  private final Laplace laplace;
  private final Approximation method;

  /** The search of the same model with nothing integrated out. */
  private final RegressionSearch plain;

  /** Prepares a search, and refuses at once what is beyond its limits. */
  LaplaceSearch(RegressionProblem problem, GroupedRows data, Specification wanted) {
    this.data = data;
    plain = new RegressionSearch(problem);
    laplace =
        new Laplace(
            data,
            problem.predictors(new double[problem.dimension]),
            new RegressionObjective(problem, false, false).objective,
            wanted.reml());
    method =
        wanted.nodes() == 1 || data.groupings().isEmpty()
            ? laplace
            : AdaptiveQuadrature.of(laplace, wanted.nodes());
  }

  private LaplaceSearch(LaplaceSearch other, Approximation method) {
    data = other.data;
    plain = other.plain;
    laplace = other.laplace;
    this.method = method;
  }

  @Override
  public Optional<Search> inPlaceOf(Estimate found) {
    boolean fails = found.status == SearchStatus.FAILED || found.integration.nearlySingular();
    return fails && method.nodes() == 1 && AdaptiveQuadrature.serves(laplace)
        ? Optional.of(
            new LaplaceSearch(
                this, AdaptiveQuadrature.of(laplace, AdaptiveQuadrature.ENOUGH_NODES)))
        : Optional.empty();
  }

  private LaplaceObjective goal(RegressionObjective ofRows) {
    return new LaplaceObjective(laplace, method, data, ofRows);
  }

  @Override
  public Optimum<LaplacePoint> follow(RegressionProblem problem, double[] start) {
    return Optimum.from(goal(new RegressionObjective(problem)), start);
  }

  @Override
  public Optimum<LaplacePoint> best(RegressionProblem problem, double[] start) {
    LaplaceObjective first = goal(new RegressionObjective(problem));
    Optimum<LaplacePoint> optimum =
        Smoothing.minimise(
            first, inStages(first, laplace.withTheta(withoutEffects(problem, start))));
    LaplaceObjective goal = first.on(optimum.goal.problem());
    LaplacePoint best = optimum.point;
    double spread = RegressionStarts.residualSpread(problem);
    if (!data.groupings().isEmpty() && (spread > WIDE || hasVanishingVariance(best))) {
      double[] narrow = RegressionStarts.guess(problem, true, WITHIN_GROUPS);
      best =
          better(best, goal.minimise(inStages(goal, laplace.withTheta(narrow, spread * spread))));
    }
    if (!data.groupings().isEmpty() && plain.farRows().isPresent()) {
      best =
          better(best, goal.from(problem.coefficients(plain.best(problem, start).coordinates())));
    }
    if (start.length > 0) {
      best = better(best, goal.from(start));
    }
    if (!best.equals(optimum.point)) {
      optimum =
          problem.roughness.isEmpty() ? new Optimum<>(goal, best) : Smoothing.minimise(goal, best);
    }
    optimum.withoutFarRows = plain::withoutFarRows;
    return optimum;
  }

  private boolean hasVanishingVariance(LaplacePoint point) {
    return IntStream.range(0, laplace.dimension())
        .anyMatch(i -> laplace.isDiagonal(i) && point.isNearZero(i));
  }

  private static LaplacePoint better(LaplacePoint first, LaplacePoint second) {
    return second.cost() < first.cost() - SAME ? second : first;
  }

  /** Returns the coordinates of a fit with no random effects, which is rough if there are any. */
  private double[] withoutEffects(RegressionProblem problem, double[] given) {
    return data.groupings().isEmpty()
        ? plain.best(problem, given).coordinates()
        : new RegressionObjective(problem, false, false)
            .minimise(RegressionStarts.guess(problem, true), STAGE_STEPS)
            .coordinates;
  }

  /** Returns a goal's start, after any stages that lead up to it. */
  private LaplacePoint inStages(LaplaceObjective goal, double[] start) {
    RegressionProblem problem = goal.problem();
    LaplacePoint point = new LaplacePoint(start, Optional.empty(), new double[0][], goal.roughness);
    if (!data.groupings().isEmpty() && problem.penalty > 0) {
      point = stage(new RegressionObjective(problem, false, false), point);
      if (!problem.model.penalised()) {
        point = stage(new RegressionObjective(problem, true, true), point);
      }
    }
    return goal.at(point.coordinates, point);
  }

  private LaplacePoint stage(RegressionObjective fixed, LaplacePoint start) {
    LaplaceObjective stage = goal(fixed);
    return stage.approach(stage.at(start.coordinates, start), 2 * STAGE_STEPS);
  }
}
