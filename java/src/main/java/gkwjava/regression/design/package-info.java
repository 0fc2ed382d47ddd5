/**
 * Internal: each part's columns, and its linear predictor.
 *
 * <p>Rows enter, and are scanned once. What leaves is an orthonormal basis for each part, its
 * aliased columns, and the linear predictors of a block of rows at any coordinates.
 */
package gkwjava.regression.design;
