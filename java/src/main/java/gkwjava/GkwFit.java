package gkwjava;

import gkwjava.distribution.Columns;
import gkwjava.distribution.Density;
import gkwjava.distribution.Elementwise;
import gkwjava.distribution.Quantile;
import gkwjava.distribution.Tail;
import gkwjava.fit.Fit;
import gkwjava.fit.Fitter;
import gkwjava.math.Workers;
import gkwjava.model.Family;
import gkwjava.model.FitMethod;
import gkwjava.model.Parameters;
import java.util.Arrays;
import java.util.List;

/**
 * An immutable fit of one family. Arrays are in the order of that family's {@code par} in {@link
 * Gkw}. The search is deterministic, and needs no starting values.
 */
public final class GkwFit {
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

  private final Family family;
  private final Fit fit;

  private GkwFit(Family family, Fit fit) {
    this.family = family;
    this.fit = fit;
  }

  /** Fits a family by maximum likelihood, as {@link #of(String, GkwSample, Method)} does. */
  public static GkwFit of(String family, GkwSample sample) {
    return of(family, sample, Method.ML);
  }

  /**
   * Fits a family, named by the suffix of its methods in {@link Gkw}, in any case.
   *
   * @throws IllegalArgumentException if the family is unknown, or the sample is constant or has
   *     fewer observations than the family has parameters
   */
  public static GkwFit of(String family, GkwSample sample, Method method) {
    Family named = Family.named(family);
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
    return new GkwFit(named, fitter.fit(named));
  }

  /** Returns the estimates. */
  public double[] estimates() {
    return family.restrict(fit.parameters.toArray());
  }

  /** Returns the log-likelihood at the estimates (not its negative), without any penalty. */
  public double logLikelihood() {
    return -fit.value;
  }

  /** Returns the number of parameters, or for a penalised fit their effective number. */
  public double degreesOfFreedom() {
    return fit.degreesOfFreedom;
  }

  /** Returns whether the density drops to zero just above the largest observation. */
  public boolean isCutOffAbove() {
    return fit.cutOff.above();
  }

  /** Returns whether the density drops to zero just below the smallest observation. */
  public boolean isCutOffBelow() {
    return fit.cutOff.below();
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

  /** Returns the fitted density at each x, as {@link Gkw#dgkw} does. */
  public double[] density(double[] x, boolean log) {
    return each(new Density(log), x);
  }

  /** Returns the fitted tail probability at each q, as {@link Gkw#pgkw} does. */
  public double[] probability(double[] q, boolean lower, boolean log) {
    return each(new Tail(lower, log), q);
  }

  /** Returns the fitted quantile of each tail probability p, as {@link Gkw#qgkw} does. */
  public double[] quantile(double[] p, boolean lower, boolean log) {
    return each(new Quantile(lower, log), p);
  }

  private double[] each(Elementwise function, double[] values) {
    double[][] columns =
        Arrays.stream(estimates()).mapToObj(value -> new double[] {value}).toArray(double[][]::new);
    double[] out = new double[values.length];
    function.apply(Columns.proper(family, columns), values, out, Workers.defaultThreads());
    return out;
  }
}
