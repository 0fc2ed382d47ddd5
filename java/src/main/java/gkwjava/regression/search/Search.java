package gkwjava.regression.search;

import java.util.Optional;

/**
 * The starts that suit one kind of {@link Goal}. A search is made for one problem, and serves it
 * under any strength of the penalty.
 */
interface Search {
  /** Returns the best end from the search's own starts, and from some coefficients if any. */
  Optimum<?> best(RegressionProblem problem, double[] start);

  /** Returns the end reached from some coefficients alone. */
  Optimum<?> follow(RegressionProblem problem, double[] start);

  /** Returns a search by another method, if this one's has failed and there is one. */
  default Optional<Search> inPlaceOf(Estimate found) {
    return Optional.empty();
  }
}
