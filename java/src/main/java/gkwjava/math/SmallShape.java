package gkwjava.math;

/**
 * log I(y; a, b) for small a, where it is close to 0 and must keep its relative precision.
 *
 * <p>I = y^a (1 + a S) / (a B(a, b)), where S sums (1 - b)_n y^n / (n! (a + n)) from n = 1 (DLMF
 * 8.17.7). The logarithm of each factor is of the order of a, and is computed as such.
 */
final class SmallShape {
  /** From here on, the terms of {@link #STIRLING} give full precision. */
  private static final double SERIES_FROM = 12;

  /** The coefficients of 1 / x, 1 / x^3, ... in log Gamma(x) (DLMF 5.11.1). */
  private static final double[] STIRLING = {
    1.0 / 12, -1.0 / 360, 1.0 / 1260, -1.0 / 1680, 1.0 / 1188, -691.0 / 360360, 1.0 / 156
  };

  private final double a;
  private final double b;

  /** log(a B(a, b)). */
  private final double logScale;

  SmallShape(double a, double b) {
    this.a = a;
    this.b = b;
    logScale = logGammaRise(1, a) - logGammaRise(b, a);
  }

  /** Returns log I for y up to (a + 1) / (a + b + 2), where the terms of S soon halve. */
  double logLower(double y, double logY) {
    double sum = 0;
    double term = 1;
    for (int n = 1; Math.abs(term) > 0x1p-56 * Math.abs(sum); n++) {
      term *= (n - b) * y / n;
      sum += term / (a + n);
    }
    return a * logY - logScale + Math.log1p(a * sum);
  }

  /** Returns log Gamma(from + a) - log Gamma(from), differenced term by term. */
  private static double logGammaRise(double from, double a) {
    double x = from;
    double excess = 0; // The product of 1 + a / x, less 1.
    for (; x < SERIES_FROM; x++) {
      excess += a / x * (1 + excess);
    }
    double ratio = a / x;
    double logOverRatio = ratio < 0x1p-53 ? 1 : Math.log1p(ratio) / ratio;
    double rise = a * (Math.log(x + a) + ((1 - 0.5 / x) * logOverRatio - 1));
    double u = 1 / x;
    double v = 1 / (x + a);
    double gap = ratio * v; // u - v
    double difference = gap; // u^k - v^k
    double vPower = v; // v^k
    for (double coefficient : STIRLING) {
      rise -= coefficient * difference;
      difference = u * u * difference + vPower * gap * (u + v);
      vPower *= v * v;
    }
    return rise - Math.log1p(excess);
  }
}
