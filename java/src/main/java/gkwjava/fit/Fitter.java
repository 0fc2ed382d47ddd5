package gkwjava.fit;

import gkwjava.likelihood.Evaluation;
import gkwjava.likelihood.Summary;
import gkwjava.likelihood.UnitWeights;
import gkwjava.model.Family;
import gkwjava.model.FitMethod;
import gkwjava.model.Parameters;
import java.util.HashMap;
import java.util.Map;

/**
 * Fits families to one sample, sharing their searches.
 *
 * <p>The search's thresholds are in units of log-likelihood, so the weights are rescaled to a mean
 * of 1 for it. The exception is a penalised fit with a mean weight above 1: rescaling would shrink
 * its penalty until the curvature that it adds passed for a flat ridge.
 */
public final class Fitter {
  private final Summary sample;
  private final Parameters fixed;
  private final FitMethod method;
  private final boolean rescaled;

  /** The sample's total weight, divided by the total that the search sees. */
  private final double scale;

  private final Summary searched;
  private final Parameters suggestion;
  private final int threads;

  /** The search under each strength of the penalty that has been needed. */
  private final Map<Double, SampleSearch> searches = new HashMap<>();

  /**
   * Prepares the fits.
   *
   * @param fixed the values to hold, with NaN for the others
   * @param suggestion one more start, or {@link Parameters#NONE}
   */
  public Fitter(
      Summary sample, Parameters fixed, FitMethod method, Parameters suggestion, int threads) {
    this.sample = sample;
    this.fixed = fixed;
    this.method = method;
    boolean light = sample.weight() < (double) sample.count();
    this.suggestion = suggestion;
    this.threads = threads;
    searched = method == FitMethod.ML || light ? UnitWeights.of(sample) : sample;
    rescaled = !searched.equals(sample);
    scale = sample.weight() / searched.weight();
    searchAt(1); // This refuses constant data.
  }

  private SampleSearch searchAt(double strength) {
    return searches.computeIfAbsent(
        strength,
        times -> {
          Problem whole = Problem.of(searched, fixed, method, times / scale);
          return new SampleSearch(whole, suggestion, SampleSearch.FINALISTS, threads);
        });
  }

  /** Returns the fit of a family, under the least {@link PenaltyStrength} that holds. */
  public Fit fit(Family family) {
    return PenaltyStrength.leastThatHolds(strength -> fit(family, strength));
  }

  /** Returns the fit of a family under one strength of the penalty. */
  public Fit fit(Family family, double strength) {
    Diagnosis diagnosis = searchAt(strength).diagnosis(family);
    Point end = diagnosis.point;
    Parameters estimate = end.parameters();
    Penalty penalty = Penalty.of(method, fixed, strength).within(family);
    Point point = end;
    if (rescaled) {
      Evaluation evaluation =
          sample.evaluateForSearch(Family.smallestHolding(estimate.toArray()), estimate);
      point = Point.of(estimate, evaluation, penalty);
    }
    return new Fit(point, diagnosis.verdict(), scale, Ends.of(sample, estimate), strength);
  }
}
