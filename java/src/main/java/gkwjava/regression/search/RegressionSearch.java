package gkwjava.regression.search;

import gkwjava.fit.Fit;
import gkwjava.fit.Fitter;
import gkwjava.fit.PenaltyStrength;
import gkwjava.optimise.SearchStatus;
import gkwjava.optimise.TrustRegion;
import gkwjava.regression.design.DesignScan;
import gkwjava.regression.design.FarRows;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Pass;
import gkwjava.regression.search.RegressionObjective.RegressionPoint;
import java.util.Optional;

/**
 * The search for a regression's coefficients: the best {@link Descent} from several starts, under
 * the least {@link PenaltyStrength} at which it does not collapse.
 *
 * <p>The first start is from least squares. The others are tried only where there is a reason: the
 * {@link Bulk} of the rows if some are far, and any other shapes that the {@link ResidualHistogram}
 * favours. A model with no covariates is searched as a {@link SingleSample}.
 */
public final class RegressionSearch {
  /** Two descents that differ by less log-likelihood than this have found the same optimum. */
  private static final double SAME = 1e-7;

  /**
   * The slopes were fitted under the current shapes, so the residuals underrate any others. Those
   * are tried if they lose less log-likelihood than this. In a large problem, where a descent is
   * slow and the slopes hardly matter, they must gain this much.
   */
  private static final double RIVAL_MARGIN = 3;

  private final RegressionProblem problem;
  private final Optional<FarRows> far;
  private final Optional<Fitter> singleSample;

  /** Takes each coefficient's held value, which is NaN for a free one; or none at all. */
  public RegressionSearch(Model model, Pass.Source source, double[] held) {
    this(new RegressionProblem(model, source, held));
  }

  /** Takes a scan of the rows that has already been made, and holds no coefficient. */
  public RegressionSearch(Model model, Pass.Source source, DesignScan scan) {
    this(new RegressionProblem(model, source, scan));
  }

  RegressionSearch(RegressionProblem problem) {
    this(problem, problem.farRows());
  }

  RegressionSearch(RegressionProblem problem, Optional<FarRows> far) {
    this.problem = problem;
    this.far = far;
    singleSample = SingleSample.fitter(problem);
  }

  /** Returns the estimate from the search's own starts, and from some coefficients if any. */
  public Estimate fit(double[] start) {
    return find(start).estimate();
  }

  /** Returns that estimate with what else the search has learnt. */
  public Result find(double[] start) {
    return PenaltyStrength.leastThatHolds(
        strength -> new Result(problem.withStrength(strength), start, true));
  }

  /** Returns the best point under the problem's own strength, collapsed or not. */
  RegressionPoint bestPoint(double[] start) {
    return new Result(problem, start, true).point;
  }

  /** Follows some coefficients to their optimum, and searches only if that is not sound. */
  public Estimate follow(double[] start) {
    Result followed = new Result(problem, start, false);
    boolean sound = Estimate.isStationary(followed.descent.goal, followed.point);
    return sound && !followed.hasCollapsed() ? followed.estimate() : fit(start);
  }

  /** The best point under one strength of the penalty. */
  public final class Result implements PenaltyStrength.Attempt {
    /** The problem with that strength. */
    final RegressionProblem problem;

    final RegressionPoint point;
    private final Descent descent;
    private final Optional<Bulk> bulk;
    private final Optional<Fit> ofSample;
    private Estimate estimate;

    private Result(RegressionProblem problem, double[] start, boolean ownStarts) {
      this.problem = problem;
      descent = new Descent(problem);
      bulk = far.filter(rows -> ownStarts).flatMap(rows -> Bulk.of(problem, rows));
      ofSample =
          singleSample
              .filter(fitter -> ownStarts)
              .map(fitter -> fitter.fit(problem.model.family(), problem.strength));
      if (!ownStarts) {
        point = fromGiven(start);
      } else {
        point = start.length == 0 ? fromOwnStarts() : better(fromOwnStarts(), fromGiven(start));
      }
    }

    /** Returns the point as coefficients, with its covariance and status. */
    public Estimate estimate() {
      if (estimate == null) {
        // A ridge of the sample's likelihood can rise on beyond the limits of that search.
        boolean onRidge =
            !problem.model.penalised()
                && ofSample.filter(fit -> fit.status == SearchStatus.RIDGE).isPresent();
        estimate = new Estimate(problem, descent.goal, point, onRidge);
      }
      return estimate;
    }

    /** Returns the far rows that have pulled the fit away from the others. */
    public DominatingRows dominatingRows() {
      return bulk.map(rest -> DominatingRows.of(problem, rest, point)).orElse(DominatingRows.NONE);
    }

    @Override
    public boolean hasCollapsed() {
      if (!problem.model.penalised() || problem.penalty == 0) {
        return false;
      }
      return estimate().hasCollapsed()
          || ofSample.filter(Fit::hasCollapsed).isPresent()
          || (estimate().status == SearchStatus.FAILED && convergesWithoutShapes());
    }

    @Override
    public double penaltyValue() {
      return estimate().penaltyValue();
    }

    /** If the two-parameter member fails too, no penalty can help. */
    private boolean convergesWithoutShapes() {
      RegressionObjective member = new RegressionObjective(problem, false, false);
      return Estimate.isStationary(
          member, member.minimise(RegressionStarts.guess(problem, true), TrustRegion.FULL));
    }

    private RegressionPoint fromGiven(double[] start) {
      return descent.goal.minimise(RegressionStarts.given(problem, start), TrustRegion.FULL);
    }

    private RegressionPoint fromOwnStarts() {
      if (ofSample.isEmpty()) {
        return withCovariates();
      }
      double[] start =
          RegressionStarts.withTypicalRow(
              problem, RegressionStarts.guess(problem, false), ofSample.get().parameters);
      RegressionPoint end = descent.goal.minimise(start, TrustRegion.FULL);
      return Estimate.isStationary(descent.goal, end) ? end : better(end, descent.fromGuess(true));
    }

    private RegressionPoint withCovariates() {
      RegressionPoint best = descent.fromGuess(true);
      if (!Estimate.isStationary(descent.goal, best) && problem.slopes > 0) {
        best = better(best, descent.fromGuess(false));
      }
      if (bulk.isPresent()) {
        best = better(best, descent.from(bulk.get().start(problem, descent.penalised, best)));
        if (bulk.get().disagrees(problem, best)) {
          best =
              better(best, descent.from(bulk.get().plainStart(problem, descent.penalised, best)));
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
  }

  private static RegressionPoint better(RegressionPoint first, RegressionPoint second) {
    return second.cost() < first.cost() - SAME ? second : first;
  }
}
