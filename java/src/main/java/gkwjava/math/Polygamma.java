package gkwjava.math;

/**
 * The derivatives of log B(a, b), each multiplied by the parameters that it is taken in.
 *
 * <p>These are differences of digammas and trigammas. Subtracting library values would cancel when
 * a is much larger than b, and overflow when a is tiny, so the recurrence and the asymptotic series
 * (DLMF 5.5.2, 5.11.2, 5.15.8) are differenced term by term.
 */
public final class Polygamma {
  private static final double SERIES_FROM = 12;

  /** The Bernoulli numbers B2, B4, ..., B16. */
  private static final double[] BERNOULLI = {
    1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6, -3617.0 / 510
  };

  private Polygamma() {}

  /**
   * Scaled derivatives of log B(a, b) in a.
   *
   * @param first a (psi(a) - psi(a + b))
   * @param second a^2 (psi'(a) - psi'(a + b))
   * @param mixed -a b psi'(a + b)
   */
  public record Derivatives(double first, double second, double mixed) {}

  /** Returns the scaled derivatives of log B(a, b) in a, for positive a and b. */
  public static Derivatives ofLogBeta(double a, double b) {
    double first = 0;
    double second = 0;
    double mixed = 0;
    double x = a;
    for (; x < SERIES_FROM; x++) {
      double near = a / x;
      double far = a / (x + b);
      double share = b / (x + b);
      first += near * share;
      second += near * share * (near + far);
      mixed += far * share;
    }
    double u = 1 / x;
    double v = 1 / (x + b);
    double gap = (a * u) * (b * v); // a (u - v)
    double difference = u * gap + v * gap; // a (u^k - v^k), here for k = 2
    double vPower = v * v; // v^k
    first += a * Math.log1p(b * u) + gap / 2;
    second += a * (gap + difference / 2);
    double trigamma = 1 + v / 2; // psi'(x + b) / v
    for (int k = 0; k < BERNOULLI.length; k++) {
      first += BERNOULLI[k] / (2 * k + 2) * difference;
      trigamma += BERNOULLI[k] * vPower;
      difference = u * difference + vPower * gap;
      second += a * BERNOULLI[k] * difference;
      difference = u * difference + vPower * v * gap;
      vPower *= v * v;
    }
    return new Derivatives(-first, second, -(mixed + a * (b * v) * trigamma));
  }
}
