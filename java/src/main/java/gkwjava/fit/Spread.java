package gkwjava.fit;

import gkwjava.likelihood.Summary;
import gkwjava.model.InvalidDataException;
import java.util.Arrays;

/**
 * Where a sample lies, as values of t0 = -log x.
 *
 * @param least the t0 of the largest observation, or just below it
 * @param low one standard deviation of log t0 below the middle
 * @param middle the geometric mean of t0
 * @param high one standard deviation above it
 */
record Spread(double least, double low, double middle, double high) {
  /** The share of a normal distribution that lies one standard deviation or more below its mean. */
  static final double TAIL = 0.1587;

  /** Returns the spread of a sample with at least two distinct values. */
  static Spread of(Summary sample) {
    double[] t = sample.positions();
    double[] w = sample.weights();
    if (t.length < 2) {
      throw new InvalidDataException(
          "the data is constant or empty: a fit needs at least two distinct values");
    }
    double mean = 0;
    for (int i = 0; i < t.length; i++) {
      mean += w[i] / sample.weight() * Math.log(t[i]);
    }
    double variance = 0;
    for (int i = 0; i < t.length; i++) {
      variance += w[i] / sample.weight() * Math.pow(Math.log(t[i]) - mean, 2);
    }
    double deviation = Math.sqrt(Math.max(variance, 1e-24));
    return new Spread(
        Arrays.stream(t).min().orElseThrow(),
        Math.exp(mean - deviation),
        Math.exp(mean),
        Math.exp(mean + deviation));
  }
}
