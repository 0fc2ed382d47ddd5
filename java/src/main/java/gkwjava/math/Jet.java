package gkwjava.math;

/**
 * A function of two shapes with its first and second derivatives, each multiplied by the shapes
 * that it is taken in: {@code ab} is a b d^2 f / da db.
 */
record Jet(double value, double a, double b, double aa, double ab, double bb) {
  static final Jet ZERO = linear(0, 0, 0);

  /** Returns a function that has no second derivatives. */
  static Jet linear(double value, double a, double b) {
    return new Jet(value, a, b, 0, 0, 0);
  }

  Jet plus(Jet y) {
    return new Jet(value + y.value, a + y.a, b + y.b, aa + y.aa, ab + y.ab, bb + y.bb);
  }

  Jet minus(Jet y) {
    return new Jet(value - y.value, a - y.a, b - y.b, aa - y.aa, ab - y.ab, bb - y.bb);
  }

  Jet times(Jet y) {
    return new Jet(
        value * y.value,
        a * y.value + value * y.a,
        b * y.value + value * y.b,
        aa * y.value + 2 * a * y.a + value * y.aa,
        ab * y.value + a * y.b + b * y.a + value * y.ab,
        bb * y.value + 2 * b * y.b + value * y.bb);
  }

  Jet over(Jet y) {
    double inverse = 1 / y.value;
    double q = value * inverse;
    double qa = (a - q * y.a) * inverse;
    double qb = (b - q * y.b) * inverse;
    return new Jet(
        q,
        qa,
        qb,
        (aa - 2 * qa * y.a - q * y.aa) * inverse,
        (ab - qa * y.b - qb * y.a - q * y.ab) * inverse,
        (bb - 2 * qb * y.b - q * y.bb) * inverse);
  }

  /** Returns the derivatives of the logarithm. Its value is not computed, and is NaN. */
  Jet logDerivatives() {
    double la = a / value;
    double lb = b / value;
    return new Jet(
        Double.NaN, la, lb, aa / value - la * la, ab / value - la * lb, bb / value - lb * lb);
  }
}
