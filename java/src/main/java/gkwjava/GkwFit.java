package gkwjava;

import gkwjava.fit.Fit;
import gkwjava.fit.Problem;
import gkwjava.fit.Search;
import gkwjava.math.Workers;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.util.Arrays;
import java.util.List;

/**
 * An immutable maximum-likelihood fit of one family. Arrays are in the order of that family's
 * {@code par} in {@link Gkw}. The search is deterministic, and needs no starting values.
 */
public final class GkwFit {
  /** What kind of point the search found. */
  public enum Status {
    /** An ordinary maximum. */
    CONVERGED,
    /** A maximum at delta = 0, where delta has no standard error. */
    BOUNDARY,
    /**
     * No single maximum: the distribution is usable, but not the {@link GkwFit#ridge} estimates.
     */
    RIDGE,
    /** None of those. */
    FAILED
  }

  private final Family family;
  private final Fit fit;

  private GkwFit(Family family, Fit fit) {
    this.family = family;
    this.fit = fit;
  }

  /**
   * Fits a family, named by the suffix of its methods in {@link Gkw}, in any case.
   *
   * @throws IllegalArgumentException if the family is unknown, or the sample is constant or has
   *     fewer observations than the family has parameters
   */
  public static GkwFit of(String family, GkwSample sample) {
    Family named = Family.named(family);
    Problem problem = Problem.of(sample.summary(), Parameters.NONE);
    if (Math.max((double) sample.summary().count(), sample.weight()) < named.size()) {
      throw new IllegalArgumentException(
          "there are fewer observations than the " + named.size() + " parameters to fit");
    }
    Search search =
        new Search(problem, Parameters.NONE, Search.FINALISTS, Workers.defaultThreads());
    return new GkwFit(named, search.fit(named));
  }

  /** Returns the estimates. */
  public double[] estimates() {
    return family.restrict(fit.parameters.toArray());
  }

  /** Returns the log-likelihood at the estimates (not its negative). */
  public double logLikelihood() {
    return -fit.value;
  }

  /** Returns what kind of point the estimates are. */
  public Status status() {
    return Status.valueOf(fit.status.name());
  }

  /** Returns the names of the parameters that the data leaves undetermined. */
  public List<String> ridge() {
    return Arrays.stream(family.indices())
        .filter(i -> fit.onRidge[i])
        .mapToObj(Parameters::name)
        .toList();
  }

  /** Returns the standard errors: NaN on a ridge, and for delta at 0. */
  public double[] standardErrors() {
    return Arrays.stream(family.indices()).mapToDouble(fit::standardError).toArray();
  }

  /** Returns the flattened covariance matrix, with NaN wherever a standard error is NaN. */
  public double[] covariance() {
    int[] free = family.indices();
    double[] covariance = new double[free.length * free.length];
    Arrays.setAll(covariance, k -> fit.covariance(free[k / free.length], free[k % free.length]));
    return covariance;
  }
}
