/**
 * Internal: what a fit says of new rows.
 *
 * <p>A model, its coefficients and the rows' covariates enter. Each row's distribution leaves.
 */
package gkwjava.regression.predict;
