package gkwjava;

import gkwjava.distribution.Density;
import gkwjava.distribution.Quantile;
import gkwjava.distribution.Tail;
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
 * <p>A {@code par} of the wrong length, empty {@code data}, and for {@code r*} a negative count or
 * a parameter out of range, throw {@link IllegalArgumentException}. Every method is thread-safe and
 * leaves its arrays alone. Long vectors use as many threads as the system property {@code
 * gkwjava.threads} says, by default at most two, and give the same bits with any number. Work on
 * them stops with a {@link java.util.concurrent.CancellationException} if the thread is
 * interrupted.
 */
public final class Gkw {
  private Gkw() {}

  /** Returns the GKw negative log-likelihood. */
  public static double llgkw(double[] par, double[] data) {
    return Calls.likelihood(Family.GKW, Order.VALUE, par, data)[0];
  }

  /** Returns the gradient of {@link #llgkw}. */
  public static double[] grgkw(double[] par, double[] data) {
    return Calls.likelihood(Family.GKW, Order.GRADIENT, par, data);
  }

  /** Returns the Hessian of {@link #llgkw}, flattened. */
  public static double[] hsgkw(double[] par, double[] data) {
    return Calls.likelihood(Family.GKW, Order.HESSIAN, par, data);
  }

  /** Returns the GKw density at each x. */
  public static double[] dgkw(double[] x, double[] par, boolean log) {
    return Calls.each(Family.GKW, new Density(log), x, par);
  }

  /** Returns the GKw tail probability at each q. */
  public static double[] pgkw(double[] q, double[] par, boolean lower, boolean log) {
    return Calls.each(Family.GKW, new Tail(lower, log), q, par);
  }

  /** Returns the GKw quantile of each tail probability p. */
  public static double[] qgkw(double[] p, double[] par, boolean lower, boolean log) {
    return Calls.each(Family.GKW, new Quantile(lower, log), p, par);
  }

  /** Returns n GKw draws. */
  public static double[] rgkw(int n, double[] par, RandomGenerator random) {
    return Calls.draw(Family.GKW, n, par, random);
  }

  /** Returns the BKw negative log-likelihood. */
  public static double llbkw(double[] par, double[] data) {
    return Calls.likelihood(Family.BKW, Order.VALUE, par, data)[0];
  }

  /** Returns the gradient of {@link #llbkw}. */
  public static double[] grbkw(double[] par, double[] data) {
    return Calls.likelihood(Family.BKW, Order.GRADIENT, par, data);
  }

  /** Returns the Hessian of {@link #llbkw}, flattened. */
  public static double[] hsbkw(double[] par, double[] data) {
    return Calls.likelihood(Family.BKW, Order.HESSIAN, par, data);
  }

  /** Returns the BKw density at each x. */
  public static double[] dbkw(double[] x, double[] par, boolean log) {
    return Calls.each(Family.BKW, new Density(log), x, par);
  }

  /** Returns the BKw tail probability at each q. */
  public static double[] pbkw(double[] q, double[] par, boolean lower, boolean log) {
    return Calls.each(Family.BKW, new Tail(lower, log), q, par);
  }

  /** Returns the BKw quantile of each tail probability p. */
  public static double[] qbkw(double[] p, double[] par, boolean lower, boolean log) {
    return Calls.each(Family.BKW, new Quantile(lower, log), p, par);
  }

  /** Returns n BKw draws. */
  public static double[] rbkw(int n, double[] par, RandomGenerator random) {
    return Calls.draw(Family.BKW, n, par, random);
  }

  /** Returns the KKw negative log-likelihood. */
  public static double llkkw(double[] par, double[] data) {
    return Calls.likelihood(Family.KKW, Order.VALUE, par, data)[0];
  }

  /** Returns the gradient of {@link #llkkw}. */
  public static double[] grkkw(double[] par, double[] data) {
    return Calls.likelihood(Family.KKW, Order.GRADIENT, par, data);
  }

  /** Returns the Hessian of {@link #llkkw}, flattened. */
  public static double[] hskkw(double[] par, double[] data) {
    return Calls.likelihood(Family.KKW, Order.HESSIAN, par, data);
  }

  /** Returns the KKw density at each x. */
  public static double[] dkkw(double[] x, double[] par, boolean log) {
    return Calls.each(Family.KKW, new Density(log), x, par);
  }

  /** Returns the KKw tail probability at each q. */
  public static double[] pkkw(double[] q, double[] par, boolean lower, boolean log) {
    return Calls.each(Family.KKW, new Tail(lower, log), q, par);
  }

  /** Returns the KKw quantile of each tail probability p. */
  public static double[] qkkw(double[] p, double[] par, boolean lower, boolean log) {
    return Calls.each(Family.KKW, new Quantile(lower, log), p, par);
  }

  /** Returns n KKw draws. */
  public static double[] rkkw(int n, double[] par, RandomGenerator random) {
    return Calls.draw(Family.KKW, n, par, random);
  }

  /** Returns the EKw negative log-likelihood. */
  public static double llekw(double[] par, double[] data) {
    return Calls.likelihood(Family.EKW, Order.VALUE, par, data)[0];
  }

  /** Returns the gradient of {@link #llekw}. */
  public static double[] grekw(double[] par, double[] data) {
    return Calls.likelihood(Family.EKW, Order.GRADIENT, par, data);
  }

  /** Returns the Hessian of {@link #llekw}, flattened. */
  public static double[] hsekw(double[] par, double[] data) {
    return Calls.likelihood(Family.EKW, Order.HESSIAN, par, data);
  }

  /** Returns the EKw density at each x. */
  public static double[] dekw(double[] x, double[] par, boolean log) {
    return Calls.each(Family.EKW, new Density(log), x, par);
  }

  /** Returns the EKw tail probability at each q. */
  public static double[] pekw(double[] q, double[] par, boolean lower, boolean log) {
    return Calls.each(Family.EKW, new Tail(lower, log), q, par);
  }

  /** Returns the EKw quantile of each tail probability p. */
  public static double[] qekw(double[] p, double[] par, boolean lower, boolean log) {
    return Calls.each(Family.EKW, new Quantile(lower, log), p, par);
  }

  /** Returns n EKw draws. */
  public static double[] rekw(int n, double[] par, RandomGenerator random) {
    return Calls.draw(Family.EKW, n, par, random);
  }

  /** Returns the McDonald negative log-likelihood. */
  public static double llmc(double[] par, double[] data) {
    return Calls.likelihood(Family.MC, Order.VALUE, par, data)[0];
  }

  /** Returns the gradient of {@link #llmc}. */
  public static double[] grmc(double[] par, double[] data) {
    return Calls.likelihood(Family.MC, Order.GRADIENT, par, data);
  }

  /** Returns the Hessian of {@link #llmc}, flattened. */
  public static double[] hsmc(double[] par, double[] data) {
    return Calls.likelihood(Family.MC, Order.HESSIAN, par, data);
  }

  /** Returns the McDonald density at each x. */
  public static double[] dmc(double[] x, double[] par, boolean log) {
    return Calls.each(Family.MC, new Density(log), x, par);
  }

  /** Returns the McDonald tail probability at each q. */
  public static double[] pmc(double[] q, double[] par, boolean lower, boolean log) {
    return Calls.each(Family.MC, new Tail(lower, log), q, par);
  }

  /** Returns the McDonald quantile of each tail probability p. */
  public static double[] qmc(double[] p, double[] par, boolean lower, boolean log) {
    return Calls.each(Family.MC, new Quantile(lower, log), p, par);
  }

  /** Returns n McDonald draws. */
  public static double[] rmc(int n, double[] par, RandomGenerator random) {
    return Calls.draw(Family.MC, n, par, random);
  }

  /** Returns the Kumaraswamy negative log-likelihood. */
  public static double llkw(double[] par, double[] data) {
    return Calls.likelihood(Family.KW, Order.VALUE, par, data)[0];
  }

  /** Returns the gradient of {@link #llkw}. */
  public static double[] grkw(double[] par, double[] data) {
    return Calls.likelihood(Family.KW, Order.GRADIENT, par, data);
  }

  /** Returns the Hessian of {@link #llkw}, flattened. */
  public static double[] hskw(double[] par, double[] data) {
    return Calls.likelihood(Family.KW, Order.HESSIAN, par, data);
  }

  /** Returns the Kumaraswamy density at each x. */
  public static double[] dkw(double[] x, double[] par, boolean log) {
    return Calls.each(Family.KW, new Density(log), x, par);
  }

  /** Returns the Kumaraswamy tail probability at each q. */
  public static double[] pkw(double[] q, double[] par, boolean lower, boolean log) {
    return Calls.each(Family.KW, new Tail(lower, log), q, par);
  }

  /** Returns the Kumaraswamy quantile of each tail probability p. */
  public static double[] qkw(double[] p, double[] par, boolean lower, boolean log) {
    return Calls.each(Family.KW, new Quantile(lower, log), p, par);
  }

  /** Returns n Kumaraswamy draws. */
  public static double[] rkw(int n, double[] par, RandomGenerator random) {
    return Calls.draw(Family.KW, n, par, random);
  }

  /** Returns the Beta negative log-likelihood. */
  public static double llbeta(double[] par, double[] data) {
    return Calls.likelihood(Family.BETA_, Order.VALUE, par, data)[0];
  }

  /** Returns the gradient of {@link #llbeta}. */
  public static double[] grbeta(double[] par, double[] data) {
    return Calls.likelihood(Family.BETA_, Order.GRADIENT, par, data);
  }

  /** Returns the Hessian of {@link #llbeta}, flattened. */
  public static double[] hsbeta(double[] par, double[] data) {
    return Calls.likelihood(Family.BETA_, Order.HESSIAN, par, data);
  }

  /** Returns the Beta density at each x. */
  public static double[] dbeta_(double[] x, double[] par, boolean log) {
    return Calls.each(Family.BETA_, new Density(log), x, par);
  }

  /** Returns the Beta tail probability at each q. */
  public static double[] pbeta_(double[] q, double[] par, boolean lower, boolean log) {
    return Calls.each(Family.BETA_, new Tail(lower, log), q, par);
  }

  /** Returns the Beta quantile of each tail probability p. */
  public static double[] qbeta_(double[] p, double[] par, boolean lower, boolean log) {
    return Calls.each(Family.BETA_, new Quantile(lower, log), p, par);
  }

  /** Returns n Beta draws. */
  public static double[] rbeta_(int n, double[] par, RandomGenerator random) {
    return Calls.draw(Family.BETA_, n, par, random);
  }
}
