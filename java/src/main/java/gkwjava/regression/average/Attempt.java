package gkwjava.regression.average;

import gkwjava.model.InvalidDataException;
import gkwjava.optimise.SearchStatus;
import gkwjava.regression.design.DesignScan;
import gkwjava.regression.design.Layout;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Pass;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.search.DominatingRows;
import gkwjava.regression.search.Estimate;
import gkwjava.regression.search.Optimum;
import gkwjava.regression.search.Regression;
import gkwjava.regression.search.Specification;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** What came of fitting one candidate, on one thread. */
final class Attempt {
  final Candidate candidate;
  final Specification specification;
  final Model model;
  final Rows rows;

  /** The estimate, or else the exception that says why there is none. */
  Estimate estimate;

  IllegalArgumentException refusal;

  /** The rows that dominate it; sought only for the simplest kind of member. */
  DominatingRows far = DominatingRows.NONE;

  private final Runnable onPass;

  /** Searches from the candidate's own starts. */
  Attempt(Candidate candidate, SharedRows shared, Runnable onPass) {
    this(candidate, shared, onPass, regression -> regression.fit(new double[0]));
  }

  private Attempt(
      Candidate candidate,
      SharedRows shared,
      Runnable onPass,
      Function<Regression, Optimum<?>> search) {
    this.candidate = candidate;
    this.onPass = onPass;
    specification = candidate.specification(shared.beta, shared.smooths);
    model = specification.model();
    rows = candidate.rows(shared.beta, shared.rows);
    try {
      DesignScan scan = shared.scan.ofParts(candidate.parts(shared.beta));
      Optimum<?> found = search.apply(Regression.of(specification, source(rows), scan));
      estimate = found.estimate();
      if (!candidate.varying() && !candidate.smooth()) {
        far = found.dominatingRows();
      }
    } catch (IllegalArgumentException e) {
      refusal = e;
    }
  }

  /** Fits its smooth twin to some rows, from a start. */
  Attempt twin(SharedRows curved, double[] start) {
    return new Attempt(
        candidate.twin(),
        curved,
        onPass,
        regression -> regression.follow(start, estimate.strength));
  }

  private Pass.Source source(Rows read) {
    return new Pass.Source() {
      @Override
      public <T extends Pass.Total<T>> T sum(Pass<T> pass) {
        onPass.run();
        return read.sum(pass, 1);
      }
    };
  }

  boolean isSound() {
    return fault().isEmpty();
  }

  /** Returns a few words on why it cannot be a member, or nothing. */
  String fault() {
    if (refusal != null) {
      return refusal instanceof InvalidDataException ? "has too few rows" : "did not converge";
    }
    return fault(estimate);
  }

  /** A location or a mass that has run off is the data's doing, and every member shares it. */
  private String fault(Estimate found) {
    if (found.status == SearchStatus.FAILED) {
      return "did not converge";
    }
    int from = found.layouts.get(0).columns();
    int to = found.layouts.stream().limit(model.interiorParts()).mapToInt(Layout::columns).sum();
    if (IntStream.range(from, to).anyMatch(j -> found.undetermined[j])) {
      return "has a spread or shape with no finite estimate";
    }
    return found.cutOff ? "is cut off at the data" : "";
  }

  /** Returns the estimate with one row lighter by up to 1, if that is sound. */
  Optional<Estimate> without(int position) {
    Rows.Column lighter =
        (from, n, out) -> {
          rows.weights().read(from, n, out);
          if (position >= from && position - from < n) {
            out[position - from] = Math.max(0, out[position - from] - 1);
          }
        };
    try {
      Pass.Source others = source(SharedRows.withWeights(rows, lighter));
      return Optional.of(
              Regression.of(specification, others).follow(estimate.coefficients, 1).estimate())
          .filter(found -> fault(found).isEmpty());
    } catch (IllegalArgumentException tooFewOrConstant) {
      return Optional.empty();
    }
  }
}
