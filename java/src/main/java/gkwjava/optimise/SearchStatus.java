package gkwjava.optimise;

/** What kind of point a search ended at. The public API has an enum with the same names. */
public enum SearchStatus {
  /** An ordinary optimum. */
  CONVERGED,
  /** An optimum on a limit that is part of the model. */
  BOUNDARY,
  /** No single optimum: the objective is flat in some direction, or improves up to a limit. */
  RIDGE,
  /** None of those. */
  FAILED
}
