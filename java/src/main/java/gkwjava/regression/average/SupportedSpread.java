package gkwjava.regression.average;

import static gkwjava.regression.average.SharedRows.SPREAD;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The columns of the spread that the rows can support. One row in a level of a factor, or several
 * with one response, would otherwise leave every varying member with no finite estimate.
 */
final class SupportedSpread {
  /** The columns that have left, and that were not aliased anyway. */
  final int[] leftOut;

  private final Runnable onPass;

  /** The rows without them. */
  SharedRows shared;

  /** The varying beta regression on those rows; null if the spread does not vary. */
  private Attempt trial;

  SupportedSpread(SharedRows all, boolean mayVary, Runnable onPass) {
    this.onPass = onPass;
    shared = all;
    boolean[] aliased = all.aliased(SPREAD);
    if (mayVary && hasCovariates()) {
      boolean[] unsupported = all.unsupportedInSpread();
      if (!Arrays.equals(unsupported, aliased)) {
        drop(j -> unsupported[j]);
      }
      do {
        trial = hasCovariates() ? new Attempt(Candidate.VARYING_BETA, shared, onPass) : null;
      } while (trial != null && dropUndetermined());
    }
    boolean[] gone = shared.aliased(SPREAD);
    leftOut = IntStream.range(0, gone.length).filter(j -> gone[j] && !aliased[j]).toArray();
  }

  boolean varies() {
    return trial != null;
  }

  Attempt fit(Candidate candidate) {
    boolean done = candidate.equals(Candidate.VARYING_BETA);
    return done ? trial : new Attempt(candidate, shared, onPass);
  }

  private boolean hasCovariates() {
    return shared.coefficients(SPREAD) != 1
        || shared.design(SPREAD).layout().hasOffset()
        || !shared.spreadHasIntercept();
  }

  /** Drops the last column to which the trial gives no finite estimate, if there is one. */
  private boolean dropUndetermined() {
    if (trial.refusal != null) {
      return false;
    }
    int first = trial.estimate.layouts.get(0).columns();
    boolean[] aliased = shared.aliased(SPREAD);
    int last =
        IntStream.range(0, aliased.length)
            .filter(j -> trial.estimate.undetermined[first + j] && !aliased[j])
            .filter(j -> !shared.isInSmooth(SPREAD, j))
            .max()
            .orElse(-1);
    return last >= 0 && drop(j -> j == last || aliased[j]);
  }

  /** Drops some columns, unless that would leave some rows with no spread of their own to fit. */
  private boolean drop(IntPredicate columns) {
    SharedRows fewer = shared.withoutSpreadColumns(columns);
    boolean allowed = fewer.spreadHasIntercept();
    shared = allowed ? fewer : shared;
    return allowed;
  }
}
