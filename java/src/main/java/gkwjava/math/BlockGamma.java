package gkwjava.math;

import java.util.Arrays;

/**
 * The parts of log-gamma, digamma and trigamma that need no logarithm, over a block.
 *
 * <p>The recurrence moves x to X = x + 8, where the asymptotic series hold (DLMF 5.5.2, 5.11.1,
 * 5.11.2, 5.15.8):
 *
 * <pre>
 * log Gamma(x) = (X - 1/2) log X - X + log(2 pi) / 2 + stirling - log product
 * psi(x)       = log X - digamma
 * psi'(x)      = 1 / X + trigamma
 * </pre>
 */
final class BlockGamma {
  /** From here eight terms of each series reach the last bit. */
  static final int SHIFT = 8;

  /** The factors x + j and x + 7 - j multiply to x (x + 7) plus one of these. */
  private static final double[] PAIRS = {0, 6, 10, 12};

  // Coefficients of the powers of 1 / X^2: the Bernoulli numbers B(2k), those over 2k, and those
  // over 2k (2k - 1).
  private static final double[] TRIGAMMA = {
    1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6, -3617.0 / 510
  };
  private static final double[] DIGAMMA = new double[TRIGAMMA.length];
  private static final double[] STIRLING = new double[TRIGAMMA.length];

  static {
    for (int k = 0; k < TRIGAMMA.length; k++) {
      DIGAMMA[k] = TRIGAMMA[k] / (2 * k + 2);
      STIRLING[k] = DIGAMMA[k] / (2 * k + 1);
    }
  }

  final double[] shifted = Blocks.create();
  final double[] inverse = Blocks.create();
  final double[] product = Blocks.create();
  final double[] stirling = Blocks.create();
  final double[] digamma = Blocks.create();
  final double[] trigamma = Blocks.create();

  private final double[] work = Blocks.create();
  private final double[] series = Blocks.create();

  /** Fills the arrays, for x whose eighth power is far from overflow. */
  void apply(double[] x, int n) {
    recur(x, n);
    Blocks.shift(x, SHIFT, shifted, n);
    Blocks.reciprocal(shifted, inverse, n);
    Blocks.multiply(inverse, inverse, work, n);
    polynomial(STIRLING, n);
    Blocks.multiply(series, inverse, stirling, n);
    polynomial(DIGAMMA, n);
    addSeries(series, inverse, inverse, digamma, n);
    polynomial(TRIGAMMA, n);
    addSeries(series, inverse, work, trigamma, n);
  }

  /** Sets the product of x + j, and the sums of 1 / (x + j) and of its square. */
  private void recur(double[] x, int n) {
    Blocks.shiftMultiply(x, SHIFT - 1, x, work, n);
    Arrays.fill(product, 0, n, 1);
    Arrays.fill(digamma, 0, n, 0);
    Arrays.fill(trigamma, 0, n, 0);
    for (double pair : PAIRS) {
      Blocks.shiftMultiply(work, pair, product, product, n);
      addReciprocals(work, pair, digamma, trigamma, n);
    }
    unpair(x, digamma, trigamma, n);
  }

  private void polynomial(double[] c, int n) {
    Arrays.fill(series, 0, n, 0);
    for (int k = c.length; k > 0; k -= 4) {
      horner(work, c[k - 1], c[k - 2], c[k - 3], c[k - 4], series, n);
    }
  }

  private static void horner(
      double[] w, double c3, double c2, double c1, double c0, double[] sum, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] = c0 + w[i] * (c1 + w[i] * (c2 + w[i] * (c3 + w[i] * sum[i])));
    }
  }

  private static void addReciprocals(
      double[] q, double pair, double[] sum, double[] squares, int n) {
    for (int i = 0; i < n; i++) {
      double r = 1 / (q[i] + pair);
      sum[i] += r;
      squares[i] += r * r;
    }
  }

  // For two factors with sum s and product p, the reciprocals sum to s / p.
  private static void unpair(double[] x, double[] sum, double[] squares, int n) {
    for (int i = 0; i < n; i++) {
      double s = 2 * x[i] + (SHIFT - 1);
      squares[i] = s * s * squares[i] - 2 * sum[i];
      sum[i] *= s;
    }
  }

  private static void addSeries(
      double[] series, double[] inverse, double[] power, double[] sum, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] += power[i] * (0.5 + inverse[i] * series[i]);
    }
  }
}
