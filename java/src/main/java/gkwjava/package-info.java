/**
 * The Generalized Kumaraswamy family on (0, 1): its distributions, fits and regressions. This
 * package is the public API. Every package below it is internal, and may change in any release.
 *
 * <ul>
 *   <li>A distribution: {@link gkwjava.Gkw} has its density, tails, quantiles, draws and
 *       likelihood, and {@link gkwjava.GkwMoments} its moments.
 *   <li>One sample: a {@link gkwjava.GkwSample} summarises it, and a {@link gkwjava.GkwFit} fits a
 *       family to that.
 *   <li>A regression: a {@link gkwjava.GkwModel} fits {@link gkwjava.GkwRows}, or the {@link
 *       gkwjava.GkwSums} of rows that are elsewhere. The {@link gkwjava.GkwRegression} that results
 *       gives a {@link gkwjava.GkwPrediction} for new rows.
 *   <li>The best prediction: a {@link gkwjava.GkwAverage} fits several regressions to the same
 *       rows, and predicts with their weighted mixture.
 * </ul>
 *
 * <p>Every object is immutable and thread-safe, and every method leaves its arguments alone. A bad
 * argument, null included, throws an {@link java.lang.IllegalArgumentException} that names it.
 *
 * <p>Whatever is {@link java.io.Serializable} travels under Kryo too. A sample, a model or a fit
 * carries a format version, and opens in every later release. One that is damaged, or is from a
 * newer format, makes Java serialisation throw an {@link java.io.IOException}. Kryo runs none of
 * our code as it reads, so there the object's first use throws an {@link
 * java.lang.IllegalStateException}.
 */
package gkwjava;
