package gkwjava.regression.search;

import gkwjava.optimise.TrustRegion;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Pass;
import gkwjava.regression.search.RegressionObjective.RegressionPoint;

/**
 * The search for a regression's coefficients. It fits the two-parameter member, frees the extra
 * shapes under the penalty, and for maximum likelihood then lifts the penalty.
 */
public final class RegressionSearch {
  /** Enough for a stage whose end is only the next one's start. */
  private static final int STAGE_STEPS = 50;

  /** From so many rows the landscape is smooth, and two steps start the extra shapes as well. */
  private static final int LARGE = 20_000;

  private final RegressionProblem problem;
  private final RegressionObjective goal;

  /** Takes each coefficient's held value, which is NaN for a free one; or none at all. */
  public RegressionSearch(Model model, Pass.Source source, double[] held) {
    this(new RegressionProblem(model, source, held));
  }

  RegressionSearch(RegressionProblem problem) {
    this.problem = problem;
    goal = new RegressionObjective(problem, problem.model.penalised(), true);
  }

  /** Returns the best point from the search's own starts, and from some coefficients if any. */
  public Estimate fit(double[] start) {
    return new Estimate(problem, goal, bestPoint(start));
  }

  RegressionPoint bestPoint(double[] start) {
    RegressionPoint best = inStages(RegressionStarts.guess(problem, true));
    if (!Estimate.isStationary(goal, best) && problem.slopes > 0) {
      best = better(best, inStages(RegressionStarts.guess(problem, false)));
    }
    if (start.length > 0) {
      best = better(best, goal.minimise(RegressionStarts.given(problem, start), TrustRegion.FULL));
    }
    return best;
  }

  /** Returns the point reached from some coefficients, and searches only if they are hopeless. */
  public Estimate follow(double[] start) {
    RegressionPoint end = goal.minimise(RegressionStarts.given(problem, start), TrustRegion.FULL);
    return Estimate.isStationary(goal, end) ? new Estimate(problem, goal, end) : fit(start);
  }

  private RegressionPoint inStages(double[] guess) {
    double[] start = guess;
    if (problem.penalty > 0) {
      int steps = problem.scan.count < LARGE ? STAGE_STEPS : 2;
      start = new RegressionObjective(problem, false, false).minimise(start, steps).coordinates;
    }
    if (problem.penalty > 0 && !problem.model.penalised()) {
      start = new RegressionObjective(problem, true, true).minimise(start, STAGE_STEPS).coordinates;
    }
    return goal.minimise(start, TrustRegion.FULL);
  }

  private static RegressionPoint better(RegressionPoint first, RegressionPoint second) {
    return second.cost() < first.cost() ? second : first;
  }
}
