/**
 * Internal: the penalties of smooths, and the choice of their weights. It knows no splines.
 *
 * <p>Columns with penalty matrices S enter. The coefficients b then maximise the objective less
 * half the sum of lambda b'S b, and each lambda maximises Laplace's approximation to the marginal
 * likelihood (Wood, Pya and Safken 2016). What leaves is those lambdas, and a report on each
 * smooth.
 */
package gkwjava.regression.smooth;
