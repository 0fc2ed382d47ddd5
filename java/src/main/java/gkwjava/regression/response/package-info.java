/**
 * Internal: the likelihood of each kind of response: exact, an interval, or a mass at an end.
 *
 * <p>A row's log units and its response enter. Its log-likelihood leaves, less its share of the
 * penalty, and so does the sum over rows with its gradient and Hessian.
 */
package gkwjava.regression.response;
