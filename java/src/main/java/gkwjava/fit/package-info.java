/**
 * Internal: fitting a family to one sample.
 *
 * <p>A summary of the sample enters. A {@link gkwjava.fit.Fit} leaves: the estimates, their
 * covariance, and whether they are an ordinary maximum, on a ridge, or cut off at the data.
 *
 * <ol>
 *   <li>{@code Problem} is the objective: the likelihood, a {@code Penalty}, held values and
 *       limits.
 *   <li>{@code SampleSearch} runs the optimiser of {@code gkwjava.optimise} from many {@code
 *       Starts}.
 *   <li>{@code Diagnosis} tells a maximum from a ridge, and {@code Ends} checks for a cut-off.
 *   <li>{@code Fitter} joins those, and raises the {@code PenaltyStrength} if the fit collapses.
 * </ol>
 *
 * <p>{@code ParameterProfile}, {@code Surface} and {@code Scores} describe a finished fit. {@code
 * ModerateStart} serves other optimisers, and {@code RivalShapes} serves regression.
 *
 * <p>A <em>ridge</em> is a curve along which the likelihood is flat, or rises for ever. The
 * optimiser minimises minus the log-likelihood, so to it a ridge is a <em>valley</em>.
 */
package gkwjava.fit;
