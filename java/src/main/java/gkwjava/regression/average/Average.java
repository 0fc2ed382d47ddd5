package gkwjava.regression.average;

import static gkwjava.regression.average.SharedRows.SPREAD;

import gkwjava.math.Blocks;
import gkwjava.math.Workers;
import gkwjava.model.InvalidDataException;
import gkwjava.regression.design.Design;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.search.DominatingRows;
import gkwjava.regression.search.Estimate;
import java.util.ArrayList;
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

  /** The columns of the second part that the varying members leave out, and count as aliased. */
  public final int[] notInSpread;

  /** The leave-one-out log-likelihood of the whole, which its weights flatter a little. */
  public final Score score;

  private final LeaveOneOut leaveOneOut;

  /** An attempt with its leave-one-out value at each row, if it is sound. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Scored(Attempt attempt, double[] rows, Score score) {}

  /**
   * Fits the average.
   *
   * @param beta a beta regression, with the link, masses and rounding of all the members
   * @param given that regression's rows
   * @param onPass called from any thread, at each pass over the rows
   */
  public Average(Model beta, Rows given, Spread spread, int threads, Runnable onPass) {
    Rows.Part first = new Rows.Part(given.parts().get(0).design(), Rows.Column.ZEROS);
    Rows rows = spread == Spread.FIRST ? SharedRows.withPart(given, SPREAD, first) : given;
    SharedRows all = new SharedRows(beta, rows, threads);
    if (all.scan.insideCount == 0) {
      throw noMember(new Attempt(Candidate.five(false).get(0), all, onPass));
    }
    leaveOneOut = new LeaveOneOut(all);
    SupportedSpread supported = new SupportedSpread(all, maySpreadVary(all, spread), onPass);
    notInSpread = supported.leftOut;
    // The slowest go first, so that the threads finish together.
    List<Candidate> candidates = new ArrayList<>(Candidate.five(false));
    if (supported.varies()) {
      candidates.addAll(0, Candidate.five(true));
    }
    candidates.sort(Comparator.comparing(Candidate::isBeta));
    List<Scored> tried =
        Workers.map(candidates.size(), threads, k -> scored(supported.fit(candidates.get(k))));
    leftOut =
        tried.stream()
            .map(Scored::attempt)
            .filter(attempt -> !attempt.isSound())
            .map(attempt -> new LeftOut(attempt.candidate, attempt.fault()))
            .toList();
    List<Scored> sound =
        tried.stream()
            .filter(each -> each.attempt.isSound())
            .sorted(Comparator.comparingDouble(each -> -each.score.value()))
            .toList();
    if (sound.isEmpty()) {
      throw noMember(tried.get(tried.size() - 1).attempt);
    }
    List<Score> gaps = sound.stream().map(each -> gap(each, sound.get(0))).toList();
    Stacking stacking =
        new Stacking(
            sound.stream().map(Scored::rows).toArray(double[][]::new), leaveOneOut.weights, gaps);
    members =
        IntStream.range(0, sound.size())
            .mapToObj(k -> kept(sound.get(k), stacking.weights[k], gaps.get(k)))
            .toList();
    score = sum(stacking.logDensities());
  }

  /** Returns whether most candidates were left out, or all whose spread varies. */
  public boolean isDepleted() {
    return leftOut.size() > members.size()
        || (leftOut.stream().anyMatch(out -> out.candidate.varying())
            && members.stream().noneMatch(kept -> kept.candidate.varying()));
  }

  private static boolean maySpreadVary(SharedRows all, Spread spread) {
    Design location = all.design(0);
    return spread == Spread.SECOND
        || (spread != Spread.NONE && all.scan.weight >= ROWS_PER_COEFFICIENT * location.rank());
  }

  private Scored scored(Attempt attempt) {
    double[] rows = attempt.isSound() ? leaveOneOut.of(attempt) : new double[0];
    return new Scored(attempt, rows, sum(rows));
  }

  private static Kept kept(Scored member, double weight, Score gap) {
    Attempt attempt = member.attempt;
    return new Kept(attempt.candidate, attempt.estimate, attempt.far, weight, member.score, gap);
  }

  /** The simplest candidate's fault says best what is wrong with the data. */
  private static IllegalArgumentException noMember(Attempt simplest) {
    return simplest.refusal != null
        ? simplest.refusal
        : new InvalidDataException(
            "no member of the average can be fitted: even a beta regression "
                + simplest.fault()
                + ". Fit that alone to see why");
  }

  private Score gap(Scored member, Scored best) {
    double[] differences = new double[best.rows.length];
    Blocks.subtract(member.rows, best.rows, differences, differences.length);
    return sum(differences);
  }

  private Score sum(double[] ofRows) {
    double[] weights = leaveOneOut.weights;
    double count = Blocks.sum(weights, ofRows.length);
    double total = Blocks.dot(weights, ofRows, ofRows.length);
    double squares = 0;
    for (int i = 0; i < ofRows.length; i++) {
      double deviation = ofRows[i] - total / count;
      squares += weights[i] * deviation * deviation;
    }
    return new Score(total, Math.sqrt(squares * count / (count - 1)));
  }
}
