package gkwjava.regression.average;

import gkwjava.math.Blocks;
import gkwjava.math.Workers;
import gkwjava.model.InvalidDataException;
import gkwjava.optimise.SearchStatus;
import gkwjava.regression.design.Design;
import gkwjava.regression.design.DesignScan;
import gkwjava.regression.design.Layout;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Pass;
import gkwjava.regression.rows.RowCursor;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.search.DominatingRows;
import gkwjava.regression.search.Estimate;
import gkwjava.regression.search.RegressionSearch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Fits every {@link Candidate} to some rows, and weighs those that are sound. */
public final class Average {
  /** The first part's covariates are tried in the second if each has so many rows. */
  private static final int ROWS_PER_COEFFICIENT = 10;

  /** Which covariates the varying members have in their second part. */
  public enum Spread {
    /** There are no such members. */
    NONE,
    /** Those of the first part, if there are enough rows. */
    FIRST,
    /** Those of the rows' second part, if there are enough rows. */
    SECOND_IF_ENOUGH,
    /** Those of the rows' second part. */
    SECOND
  }

  /** A sum over rows, and its standard error. */
  public record Score(double value, double error) {}

  /**
   * A candidate that is in the average.
   *
   * @param far the rows that dominate it; not sought if its second part varies
   * @param score its leave-one-out log-likelihood
   * @param gap that less the best member's, whose error allows for their sharing the rows
   */
  public record Kept(
      Candidate candidate,
      Estimate estimate,
      DominatingRows far,
      double weight,
      Score score,
      Score gap) {}

  /** A candidate that is not, and a few words on why. */
  public record LeftOut(Candidate candidate, String reason) {}

  /** The members, from the best score down. */
  public final List<Kept> members;

  public final List<LeftOut> leftOut;

  /** The leave-one-out log-likelihood of the whole, which its weights flatter a little. */
  public final Score score;

  private final Model beta;
  private final Rows rows;
  private final DesignScan scan;
  private final Runnable onPass;
  private final double[] rowWeights;

  /**
   * Fits the average. Its members share one scan of the designs.
   *
   * @param beta a beta regression, with the link, masses and rounding of all the members
   * @param given that regression's rows
   * @param onPass called from any thread, at each pass over the rows
   */
  public Average(Model beta, Rows given, Spread spread, int threads, Runnable onPass) {
    this.beta = beta;
    this.onPass = onPass;
    rows = spread == Spread.FIRST ? withFirstAsSecond(given) : given;
    scan = Candidate.WIDEST.rows(beta, rows).sum(Candidate.WIDEST.model(beta).scan(), threads);
    rowWeights = positiveWeights();
    // The slowest go first, so that the threads finish together.
    List<Candidate> candidates = new ArrayList<>(Candidate.five(false));
    if (hasVaryingMembers(spread)) {
      candidates.addAll(0, Candidate.five(true));
    }
    candidates.sort(Comparator.comparing(Candidate::isBeta));
    List<Attempt> attempts = Workers.map(candidates.size(), threads, k -> fit(candidates.get(k)));
    leftOut =
        attempts.stream()
            .filter(attempt -> !attempt.isSound())
            .map(attempt -> new LeftOut(attempt.candidate, attempt.fault))
            .toList();
    List<Attempt> sound =
        attempts.stream()
            .filter(Attempt::isSound)
            .sorted(Comparator.comparingDouble(attempt -> -attempt.score.value()))
            .toList();
    if (sound.isEmpty()) {
      throw noMember(attempts.get(attempts.size() - 1));
    }
    List<Score> gaps = sound.stream().map(attempt -> gap(attempt, sound.get(0))).toList();
    Stacking stacking =
        new Stacking(sound.stream().map(a -> a.heldOut).toArray(double[][]::new), rowWeights);
    members =
        IntStream.range(0, sound.size())
            .mapToObj(k -> sound.get(k).kept(stacking.weights[k], gaps.get(k)))
            .toList();
    score = sum(stacking.logDensities());
  }

  private static Rows withFirstAsSecond(Rows rows) {
    List<Rows.Part> parts = new ArrayList<>(rows.parts());
    parts.set(1, new Rows.Part(parts.get(0).design(), Rows.Column.ZEROS));
    return new Rows(rows.count(), rows.lower(), rows.upper(), rows.weights(), parts);
  }

  private double[] positiveWeights() {
    double[] weights = new double[Math.toIntExact(scan.count)];
    int done = 0;
    for (RowCursor block = new RowCursor(0, rows, 0, rows.count(), false); block.next(); ) {
      System.arraycopy(block.weights, 0, weights, done, block.n);
      done += block.n;
    }
    return weights;
  }

  private boolean hasVaryingMembers(Spread spread) {
    if (spread == Spread.NONE || scan.insideCount == 0) {
      return false;
    }
    Layout second = design(1).layout();
    boolean constant = second.interceptOnly() && !second.hasOffset();
    boolean enough = scan.weight >= ROWS_PER_COEFFICIENT * design(0).rank();
    return !constant && (enough || spread == Spread.SECOND);
  }

  private Design design(int part) {
    double[] free = new double[rows.parts().get(part).design().size()];
    Arrays.fill(free, Double.NaN);
    return new Design(scan.factors[part], scan.insideWeight, free);
  }

  /** What came of fitting one candidate. */
  private static final class Attempt {
    final Candidate candidate;
    Estimate estimate;
    DominatingRows far;
    double[] heldOut;
    Score score;

    /** Why it is left out, or nothing; and the exception, if it could not be fitted at all. */
    String fault = "";

    IllegalArgumentException refusal;

    Attempt(Candidate candidate) {
      this.candidate = candidate;
    }

    boolean isSound() {
      return fault.isEmpty();
    }

    Kept kept(double weight, Score gap) {
      return new Kept(candidate, estimate, far, weight, score, gap);
    }
  }

  private Attempt fit(Candidate candidate) {
    Attempt attempt = new Attempt(candidate);
    Model model = candidate.model(beta);
    Rows own = candidate.rows(beta, rows);
    Pass.Source source =
        new Pass.Source() {
          @Override
          public <T extends Pass.Total<T>> T sum(Pass<T> pass) {
            onPass.run();
            return own.sum(pass, 1);
          }
        };
    try {
      RegressionSearch.Result found =
          new RegressionSearch(model, source, scan.ofParts(candidate.parts(beta)))
              .find(new double[0]);
      attempt.estimate = found.estimate();
      attempt.far = candidate.varying() ? DominatingRows.NONE : found.dominatingRows();
    } catch (IllegalArgumentException refusal) {
      attempt.refusal = refusal;
      attempt.fault =
          refusal instanceof InvalidDataException ? "has too few rows" : "did not converge";
      return attempt;
    }
    attempt.fault = fault(model, attempt.estimate);
    if (attempt.isSound()) {
      attempt.heldOut = LeaveOneOut.of(model, own, attempt.estimate, rowWeights.length);
      attempt.score = sum(attempt.heldOut);
    }
    return attempt;
  }

  /**
   * Returns why an estimate cannot be used, or nothing. A location or a mass that has run off is
   * the data's doing, and every member shares it.
   */
  private static String fault(Model model, Estimate estimate) {
    if (estimate.status == SearchStatus.FAILED) {
      return "did not converge";
    }
    int from = estimate.layouts.get(0).columns();
    int to = estimate.layouts.stream().limit(model.interiorParts()).mapToInt(Layout::columns).sum();
    if (IntStream.range(from, to).anyMatch(j -> estimate.undetermined[j])) {
      return "has a spread or shape with no finite estimate";
    }
    return estimate.cutOff ? "is cut off at the data" : "";
  }

  /** The simplest candidate's fault says best what is wrong with the data. */
  private static IllegalArgumentException noMember(Attempt simplest) {
    return simplest.refusal != null
        ? simplest.refusal
        : new InvalidDataException(
            "no member of the average can be fitted: even a beta regression "
                + simplest.fault
                + ". Fit that alone to see why");
  }

  private Score gap(Attempt member, Attempt best) {
    double[] differences = new double[rowWeights.length];
    Blocks.subtract(member.heldOut, best.heldOut, differences, differences.length);
    return sum(differences);
  }

  private Score sum(double[] ofRows) {
    double total = Blocks.dot(rowWeights, ofRows, ofRows.length);
    double squares = 0;
    for (int i = 0; i < ofRows.length; i++) {
      double deviation = ofRows[i] - total / scan.weight;
      squares += rowWeights[i] * deviation * deviation;
    }
    return new Score(total, Math.sqrt(squares * scan.weight / (scan.weight - 1)));
  }
}
