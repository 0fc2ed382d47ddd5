package gkwjava;

import static gkwjava.Arguments.notNull;

import gkwjava.distribution.Columns;
import gkwjava.distribution.Density;
import gkwjava.distribution.Elementwise;
import gkwjava.distribution.Quantile;
import gkwjava.distribution.Tail;
import gkwjava.fit.Fitter;
import gkwjava.math.Workers;
import gkwjava.model.Family;
import gkwjava.model.FitMethod;
import gkwjava.model.Parameters;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An immutable fit of one family. Arrays are in the order of that family's {@code par} in {@link
 * Gkw}. The search is deterministic, and needs no starting values.
 *
 * <p>A serialised fit holds none of its sample, and opens in every later release.
 */
public final class GkwFit implements Serializable {
  private static final long serialVersionUID = 1;

  /** What a fit maximises. */
  public enum Method {
    /** The likelihood. With three or more parameters, check {@link GkwFit#isCutOffAbove}. */
    ML,
    /**
     * The log-likelihood less half the summed squares of log gamma, log(delta + 1) and log lambda,
     * for those that the family has; but mc pays only for lambda, and beta for nothing. It predicts
     * new data better. Delta may be anything above -1, though {@link Gkw} needs at least 0, so
     * evaluate the fit with its own methods.
     */
    PENALISED
  }

  /** What kind of point the search found. */
  public enum Status {
    /** An ordinary maximum. */
    CONVERGED,
    /** A maximum of the likelihood at delta = 0, where delta has no standard error. */
    BOUNDARY,
    /** No single maximum: the {@link GkwFit#ridge} estimates mean nothing. */
    RIDGE,
    /** None of those. */
    FAILED
  }

  /** The whole fit, as named fields with a format version and a checksum. */
  private final byte[] stored;

  private transient volatile StoredFit decoded;

  private GkwFit(byte[] stored) {
    this.stored = stored;
  }

  private StoredFit state() {
    if (decoded == null) {
      decoded = new StoredFit(stored);
    }
    return decoded;
  }

  /**
   * Fits a family by maximum likelihood.
   *
   * @param family the suffix of its methods in {@link Gkw}, such as "kw", in any case
   * @param sample the observations
   * @return the fit, whose {@link #status} says how far to trust it
   * @throws IllegalArgumentException if an argument is null, the family is unknown, or the sample
   *     is constant or has fewer observations than the family has parameters
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static GkwFit of(String family, GkwSample sample) {
    return of(family, sample, Method.ML);
  }

  /**
   * Fits a family.
   *
   * @param family the suffix of its methods in {@link Gkw}, such as "kw", in any case
   * @param sample the observations
   * @param method what to maximise
   * @return the fit, whose {@link #status} says how far to trust it
   * @throws IllegalArgumentException if an argument is null, the family is unknown, or the sample
   *     is constant or has fewer observations than the family has parameters
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static GkwFit of(String family, GkwSample sample, Method method) {
    Family named = Arguments.family(family);
    notNull(sample, "sample");
    notNull(method, "method");
    Fitter fitter =
        new Fitter(
            sample.summary(),
            Parameters.NONE,
            FitMethod.valueOf(method.name()),
            Parameters.NONE,
            Workers.defaultThreads());
    if (Math.max((double) sample.summary().count(), sample.weight()) < named.size()) {
      throw new IllegalArgumentException(
          "there are fewer observations than the " + named.size() + " parameters to fit");
    }
    return new GkwFit(StoredFit.write(named, method, fitter.fit(named)));
  }

  /**
   * Returns the family that was fitted.
   *
   * @return its name in lower case, such as "kw"
   */
  public String family() {
    return state().family.label();
  }

  /**
   * Returns what the fit maximised.
   *
   * @return the method
   */
  public Method method() {
    return state().method;
  }

  /**
   * Returns the estimates.
   *
   * @return one for each of the family's parameters
   */
  public double[] estimates() {
    return state().estimates.clone();
  }

  /**
   * Returns the log-likelihood at the estimates.
   *
   * @return the log-likelihood (not its negative), without any penalty
   */
  public double logLikelihood() {
    return state().logLikelihood;
  }

  /**
   * Returns the degrees of freedom.
   *
   * @return the number of parameters, or for a penalised fit their effective number
   */
  public double degreesOfFreedom() {
    return state().degreesOfFreedom;
  }

  /**
   * Returns how many times stronger than usual the penalty is. It is raised, by 4 at a time, while
   * the fit would be cut off or on a ridge of its extra shapes.
   *
   * @return a power of 4, which is 1 for most penalised fits and for maximum likelihood
   */
  public double penaltyStrength() {
    return state().penaltyStrength;
  }

  /**
   * Returns whether the fit is cut off above, and so predicts badly.
   *
   * @return whether the density drops to zero just above the largest observation
   */
  public boolean isCutOffAbove() {
    return state().cutOffAbove;
  }

  /**
   * Returns whether the fit is cut off below, and so predicts badly.
   *
   * @return whether the density drops to zero just below the smallest observation
   */
  public boolean isCutOffBelow() {
    return state().cutOffBelow;
  }

  /**
   * Returns what kind of point the search found.
   *
   * @return the status
   */
  public Status status() {
    return state().status;
  }

  /**
   * Returns the parameters that the data leaves undetermined.
   *
   * @return their names, such as "gamma"; none unless the status is a ridge
   */
  public List<String> ridge() {
    int[] free = state().family.indices();
    return IntStream.range(0, free.length)
        .filter(k -> state().onRidge[k])
        .mapToObj(k -> Parameters.name(free[k]))
        .toList();
  }

  /**
   * Returns the standard errors.
   *
   * @return one for each estimate: NaN on a ridge, and for delta at 0
   */
  public double[] standardErrors() {
    return state().standardErrors.clone();
  }

  /**
   * Returns the covariance of the estimates.
   *
   * @return the flattened matrix, with NaN wherever a standard error is NaN
   */
  public double[] covariance() {
    return state().covariance.clone();
  }

  /**
   * Returns the fitted density, as {@link Gkw#dgkw} does.
   *
   * @param x the values
   * @param log whether to return the log of the density
   * @return the density at each x
   * @throws IllegalArgumentException if {@code x} is null
   */
  public double[] density(double[] x, boolean log) {
    return each(new Density(log), notNull(x, "x"));
  }

  /**
   * Returns the fitted tail probability, as {@link Gkw#pgkw} does.
   *
   * @param q the values
   * @param lower whether a probability is P(X &le; x), not P(X &gt; x)
   * @param log whether to return the log of the probability
   * @return the probability at each q
   * @throws IllegalArgumentException if {@code q} is null
   */
  public double[] probability(double[] q, boolean lower, boolean log) {
    return each(new Tail(lower, log), notNull(q, "q"));
  }

  /**
   * Returns the fitted quantile, as {@link Gkw#qgkw} does.
   *
   * @param p the tail probabilities
   * @param lower whether a probability is P(X &le; x), not P(X &gt; x)
   * @param log whether {@code p} holds their logs
   * @return the quantile of each p
   * @throws IllegalArgumentException if {@code p} is null
   */
  public double[] quantile(double[] p, boolean lower, boolean log) {
    return each(new Quantile(lower, log), notNull(p, "p"));
  }

  private double[] each(Elementwise function, double[] values) {
    double[][] columns =
        Arrays.stream(estimates()).mapToObj(value -> new double[] {value}).toArray(double[][]::new);
    double[] out = new double[values.length];
    function.apply(Columns.proper(state().family, columns), values, out, Workers.defaultThreads());
    return out;
  }

  /**
   * Reads a stored fit.
   *
   * @param in the stream
   * @throws IOException if the fit is damaged, or has a newer format
   * @throws ClassNotFoundException if the stream names an unknown class
   */
  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    StoredFields.readObject(in, StoredFit.KIND, this::state);
  }
}
