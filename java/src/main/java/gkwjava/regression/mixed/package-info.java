/**
 * Internal: coefficients that are integrated out by Laplace's method. These are the random effects
 * and, under restricted maximum likelihood (REML), the first part's coefficients too.
 *
 * <p>Rows and their groupings enter, with a value for each remaining coordinate. What leaves is
 * minus the log of the integral with its gradient, and the modes of what was integrated out.
 *
 * <p>A level's effects are b = &Lambda; u, where u is standard normal and &Lambda; is a Cholesky
 * factor of their covariance, so that a variance of 0 is an ordinary point. The free entries of all
 * such factors are called theta. Z is the design of b, and A = Z &Lambda; that of u; neither is
 * ever a matrix. W holds each row's weighted curvature in its first linear predictor, so that the
 * Hessian in u is H = A'WA + I.
 */
package gkwjava.regression.mixed;
