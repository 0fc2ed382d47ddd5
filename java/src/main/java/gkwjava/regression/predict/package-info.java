/**
 * Internal: what a fit says of new rows.
 *
 * <p>Fitted models and the rows' covariates enter. Each row's distribution leaves: that at the
 * estimates, or a mixture that allows for their error. So do standard errors and confidence limits.
 * {@link gkwjava.regression.predict.Predictions} is the way in.
 */
package gkwjava.regression.predict;
