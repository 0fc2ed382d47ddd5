package gkwjava.regression.search;

import gkwjava.fit.Fit;
import gkwjava.fit.Fitter;
import gkwjava.optimise.SearchStatus;
import gkwjava.optimise.TrustRegion;
import gkwjava.regression.design.FarRows;
import gkwjava.regression.search.RegressionObjective.RegressionPoint;
import java.util.Optional;

/**
 * The search for a regression that integrates nothing out: the best {@link Descent} from several
 * starts.
 *
 * <p>The first start is from least squares. The others are tried only where there is a reason: a
 * {@link LeverageStart} if some rows are far, and any other shapes that the {@link
 * ResidualHistogram} favours. A model with no covariates is searched as a {@link SingleSample}.
 */
final class RegressionSearch implements Search {
  /** Two descents that differ by less log-likelihood than this have found the same optimum. */
  private static final double SAME = 1e-7;

  /**
   * The slopes were fitted under the current shapes, so the residuals underrate any others. Those
   * are tried if they lose less log-likelihood than this. In a large problem, where a descent is
   * slow and the slopes hardly matter, they must gain this much.
   */
  private static final double RIVAL_MARGIN = 3;

  private final RegressionProblem surveyed;

  /** These cost passes over the rows, so each is null until it is needed. */
  private Optional<FarRows> far;

  private Optional<Fitter> singleSample;

  RegressionSearch(RegressionProblem problem) {
    surveyed = problem;
  }

  Optional<FarRows> farRows() {
    if (far == null) {
      far = surveyed.farRows();
      singleSample = SingleSample.fitter(surveyed);
    }
    return far;
  }

  Optional<LeverageStart> withoutFarRows(RegressionProblem problem) {
    return farRows().flatMap(rows -> LeverageStart.of(problem, rows));
  }

  @Override
  public Optimum<RegressionPoint> follow(RegressionProblem problem, double[] start) {
    return Optimum.from(new RegressionObjective(problem), start);
  }

  @Override
  public Optimum<RegressionPoint> best(RegressionProblem given, double[] start) {
    // The other starts are compared under the smoothness that the two-parameter member chooses.
    Optional<Optimum<RegressionPoint>> member =
        given.roughness.isEmpty() ? Optional.empty() : Optional.of(member(given));
    RegressionProblem problem = member.map(found -> forShapes(found.goal.problem())).orElse(given);
    Descent descent = new Descent(problem);
    Optional<LeverageStart> others = withoutFarRows(problem);
    Optional<Fit> ofSample =
        singleSample.map(fitter -> fitter.fit(problem.model.family(), problem.strength));
    RegressionPoint first;
    if (member.isPresent()) {
      first = problem.penalty == 0 ? member.get().point : descent.from(member.get().coordinates());
    } else {
      first = ofSample.isPresent() ? asSample(descent, ofSample.get()) : descent.fromGuess(true);
    }
    RegressionPoint point = ofSample.isPresent() ? first : orOtherStarts(descent, first, others);
    if (start.length > 0) {
      point = better(point, descent.goal.from(start));
    }
    Optimum<RegressionPoint> best =
        member.isEmpty() || point.equals(member.get().point)
            ? new Optimum<>(descent.goal, point)
            : Smoothing.minimise(descent.goal, point);
    best.withoutFarRows = rows -> others;
    if (!problem.model.penalised()) {
      // A ridge of the sample's likelihood can rise on beyond the limits of that search.
      best.onRidge = ofSample.filter(fit -> fit.status == SearchStatus.RIDGE).isPresent();
    } else if (problem.penalty > 0) {
      // If the two-parameter member fails too, no penalty can help.
      best.collapsed =
          ofSample.filter(Fit::hasCollapsed).isPresent()
              || (!best.isStationary() && member(problem).isStationary());
    }
    return best;
  }

  /** The member's adjustment of the spread does not hold once the extra shapes are free. */
  private static RegressionProblem forShapes(RegressionProblem problem) {
    return problem.penalty == 0 ? problem : problem.with(problem.roughness.unadjusted());
  }

  private static Optimum<RegressionPoint> member(RegressionProblem problem) {
    RegressionObjective member = new RegressionObjective(problem, false, false);
    return Smoothing.minimise(member, member.at(RegressionStarts.guess(problem, true)));
  }

  private static RegressionPoint asSample(Descent descent, Fit sample) {
    RegressionProblem problem = descent.goal.problem();
    double[] start =
        RegressionStarts.withTypicalRow(
            problem, RegressionStarts.guess(problem, false), sample.parameters);
    RegressionPoint end = descent.goal.minimise(start, TrustRegion.FULL);
    return Estimate.isStationary(descent.goal, end) ? end : better(end, descent.fromGuess(true));
  }

  private static RegressionPoint orOtherStarts(
      Descent descent, RegressionPoint first, Optional<LeverageStart> others) {
    RegressionProblem problem = descent.goal.problem();
    RegressionPoint best = first;
    if (!Estimate.isStationary(descent.goal, best) && problem.slopes > 0) {
      best = better(best, descent.fromGuess(false));
    }
    if (others.isPresent()) {
      best = better(best, descent.from(others.get().start(problem, descent.penalised, best)));
      if (others.get().disagrees(problem, best)) {
        best =
            better(best, descent.from(others.get().plainStart(problem, descent.penalised, best)));
      }
    }
    if (problem.model.penalised() && problem.penalty > 0 && Double.isFinite(best.value)) {
      double margin = problem.scan.count < Descent.THINNED_ROWS ? RIVAL_MARGIN : -RIVAL_MARGIN;
      for (double[] rival : ResidualHistogram.rivalStarts(problem, best, margin)) {
        best = better(best, descent.fromShapes(rival));
      }
    }
    return best;
  }

  private static RegressionPoint better(RegressionPoint first, RegressionPoint second) {
    return second.cost() < first.cost() - SAME ? second : first;
  }
}
