/**
 * Internal: regression. Its packages come in the order that the data flows, and each depends only
 * on those before it.
 *
 * <ol>
 *   <li>{@code rows} holds the data, and walks through it in blocks.
 *   <li>{@code design} turns covariates and coordinates into linear predictors.
 *   <li>{@code target} turns linear predictors into a distribution's parameters.
 *   <li>{@code response} turns parameters and a response into a log-likelihood.
 *   <li>{@code search} maximises the sum of those, and diagnoses the result.
 *   <li>{@code average} fits several models to the same rows, and weighs them.
 *   <li>{@code predict} gives the distribution of new rows.
 * </ol>
 *
 * <h2>Our own terms</h2>
 *
 * <dl>
 *   <dt>part
 *   <dd>One linear predictor of a model, with its own design and offset.
 *   <dt>target
 *   <dd>What the parts stand for: a quantile, the mean, or the parameters themselves.
 *   <dt>coordinates
 *   <dd>Coefficients of an orthonormal basis of each design. The search moves these.
 *   <dt>log unit
 *   <dd>The logarithm of a parameter, or of delta + 1.
 *   <dt>extra shape
 *   <dd>A parameter that the family's two-parameter member lacks. These are penalised.
 *   <dt>inside
 *   <dd>The open interval (0, 1), as opposed to its <em>ends</em>, 0 and 1.
 *   <dt>depth
 *   <dd>-log x, which keeps the digits of an x near 0 or near 1.
 *   <dt>jet
 *   <dd>A value at each row of a block, with its first and second derivatives.
 *   <dt>pass
 *   <dd>One reading of all the rows.
 * </dl>
 */
package gkwjava.regression;
