package gkwjava.regression.search;

import gkwjava.fit.PenaltyStrength;
import gkwjava.optimise.TrustRegion;
import gkwjava.regression.design.FarRows;
import gkwjava.regression.mixed.GroupedRows;
import gkwjava.regression.mixed.Laplace;
import gkwjava.regression.response.Model;
import gkwjava.regression.search.LaplaceObjective.LaplacePoint;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The search for a regression with random effects, or by restricted maximum likelihood, or both.
 *
 * <p>Groups can look like a shape of the distribution. So the extra shapes are freed only once the
 * two-parameter member has been fitted with the random effects.
 */
public final class LaplaceSearch {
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
  private final RegressionProblem problem;
  private final Optional<FarRows> far;
  private final Laplace laplace;

  /** Prepares a search, and refuses at once what is beyond its limits. */
  public LaplaceSearch(Model model, GroupedRows data, boolean reml) {
    if (!model.target().hasLocation()) {
      throw new IllegalArgumentException(
          "random effects and REML need a model of a quantile or a mean, not of the parameters");
    }
    this.data = data;
    problem = new RegressionProblem(model, data.sourceOf(data.rows()), new double[0]);
    far = problem.farRows();
    laplace =
        new Laplace(
            data,
            problem.predictors(new double[problem.dimension]),
            new RegressionObjective(problem, false, false).objective,
            reml);
  }

  private LaplaceObjective goal(RegressionProblem of) {
    return new LaplaceObjective(laplace, new RegressionObjective(of, of.model.penalised(), true));
  }

  /** Returns the best point from the search's own start, and from some coefficients if any. */
  public LaplaceEstimate fit(double[] start) {
    return PenaltyStrength.leastThatHolds(strength -> fit(problem.withStrength(strength), start));
  }

  private LaplaceEstimate fit(RegressionProblem problem, double[] start) {
    LaplaceObjective goal = goal(problem);
    LaplacePoint best = inStages(problem, goal, laplace.withTheta(withoutEffects(problem, start)));
    double spread = RegressionStarts.residualSpread(problem);
    if (!data.groupings().isEmpty() && (spread > WIDE || hasVanishingVariance(best))) {
      double[] narrow = RegressionStarts.guess(problem, true, WITHIN_GROUPS);
      best = better(best, inStages(problem, goal, laplace.withTheta(narrow, spread * spread)));
    }
    if (!data.groupings().isEmpty() && far.isPresent()) {
      double[] ungrouped = new RegressionSearch(problem, far).bestPoint(start).coordinates;
      best = better(best, from(goal, problem.coefficients(ungrouped)));
    }
    if (start.length > 0) {
      best = better(best, from(goal, start));
    }
    return new LaplaceEstimate(problem, data, goal, best);
  }

  /** Returns the far rows that have pulled a fit away from the others, given its effects. */
  public DominatingRows dominatingRows(LaplaceEstimate found) {
    Optional<Bulk> bulk = far.flatMap(rows -> Bulk.of(found.given, rows));
    if (bulk.isEmpty()) {
      return DominatingRows.NONE;
    }
    // Like the other rows' own fit, this one takes the spread from residuals about the modes.
    RegressionObjective ofRows =
        new RegressionObjective(found.given, problem.model.penalised(), true);
    double[] start = RegressionStarts.given(found.given, found.fixed.coefficients);
    return DominatingRows.of(found.given, bulk.get(), ofRows.minimise(start, TrustRegion.FULL));
  }

  private LaplacePoint from(LaplaceObjective goal, double[] coefficients) {
    double[] start = laplace.withTheta(RegressionStarts.given(problem, coefficients));
    return goal.minimise(goal.at(start, Optional.empty()));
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
        ? new RegressionSearch(problem, far).bestPoint(given).coordinates
        : new RegressionObjective(problem, false, false)
            .minimise(RegressionStarts.guess(problem, true), STAGE_STEPS)
            .coordinates;
  }

  private LaplacePoint inStages(RegressionProblem problem, LaplaceObjective goal, double[] start) {
    LaplacePoint point = new LaplacePoint(start, Optional.empty(), new double[0][]);
    if (!data.groupings().isEmpty() && problem.penalty > 0) {
      point = stage(new RegressionObjective(problem, false, false), point);
      if (!problem.model.penalised()) {
        point = stage(new RegressionObjective(problem, true, true), point);
      }
    }
    return goal.minimise(goal.at(point.coordinates, point.found));
  }

  private LaplacePoint stage(RegressionObjective fixed, LaplacePoint start) {
    LaplaceObjective stage = new LaplaceObjective(laplace, fixed);
    return stage.approach(stage.at(start.coordinates, start.found), 2 * STAGE_STEPS);
  }

  /**
   * Returns the profiles about a fit's coefficients, at the strength that its penalty ended with.
   */
  public LaplaceProfile profile(double[] coefficients, double strength) {
    LaplaceObjective goal = goal(problem.withStrength(strength));
    return new LaplaceProfile(problem, goal, from(goal, coefficients));
  }
}
