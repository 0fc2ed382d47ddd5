package gkwjava.fit;

import gkwjava.likelihood.Evaluation;
import gkwjava.likelihood.Summary;
import gkwjava.likelihood.UnitWeights;
import gkwjava.model.Family;
import gkwjava.model.FitMethod;
import gkwjava.model.Parameters;

/**
 * Fits families to one sample, sharing their searches.
 *
 * <p>The search's thresholds are in units of log-likelihood, so it sees weights of mean 1. Only a
 * penalised fit of heavier weights keeps them: rescaled, its penalty would pass for a flat ridge.
 */
public final class Fitter {
  private final Summary sample;
  private final Parameters fixed;
  private final FitMethod method;
  private final boolean rescaled;

  /** The sample's log-likelihood over the one that the search sees. */
  private final double scale;

  private final Search search;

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
    Summary searched = method == FitMethod.ML || light ? UnitWeights.of(sample) : sample;
    rescaled = !searched.equals(sample);
    scale = sample.weight() / searched.weight();
    Problem whole = Problem.of(searched, fixed, Penalty.of(method, fixed, 1 / scale));
    search = new Search(whole, suggestion, Search.FINALISTS, threads);
  }

  /** Returns the fit of a family. */
  public Fit fit(Family family) {
    Diagnosis diagnosis = search.diagnosis(family);
    Point end = diagnosis.point;
    Parameters estimate = end.parameters();
    Penalty penalty = Penalty.of(method, fixed, 1).within(family);
    Point point = end;
    if (rescaled) {
      Evaluation evaluation =
          sample.evaluateForSearch(Family.smallestHolding(estimate.toArray()), estimate);
      point = Point.of(estimate, evaluation, penalty);
    }
    return new Fit(point, diagnosis.verdict(), scale, Ends.of(sample, estimate));
  }
}
