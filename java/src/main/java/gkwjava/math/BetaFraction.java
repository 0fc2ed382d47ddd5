package gkwjava.math;

/**
 * The continued fraction of {@link IncompleteBeta}, with its derivatives in the shapes.
 *
 * <p>It is F = a (1 + a z - b y) / (a + 1) + N1 / (D1 + N2 / (D2 + ...)), for y on the near side of
 * the mean. One pass forwards counts the terms. One pass backwards, which needs no rescaling,
 * carries the derivatives.
 */
record BetaFraction(double a, double b, double y, double z) {
  /** Second derivatives converge later than the value, so this is well below rounding. */
  private static final double TOLERANCE = 1e-18;

  /** Several times what is needed at the mean with the largest shapes that come here. */
  private static final int MAX_TERMS = 200_000;

  /** Returns the part before the first numerator. */
  Jet head() {
    return share(0).times(lead(0));
  }

  /** Returns N1 / (D1 + ...). */
  Jet rest() {
    Jet rest = Jet.ZERO;
    for (int m = terms(); m > 0; m--) {
      rest = step(m, rest);
    }
    return rest;
  }

  /** Returns Nm / (Dm + rest). */
  private Jet step(int m, Jet rest) {
    double inverse = 1 / (a + (2 * m - 1));
    double part = a * inverse;
    Jet shared = quotient(m * ((b - m) * y), 0, m * (b * y), inverse, part);
    Jet numerator =
        shared
            .times(quotient(a + (m - 1), a, 0, inverse, part))
            .times(Jet.linear(a * y + (b + (m - 1)) * y, a * y, b * y));
    return numerator.over(share(m).times(lead(m)).plus(shared).plus(rest).plus(constant(m)));
  }

  /** Returns a linear function over a + c, given 1 / (a + c) and a / (a + c). */
  private static Jet quotient(double value, double inA, double inB, double inverse, double part) {
    double q = value * inverse;
    double qa = inA * inverse - q * part;
    double qb = inB * inverse;
    return new Jet(q, qa, qb, -2 * qa * part, -qb * part, 0);
  }

  /** Returns (a + m) / (a + 2 m + 1). */
  private Jet share(int m) {
    double inverse = 1 / (a + (2 * m + 1));
    double part = a * inverse;
    double slope = (m + 1) * inverse * part;
    return new Jet((a + m) * inverse, slope, 0, -2 * slope * part, 0, 0);
  }

  private Jet lead(int m) {
    return Jet.linear((a * z - b * y) + (1 + m * (1 + z)), a * z, -b * y);
  }

  private static Jet constant(int m) {
    return Jet.linear(m, 0, 0);
  }

  /**
   * Counts the terms, by the change that each makes. At a whole b the fraction ends but its
   * derivatives do not, so the change is taken as if b - m were never less than 1 in size.
   */
  private int terms() {
    double change = 1 / head().value();
    double ratio = 0; // of one convergent's denominator to the next's
    for (int m = 1; m < MAX_TERMS; m++) {
      double inverse = 1 / (a + (2 * m - 1));
      double factor = m * ((a + (m - 1)) * inverse) * ((a * y + (b + (m - 1)) * y) * inverse);
      double denominator = m + m * ((b - m) * y * inverse) + share(m).value() * lead(m).value();
      double next = 1 / (denominator + factor * ((b - m) * y * ratio));
      change *= factor * (Math.max(Math.abs(b - m), 1) * y * next) * (m == 1 ? 1 : ratio);
      ratio = next;
      if (!(Math.abs(change) > TOLERANCE)) {
        return m;
      }
    }
    return MAX_TERMS;
  }
}
