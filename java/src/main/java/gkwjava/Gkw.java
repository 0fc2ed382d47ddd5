package gkwjava;

import gkwjava.likelihood.Order;
import gkwjava.model.Family;
import java.util.random.RandomGenerator;

/**
 * The Generalized Kumaraswamy distribution on (0, 1) and its six sub-families.
 *
 * <p>With v = 1 - x^alpha, w = 1 - v^beta and z = 1 - w^lambda, the density is
 *
 * <pre>
 * alpha beta lambda x^(alpha - 1) v^(beta - 1) w^(gamma lambda - 1) z^delta / B(gamma, delta + 1)
 * </pre>
 *
 * <p>All parameters are finite, delta is at least 0 and the others are positive. A sub-family fixes
 * those it lacks at 1, or delta at 0, and {@code par} holds the rest in this order:
 *
 * <ul>
 *   <li>{@code gkw}, Generalized Kumaraswamy: alpha, beta, gamma, delta, lambda
 *   <li>{@code bkw}, Beta-Kumaraswamy: alpha, beta, gamma, delta
 *   <li>{@code kkw}, Kumaraswamy-Kumaraswamy: alpha, beta, delta, lambda
 *   <li>{@code ekw}, Exponentiated Kumaraswamy: alpha, beta, lambda
 *   <li>{@code mc}, McDonald: gamma, delta, lambda
 *   <li>{@code kw}, Kumaraswamy: alpha, beta
 *   <li>{@code beta}, Beta: gamma, delta
 * </ul>
 *
 * <p>{@code ll*} is the <em>negative</em> log-likelihood, {@code gr*} its gradient and {@code hs*}
 * its symmetric Hessian, flattened. A parameter out of range, or an observation not strictly inside
 * (0, 1), gives positive infinity from {@code ll*} and NaN throughout the others.
 *
 * <p>{@code d*}, {@code p*} and {@code q*} return a new array as long as their first argument, with
 * NaN for NaN, for an invalid probability and for a parameter out of range. {@code log} puts the
 * density or probability on the log scale, and {@code lower} chooses P(X &le; x) over P(X &gt; x).
 * {@code r*} inverts one uniform for each draw, which is always strictly inside (0, 1).
 *
 * <p>Every method is thread-safe and leaves its arrays alone. Long vectors use as many threads as
 * the system property {@code gkwjava.threads} says, by default at most two, and give the same bits
 * with any number. Work on them stops with a {@link java.util.concurrent.CancellationException} if
 * the thread is interrupted.
 */
public final class Gkw {
  private Gkw() {}

  /**
   * Returns the GKw negative log-likelihood.
   *
   * @param par alpha, beta, gamma, delta, lambda
   * @param data the observations, strictly inside (0, 1)
   * @return the value, or positive infinity for a parameter or an observation out of range
   * @throws IllegalArgumentException if an array is null or empty, or {@code par} is not of length
   *     5
   */
  public static double llgkw(double[] par, double[] data) {
    return Calls.likelihood(Family.GKW, Order.VALUE, par, data)[0];
  }

  /**
   * Returns the gradient of {@link #llgkw}.
   *
   * @param par alpha, beta, gamma, delta, lambda
   * @param data the observations, strictly inside (0, 1)
   * @return a derivative for each parameter, or NaN throughout for input out of range
   * @throws IllegalArgumentException if an array is null or empty, or {@code par} is not of length
   *     5
   */
  public static double[] grgkw(double[] par, double[] data) {
    return Calls.likelihood(Family.GKW, Order.GRADIENT, par, data);
  }

  /**
   * Returns the Hessian of {@link #llgkw}.
   *
   * @param par alpha, beta, gamma, delta, lambda
   * @param data the observations, strictly inside (0, 1)
   * @return the 5 by 5 matrix, flattened, or NaN throughout for input out of range
   * @throws IllegalArgumentException if an array is null or empty, or {@code par} is not of length
   *     5
   */
  public static double[] hsgkw(double[] par, double[] data) {
    return Calls.likelihood(Family.GKW, Order.HESSIAN, par, data);
  }

  /**
   * Returns the GKw density.
   *
   * @param x the values
   * @param par alpha, beta, gamma, delta, lambda
   * @param log whether to return the log of the density
   * @return the density at each x
   * @throws IllegalArgumentException if an array is null, or {@code par} is not of length 5
   */
  public static double[] dgkw(double[] x, double[] par, boolean log) {
    return Calls.density(Family.GKW, x, par, log);
  }

  /**
   * Returns the GKw tail probability.
   *
   * @param q the values
   * @param par alpha, beta, gamma, delta, lambda
   * @param lower whether a probability is P(X &le; x), not P(X &gt; x)
   * @param log whether to return the log of the probability
   * @return the probability at each q
   * @throws IllegalArgumentException if an array is null, or {@code par} is not of length 5
   */
  public static double[] pgkw(double[] q, double[] par, boolean lower, boolean log) {
    return Calls.probability(Family.GKW, q, par, lower, log);
  }

  /**
   * Returns the GKw quantile.
   *
   * @param p the tail probabilities
   * @param par alpha, beta, gamma, delta, lambda
   * @param lower whether a probability is P(X &le; x), not P(X &gt; x)
   * @param log whether {@code p} holds their logs
   * @return the quantile of each p
   * @throws IllegalArgumentException if an array is null, or {@code par} is not of length 5
   */
  public static double[] qgkw(double[] p, double[] par, boolean lower, boolean log) {
    return Calls.quantile(Family.GKW, p, par, lower, log);
  }

  /**
   * Draws from the GKw distribution.
   *
   * @param n the number of draws
   * @param par alpha, beta, gamma, delta, lambda
   * @param random the source of one uniform for each draw
   * @return n values strictly inside (0, 1)
   * @throws IllegalArgumentException if an argument is null, n is negative, or {@code par} is out
   *     of range or not of length 5
   */
  public static double[] rgkw(int n, double[] par, RandomGenerator random) {
    return Calls.draw(Family.GKW, n, par, random);
  }

  /**
   * Returns the BKw negative log-likelihood.
   *
   * @param par alpha, beta, gamma, delta
   * @param data the observations, strictly inside (0, 1)
   * @return the value, or positive infinity for a parameter or an observation out of range
   * @throws IllegalArgumentException if an array is null or empty, or {@code par} is not of length
   *     4
   */
  public static double llbkw(double[] par, double[] data) {
    return Calls.likelihood(Family.BKW, Order.VALUE, par, data)[0];
  }

  /**
   * Returns the gradient of {@link #llbkw}.
   *
   * @param par alpha, beta, gamma, delta
   * @param data the observations, strictly inside (0, 1)
   * @return a derivative for each parameter, or NaN throughout for input out of range
   * @throws IllegalArgumentException if an array is null or empty, or {@code par} is not of length
   *     4
   */
  public static double[] grbkw(double[] par, double[] data) {
    return Calls.likelihood(Family.BKW, Order.GRADIENT, par, data);
  }

  /**
   * Returns the Hessian of {@link #llbkw}.
   *
   * @param par alpha, beta, gamma, delta
   * @param data the observations, strictly inside (0, 1)
   * @return the 4 by 4 matrix, flattened, or NaN throughout for input out of range
   * @throws IllegalArgumentException if an array is null or empty, or {@code par} is not of length
   *     4
   */
  public static double[] hsbkw(double[] par, double[] data) {
    return Calls.likelihood(Family.BKW, Order.HESSIAN, par, data);
  }

  /**
   * Returns the BKw density.
   *
   * @param x the values
   * @param par alpha, beta, gamma, delta
   * @param log whether to return the log of the density
   * @return the density at each x
   * @throws IllegalArgumentException if an array is null, or {@code par} is not of length 4
   */
  public static double[] dbkw(double[] x, double[] par, boolean log) {
    return Calls.density(Family.BKW, x, par, log);
  }

  /**
   * Returns the BKw tail probability.
   *
   * @param q the values
   * @param par alpha, beta, gamma, delta
   * @param lower whether a probability is P(X &le; x), not P(X &gt; x)
   * @param log whether to return the log of the probability
   * @return the probability at each q
   * @throws IllegalArgumentException if an array is null, or {@code par} is not of length 4
   */
  public static double[] pbkw(double[] q, double[] par, boolean lower, boolean log) {
    return Calls.probability(Family.BKW, q, par, lower, log);
  }

  /**
   * Returns the BKw quantile.
   *
   * @param p the tail probabilities
   * @param par alpha, beta, gamma, delta
   * @param lower whether a probability is P(X &le; x), not P(X &gt; x)
   * @param log whether {@code p} holds their logs
   * @return the quantile of each p
   * @throws IllegalArgumentException if an array is null, or {@code par} is not of length 4
   */
  public static double[] qbkw(double[] p, double[] par, boolean lower, boolean log) {
    return Calls.quantile(Family.BKW, p, par, lower, log);
  }

  /**
   * Draws from the BKw distribution.
   *
   * @param n the number of draws
   * @param par alpha, beta, gamma, delta
   * @param random the source of one uniform for each draw
   * @return n values strictly inside (0, 1)
   * @throws IllegalArgumentException if an argument is null, n is negative, or {@code par} is out
   *     of range or not of length 4
   */
  public static double[] rbkw(int n, double[] par, RandomGenerator random) {
    return Calls.draw(Family.BKW, n, par, random);
  }

  /**
   * Returns the KKw negative log-likelihood.
   *
   * @param par alpha, beta, delta, lambda
   * @param data the observations, strictly inside (0, 1)
   * @return the value, or positive infinity for a parameter or an observation out of range
   * @throws IllegalArgumentException if an array is null or empty, or {@code par} is not of length
   *     4
   */
  public static double llkkw(double[] par, double[] data) {
    return Calls.likelihood(Family.KKW, Order.VALUE, par, data)[0];
  }

  /**
   * Returns the gradient of {@link #llkkw}.
   *
   * @param par alpha, beta, delta, lambda
   * @param data the observations, strictly inside (0, 1)
   * @return a derivative for each parameter, or NaN throughout for input out of range
   * @throws IllegalArgumentException if an array is null or empty, or {@code par} is not of length
   *     4
   */
  public static double[] grkkw(double[] par, double[] data) {
    return Calls.likelihood(Family.KKW, Order.GRADIENT, par, data);
  }

  /**
   * Returns the Hessian of {@link #llkkw}.
   *
   * @param par alpha, beta, delta, lambda
   * @param data the observations, strictly inside (0, 1)
   * @return the 4 by 4 matrix, flattened, or NaN throughout for input out of range
   * @throws IllegalArgumentException if an array is null or empty, or {@code par} is not of length
   *     4
   */
  public static double[] hskkw(double[] par, double[] data) {
    return Calls.likelihood(Family.KKW, Order.HESSIAN, par, data);
  }

  /**
   * Returns the KKw density.
   *
   * @param x the values
   * @param par alpha, beta, delta, lambda
   * @param log whether to return the log of the density
   * @return the density at each x
   * @throws IllegalArgumentException if an array is null, or {@code par} is not of length 4
   */
  public static double[] dkkw(double[] x, double[] par, boolean log) {
    return Calls.density(Family.KKW, x, par, log);
  }

  /**
   * Returns the KKw tail probability.
   *
   * @param q the values
   * @param par alpha, beta, delta, lambda
   * @param lower whether a probability is P(X &le; x), not P(X &gt; x)
   * @param log whether to return the log of the probability
   * @return the probability at each q
   * @throws IllegalArgumentException if an array is null, or {@code par} is not of length 4
   */
  public static double[] pkkw(double[] q, double[] par, boolean lower, boolean log) {
    return Calls.probability(Family.KKW, q, par, lower, log);
  }

  /**
   * Returns the KKw quantile.
   *
   * @param p the tail probabilities
   * @param par alpha, beta, delta, lambda
   * @param lower whether a probability is P(X &le; x), not P(X &gt; x)
   * @param log whether {@code p} holds their logs
   * @return the quantile of each p
   * @throws IllegalArgumentException if an array is null, or {@code par} is not of length 4
   */
  public static double[] qkkw(double[] p, double[] par, boolean lower, boolean log) {
    return Calls.quantile(Family.KKW, p, par, lower, log);
  }

  /**
   * Draws from the KKw distribution.
   *
   * @param n the number of draws
   * @param par alpha, beta, delta, lambda
   * @param random the source of one uniform for each draw
   * @return n values strictly inside (0, 1)
   * @throws IllegalArgumentException if an argument is null, n is negative, or {@code par} is out
   *     of range or not of length 4
   */
  public static double[] rkkw(int n, double[] par, RandomGenerator random) {
    return Calls.draw(Family.KKW, n, par, random);
  }

  /**
   * Returns the EKw negative log-likelihood.
   *
   * @param par alpha, beta, lambda
   * @param data the observations, strictly inside (0, 1)
   * @return the value, or positive infinity for a parameter or an observation out of range
   * @throws IllegalArgumentException if an array is null or empty, or {@code par} is not of length
   *     3
   */
  public static double llekw(double[] par, double[] data) {
    return Calls.likelihood(Family.EKW, Order.VALUE, par, data)[0];
  }

  /**
   * Returns the gradient of {@link #llekw}.
   *
   * @param par alpha, beta, lambda
   * @param data the observations, strictly inside (0, 1)
   * @return a derivative for each parameter, or NaN throughout for input out of range
   * @throws IllegalArgumentException if an array is null or empty, or {@code par} is not of length
   *     3
   */
  public static double[] grekw(double[] par, double[] data) {
    return Calls.likelihood(Family.EKW, Order.GRADIENT, par, data);
  }

  /**
   * Returns the Hessian of {@link #llekw}.
   *
   * @param par alpha, beta, lambda
   * @param data the observations, strictly inside (0, 1)
   * @return the 3 by 3 matrix, flattened, or NaN throughout for input out of range
   * @throws IllegalArgumentException if an array is null or empty, or {@code par} is not of length
   *     3
   */
  public static double[] hsekw(double[] par, double[] data) {
    return Calls.likelihood(Family.EKW, Order.HESSIAN, par, data);
  }

  /**
   * Returns the EKw density.
   *
   * @param x the values
   * @param par alpha, beta, lambda
   * @param log whether to return the log of the density
   * @return the density at each x
   * @throws IllegalArgumentException if an array is null, or {@code par} is not of length 3
   */
  public static double[] dekw(double[] x, double[] par, boolean log) {
    return Calls.density(Family.EKW, x, par, log);
  }

  /**
   * Returns the EKw tail probability.
   *
   * @param q the values
   * @param par alpha, beta, lambda
   * @param lower whether a probability is P(X &le; x), not P(X &gt; x)
   * @param log whether to return the log of the probability
   * @return the probability at each q
   * @throws IllegalArgumentException if an array is null, or {@code par} is not of length 3
   */
  public static double[] pekw(double[] q, double[] par, boolean lower, boolean log) {
    return Calls.probability(Family.EKW, q, par, lower, log);
  }

  /**
   * Returns the EKw quantile.
   *
   * @param p the tail probabilities
   * @param par alpha, beta, lambda
   * @param lower whether a probability is P(X &le; x), not P(X &gt; x)
   * @param log whether {@code p} holds their logs
   * @return the quantile of each p
   * @throws IllegalArgumentException if an array is null, or {@code par} is not of length 3
   */
  public static double[] qekw(double[] p, double[] par, boolean lower, boolean log) {
    return Calls.quantile(Family.EKW, p, par, lower, log);
  }

  /**
   * Draws from the EKw distribution.
   *
   * @param n the number of draws
   * @param par alpha, beta, lambda
   * @param random the source of one uniform for each draw
   * @return n values strictly inside (0, 1)
   * @throws IllegalArgumentException if an argument is null, n is negative, or {@code par} is out
   *     of range or not of length 3
   */
  public static double[] rekw(int n, double[] par, RandomGenerator random) {
    return Calls.draw(Family.EKW, n, par, random);
  }

  /**
   * Returns the McDonald negative log-likelihood.
   *
   * @param par gamma, delta, lambda
   * @param data the observations, strictly inside (0, 1)
   * @return the value, or positive infinity for a parameter or an observation out of range
   * @throws IllegalArgumentException if an array is null or empty, or {@code par} is not of length
   *     3
   */
  public static double llmc(double[] par, double[] data) {
    return Calls.likelihood(Family.MC, Order.VALUE, par, data)[0];
  }

  /**
   * Returns the gradient of {@link #llmc}.
   *
   * @param par gamma, delta, lambda
   * @param data the observations, strictly inside (0, 1)
   * @return a derivative for each parameter, or NaN throughout for input out of range
   * @throws IllegalArgumentException if an array is null or empty, or {@code par} is not of length
   *     3
   */
  public static double[] grmc(double[] par, double[] data) {
    return Calls.likelihood(Family.MC, Order.GRADIENT, par, data);
  }

  /**
   * Returns the Hessian of {@link #llmc}.
   *
   * @param par gamma, delta, lambda
   * @param data the observations, strictly inside (0, 1)
   * @return the 3 by 3 matrix, flattened, or NaN throughout for input out of range
   * @throws IllegalArgumentException if an array is null or empty, or {@code par} is not of length
   *     3
   */
  public static double[] hsmc(double[] par, double[] data) {
    return Calls.likelihood(Family.MC, Order.HESSIAN, par, data);
  }

  /**
   * Returns the McDonald density.
   *
   * @param x the values
   * @param par gamma, delta, lambda
   * @param log whether to return the log of the density
   * @return the density at each x
   * @throws IllegalArgumentException if an array is null, or {@code par} is not of length 3
   */
  public static double[] dmc(double[] x, double[] par, boolean log) {
    return Calls.density(Family.MC, x, par, log);
  }

  /**
   * Returns the McDonald tail probability.
   *
   * @param q the values
   * @param par gamma, delta, lambda
   * @param lower whether a probability is P(X &le; x), not P(X &gt; x)
   * @param log whether to return the log of the probability
   * @return the probability at each q
   * @throws IllegalArgumentException if an array is null, or {@code par} is not of length 3
   */
  public static double[] pmc(double[] q, double[] par, boolean lower, boolean log) {
    return Calls.probability(Family.MC, q, par, lower, log);
  }

  /**
   * Returns the McDonald quantile.
   *
   * @param p the tail probabilities
   * @param par gamma, delta, lambda
   * @param lower whether a probability is P(X &le; x), not P(X &gt; x)
   * @param log whether {@code p} holds their logs
   * @return the quantile of each p
   * @throws IllegalArgumentException if an array is null, or {@code par} is not of length 3
   */
  public static double[] qmc(double[] p, double[] par, boolean lower, boolean log) {
    return Calls.quantile(Family.MC, p, par, lower, log);
  }

  /**
   * Draws from the McDonald distribution.
   *
   * @param n the number of draws
   * @param par gamma, delta, lambda
   * @param random the source of one uniform for each draw
   * @return n values strictly inside (0, 1)
   * @throws IllegalArgumentException if an argument is null, n is negative, or {@code par} is out
   *     of range or not of length 3
   */
  public static double[] rmc(int n, double[] par, RandomGenerator random) {
    return Calls.draw(Family.MC, n, par, random);
  }

  /**
   * Returns the Kumaraswamy negative log-likelihood.
   *
   * @param par alpha, beta
   * @param data the observations, strictly inside (0, 1)
   * @return the value, or positive infinity for a parameter or an observation out of range
   * @throws IllegalArgumentException if an array is null or empty, or {@code par} is not of length
   *     2
   */
  public static double llkw(double[] par, double[] data) {
    return Calls.likelihood(Family.KW, Order.VALUE, par, data)[0];
  }

  /**
   * Returns the gradient of {@link #llkw}.
   *
   * @param par alpha, beta
   * @param data the observations, strictly inside (0, 1)
   * @return a derivative for each parameter, or NaN throughout for input out of range
   * @throws IllegalArgumentException if an array is null or empty, or {@code par} is not of length
   *     2
   */
  public static double[] grkw(double[] par, double[] data) {
    return Calls.likelihood(Family.KW, Order.GRADIENT, par, data);
  }

  /**
   * Returns the Hessian of {@link #llkw}.
   *
   * @param par alpha, beta
   * @param data the observations, strictly inside (0, 1)
   * @return the 2 by 2 matrix, flattened, or NaN throughout for input out of range
   * @throws IllegalArgumentException if an array is null or empty, or {@code par} is not of length
   *     2
   */
  public static double[] hskw(double[] par, double[] data) {
    return Calls.likelihood(Family.KW, Order.HESSIAN, par, data);
  }

  /**
   * Returns the Kumaraswamy density.
   *
   * @param x the values
   * @param par alpha, beta
   * @param log whether to return the log of the density
   * @return the density at each x
   * @throws IllegalArgumentException if an array is null, or {@code par} is not of length 2
   */
  public static double[] dkw(double[] x, double[] par, boolean log) {
    return Calls.density(Family.KW, x, par, log);
  }

  /**
   * Returns the Kumaraswamy tail probability.
   *
   * @param q the values
   * @param par alpha, beta
   * @param lower whether a probability is P(X &le; x), not P(X &gt; x)
   * @param log whether to return the log of the probability
   * @return the probability at each q
   * @throws IllegalArgumentException if an array is null, or {@code par} is not of length 2
   */
  public static double[] pkw(double[] q, double[] par, boolean lower, boolean log) {
    return Calls.probability(Family.KW, q, par, lower, log);
  }

  /**
   * Returns the Kumaraswamy quantile.
   *
   * @param p the tail probabilities
   * @param par alpha, beta
   * @param lower whether a probability is P(X &le; x), not P(X &gt; x)
   * @param log whether {@code p} holds their logs
   * @return the quantile of each p
   * @throws IllegalArgumentException if an array is null, or {@code par} is not of length 2
   */
  public static double[] qkw(double[] p, double[] par, boolean lower, boolean log) {
    return Calls.quantile(Family.KW, p, par, lower, log);
  }

  /**
   * Draws from the Kumaraswamy distribution.
   *
   * @param n the number of draws
   * @param par alpha, beta
   * @param random the source of one uniform for each draw
   * @return n values strictly inside (0, 1)
   * @throws IllegalArgumentException if an argument is null, n is negative, or {@code par} is out
   *     of range or not of length 2
   */
  public static double[] rkw(int n, double[] par, RandomGenerator random) {
    return Calls.draw(Family.KW, n, par, random);
  }

  /**
   * Returns the Beta negative log-likelihood.
   *
   * @param par gamma, delta
   * @param data the observations, strictly inside (0, 1)
   * @return the value, or positive infinity for a parameter or an observation out of range
   * @throws IllegalArgumentException if an array is null or empty, or {@code par} is not of length
   *     2
   */
  public static double llbeta(double[] par, double[] data) {
    return Calls.likelihood(Family.BETA_, Order.VALUE, par, data)[0];
  }

  /**
   * Returns the gradient of {@link #llbeta}.
   *
   * @param par gamma, delta
   * @param data the observations, strictly inside (0, 1)
   * @return a derivative for each parameter, or NaN throughout for input out of range
   * @throws IllegalArgumentException if an array is null or empty, or {@code par} is not of length
   *     2
   */
  public static double[] grbeta(double[] par, double[] data) {
    return Calls.likelihood(Family.BETA_, Order.GRADIENT, par, data);
  }

  /**
   * Returns the Hessian of {@link #llbeta}.
   *
   * @param par gamma, delta
   * @param data the observations, strictly inside (0, 1)
   * @return the 2 by 2 matrix, flattened, or NaN throughout for input out of range
   * @throws IllegalArgumentException if an array is null or empty, or {@code par} is not of length
   *     2
   */
  public static double[] hsbeta(double[] par, double[] data) {
    return Calls.likelihood(Family.BETA_, Order.HESSIAN, par, data);
  }

  /**
   * Returns the Beta density.
   *
   * @param x the values
   * @param par gamma, delta
   * @param log whether to return the log of the density
   * @return the density at each x
   * @throws IllegalArgumentException if an array is null, or {@code par} is not of length 2
   */
  public static double[] dbeta_(double[] x, double[] par, boolean log) {
    return Calls.density(Family.BETA_, x, par, log);
  }

  /**
   * Returns the Beta tail probability.
   *
   * @param q the values
   * @param par gamma, delta
   * @param lower whether a probability is P(X &le; x), not P(X &gt; x)
   * @param log whether to return the log of the probability
   * @return the probability at each q
   * @throws IllegalArgumentException if an array is null, or {@code par} is not of length 2
   */
  public static double[] pbeta_(double[] q, double[] par, boolean lower, boolean log) {
    return Calls.probability(Family.BETA_, q, par, lower, log);
  }

  /**
   * Returns the Beta quantile.
   *
   * @param p the tail probabilities
   * @param par gamma, delta
   * @param lower whether a probability is P(X &le; x), not P(X &gt; x)
   * @param log whether {@code p} holds their logs
   * @return the quantile of each p
   * @throws IllegalArgumentException if an array is null, or {@code par} is not of length 2
   */
  public static double[] qbeta_(double[] p, double[] par, boolean lower, boolean log) {
    return Calls.quantile(Family.BETA_, p, par, lower, log);
  }

  /**
   * Draws from the Beta distribution.
   *
   * @param n the number of draws
   * @param par gamma, delta
   * @param random the source of one uniform for each draw
   * @return n values strictly inside (0, 1)
   * @throws IllegalArgumentException if an argument is null, n is negative, or {@code par} is out
   *     of range or not of length 2
   */
  public static double[] rbeta_(int n, double[] par, RandomGenerator random) {
    return Calls.draw(Family.BETA_, n, par, random);
  }
}
