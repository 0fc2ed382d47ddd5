/**
 * Internal: what the linear predictors mean.
 *
 * <p>A row's linear predictors enter. Its distribution's five log units leave, with their
 * derivatives. The links are here too.
 */
package gkwjava.regression.target;
