/**
 * Internal: the average of several regressions of one response.
 *
 * <p>Rows enter, with the covariates of a location and perhaps of a spread. Up to twenty fits
 * leave, with their leave-one-out scores and the weights that stacking gives them. {@link
 * gkwjava.regression.average.Average} is the way in.
 */
package gkwjava.regression.average;
