/**
 * Internal: finding a regression's estimate, and judging it.
 *
 * <p>A model and its rows enter. Coefficients leave, with their covariance and a status.
 */
package gkwjava.regression.search;
