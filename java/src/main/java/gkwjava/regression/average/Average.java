package gkwjava.regression.average;

import static gkwjava.regression.average.SharedRows.SPREAD;

import gkwjava.math.Blocks;
import gkwjava.math.Workers;
import gkwjava.model.InvalidDataException;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.search.DominatingRows;
import gkwjava.regression.search.Estimate;
import gkwjava.regression.search.Specification;
import gkwjava.regression.smooth.Smooth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Fits every {@link Candidate} to some rows, and weighs those that are sound. */
public final class Average {
  /** The first part's covariates are tried in the second if each has so many rows. */
  private static final int ROWS_PER_COEFFICIENT = 10;

  /** And its smooths, if each coefficient has so many. */
  private static final int ROWS_FOR_SMOOTHS = 25;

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
      Specification specification,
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

  /** The curves of the smooth members. */
  public final List<Curve> curves;

  /** How much higher the score is for those members; NaN if there are none. */
  public final Score gainOfCurves;

  private final LeaveOneOut leaveOneOut;

  /** An attempt with its leave-one-out value at each row, if it is sound. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Scored(Attempt attempt, double[] rows, Score score) {}

  /**
   * Fits the average.
   *
   * @param beta a beta regression, with the link, masses, rounding and smooths of all the members
   * @param given that regression's rows
   * @param smooth whether each member gets a smooth twin
   * @param onPass called from any thread, at each pass over the rows
   */
  public Average(
      Specification beta, Rows given, Spread spread, boolean smooth, int threads, Runnable onPass) {
    SharedRows all = withSpread(beta, given, spread, threads);
    if (all.scan.insideCount == 0) {
      throw noMember(new Attempt(Candidate.five(false).get(0), all, onPass));
    }
    double rowsEach = all.scan.weight / (double) all.coefficients(0);
    boolean hasSmooths = all.smooths.stream().anyMatch(each -> each.part == SPREAD);
    boolean enough = rowsEach >= (hasSmooths ? ROWS_FOR_SMOOTHS : ROWS_PER_COEFFICIENT);
    SupportedSpread supported =
        new SupportedSpread(
            all, spread == Spread.SECOND || (spread != Spread.NONE && enough), onPass);
    notInSpread = supported.leftOut;
    leaveOneOut = new LeaveOneOut(all);
    Optional<Twins> twins =
        smooth
            ? Optional.of(
                new Twins(supported.shared, supported.varies() && rowsEach >= ROWS_FOR_SMOOTHS))
            : Optional.empty();
    curves = twins.map(found -> found.curves).orElse(List.of());
    List<Scored> tried = new ArrayList<>(straight(supported, threads));
    List<Scored> straight = ranked(tried);
    if (straight.isEmpty()) {
      throw noMember(tried.get(tried.size() - 1).attempt);
    }
    if (!curves.isEmpty()) {
      tried.addAll(curved(twins.orElseThrow(), tried, threads));
    }
    leftOut =
        tried.stream()
            .map(Scored::attempt)
            .filter(attempt -> !attempt.isSound())
            .map(attempt -> new LeftOut(attempt.candidate, attempt.fault()))
            .toList();
    List<Scored> sound = ranked(tried);
    // Stacking overwrites the rows' scores, so the members without curves lend it copies.
    double[] without =
        sound.size() == straight.size()
            ? new double[0]
            : new Stacking(
                    straight.stream().map(each -> each.rows.clone()).toArray(double[][]::new),
                    leaveOneOut.weights,
                    gaps(straight))
                .logDensities();
    List<Score> gaps = gaps(sound);
    Stacking stacking =
        new Stacking(
            sound.stream().map(Scored::rows).toArray(double[][]::new), leaveOneOut.weights, gaps);
    members =
        IntStream.range(0, sound.size())
            .mapToObj(k -> kept(sound.get(k), stacking.weights[k], gaps.get(k)))
            .toList();
    double[] whole = stacking.logDensities();
    score = sum(whole);
    gainOfCurves = without.length == 0 ? new Score(Double.NaN, Double.NaN) : gap(whole, without);
  }

  /** Gives the spread the first part's design and smooths, if it has none of its own. */
  private static SharedRows withSpread(Specification beta, Rows rows, Spread spread, int threads) {
    if (spread != Spread.FIRST) {
      return new SharedRows(beta.model(), rows, beta.smooths(), threads);
    }
    List<Smooth> smooths = new ArrayList<>(beta.smooths());
    beta.smooths().stream()
        .filter(each -> each.part == 0)
        .forEach(each -> smooths.add(each.inPart(SPREAD)));
    smooths.sort(Comparator.comparingInt(each -> each.part));
    Rows.Part first = new Rows.Part(rows.parts().get(0).design(), Rows.Column.ZEROS);
    return new SharedRows(beta.model(), SharedRows.withPart(rows, SPREAD, first), smooths, threads);
  }

  private List<Scored> straight(SupportedSpread supported, int threads) {
    // The slowest go first, so that the threads finish together.
    List<Candidate> candidates = new ArrayList<>(Candidate.five(false));
    if (supported.varies()) {
      candidates.addAll(0, Candidate.five(true));
    }
    candidates.sort(Comparator.comparing(Candidate::isBeta));
    return Workers.map(candidates.size(), threads, k -> scored(supported.fit(candidates.get(k))));
  }

  /** Fits the twin of each sound member, from that member. */
  private List<Scored> curved(Twins twins, List<Scored> tried, int threads) {
    SharedRows rows = twins.rows();
    List<Attempt> members =
        tried.stream()
            .map(Scored::attempt)
            .filter(member -> member.isSound() && twins.bend(member.candidate))
            .toList();
    return Workers.map(
        members.size(),
        threads,
        k -> scored(members.get(k).twin(rows, twins.start(members.get(k)))));
  }

  private static List<Scored> ranked(List<Scored> tried) {
    return tried.stream()
        .filter(each -> each.attempt.isSound())
        .sorted(Comparator.comparingDouble(each -> -each.score.value()))
        .toList();
  }

  private List<Score> gaps(List<Scored> ranked) {
    return ranked.stream().map(each -> gap(each.rows, ranked.get(0).rows)).toList();
  }

  /** Returns whether most candidates were left out, or all whose spread varies. */
  public boolean isDepleted() {
    return leftOut.size() > members.size()
        || (leftOut.stream().anyMatch(out -> out.candidate.varying())
            && members.stream().noneMatch(kept -> kept.candidate.varying()));
  }

  private Scored scored(Attempt attempt) {
    double[] rows = attempt.isSound() ? leaveOneOut.of(attempt) : new double[0];
    return new Scored(attempt, rows, sum(rows));
  }

  private static Kept kept(Scored member, double weight, Score gap) {
    Attempt fit = member.attempt;
    return new Kept(
        fit.candidate, fit.specification, fit.estimate, fit.far, weight, member.score, gap);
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

  private Score gap(double[] rows, double[] others) {
    double[] differences = new double[rows.length];
    Blocks.subtract(rows, others, differences, differences.length);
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
