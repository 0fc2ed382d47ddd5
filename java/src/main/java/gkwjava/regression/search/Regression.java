package gkwjava.regression.search;

import gkwjava.fit.PenaltyStrength;
import gkwjava.regression.design.DesignScan;
import gkwjava.regression.mixed.GroupedRows;
import gkwjava.regression.rows.Pass;
import java.util.function.Function;

/**
 * The one way to fit or profile a regression, for R, Java and the average alike. Random effects and
 * REML change the {@link Goal} and its starts, and nothing after them.
 */
public final class Regression {
  private final RegressionProblem problem;
  private final Function<RegressionProblem, Search> searchOf;

  private Regression(RegressionProblem problem, Function<RegressionProblem, Search> searchOf) {
    this.problem = problem;
    this.searchOf = searchOf;
  }

  /** Takes rows that are all at hand, with any groupings. */
  public static Regression of(Specification wanted, GroupedRows data) {
    Pass.Source source = data.sourceOf(data.rows());
    if (!wanted.reml() && data.groupings().isEmpty()) {
      return of(wanted, source);
    }
    if (!wanted.model().target().hasLocation()) {
      throw new IllegalArgumentException(
          "random effects and REML need a model of a quantile or a mean, not of the parameters");
    }
    return new Regression(
        new RegressionProblem(wanted, source, source.sum(wanted.model().scan())),
        problem -> new LaplaceSearch(problem, data, wanted));
  }

  /** Takes independent rows, wherever they are kept. */
  public static Regression of(Specification wanted, Pass.Source source) {
    return of(wanted, source, source.sum(wanted.model().scan()));
  }

  /** Takes independent rows that have already been scanned. */
  public static Regression of(Specification wanted, Pass.Source source, DesignScan scan) {
    if (wanted.reml()) {
      throw new IllegalArgumentException("REML needs all the rows at hand");
    }
    return new Regression(new RegressionProblem(wanted, source, scan), RegressionSearch::new);
  }

  /** Returns this regression with coefficients fixed at those values that are not NaN. */
  public Regression fixing(double[] values) {
    return values.length == 0 ? this : new Regression(problem.fixing(values), searchOf);
  }

  /**
   * Returns the best end from the search's own starts, and from some coefficients if any, under the
   * least {@link PenaltyStrength} at which it does not collapse. Where Laplace's method fails, it
   * is that of quadrature if that can serve.
   */
  public Optimum<?> fit(double[] start) {
    Search search = searchOf.apply(problem);
    Optimum<?> found = fit(search, start);
    return search
        .inPlaceOf(found.estimate())
        .<Optimum<?>>map(other -> fit(other, start))
        .filter(second -> second.isStationary() || found.estimate().integration.nearlySingular())
        .orElse(found);
  }

  private Optimum<?> fit(Search search, double[] start) {
    return PenaltyStrength.<Optimum<?>>leastThatHolds(
        strength -> search.best(problem.withStrength(strength), start));
  }

  /** Follows a fit's coefficients under its strength, and searches only if that is not sound. */
  public Optimum<?> follow(double[] start, double strength) {
    Optimum<?> followed = searchOf.apply(problem).follow(problem.withStrength(strength), start);
    return followed.isStationary() && !followed.hasCollapsed() ? followed : fit(start);
  }

  /** Returns the profiles about a fit's coefficients, under the strength that it ended with. */
  public CoefficientProfile<?> profile(double[] coefficients, double strength) {
    return new CoefficientProfile<>(
        searchOf.apply(problem).follow(problem.withStrength(strength), coefficients), searchOf);
  }
}
