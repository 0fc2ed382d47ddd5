package gkwjava.math;

import org.apache.commons.numbers.gamma.LogBeta;

/**
 * log B(a, b) and its derivatives over a block, scaled as in {@link Polygamma.Derivatives}.
 *
 * <p>With A, B and S for a, b and a + b after the shift of {@link BlockGamma}, three logarithms
 * serve all nine gamma functions: those of A / S, of B / S, and of everything else multiplied
 * together. An instance holds scratch space and belongs to one thread.
 */
public final class BlockLogBeta {
  /** Derivatives in one shape are as small as the other, and carry an error near 1e-15. */
  private static final double SMALLEST = 1e-4;

  /** The sixteenth power of a shape must not overflow. */
  private static final double LARGEST = 1e15;

  /** What Stirling's formula leaves in B(a, b) beside the powers. */
  private static final double CONSTANT = Math.sqrt(2 * Math.PI) * Math.exp(-BlockGamma.SHIFT);

  /** log B(a, b). */
  public final double[] value = Blocks.create();

  /** a (psi(a) - psi(a + b)). */
  public final double[] firstA = Blocks.create();

  /** b (psi(b) - psi(a + b)). */
  public final double[] firstB = Blocks.create();

  /** a^2 (psi'(a) - psi'(a + b)). */
  public final double[] secondA = Blocks.create();

  /** b^2 (psi'(b) - psi'(a + b)). */
  public final double[] secondB = Blocks.create();

  /** -a b psi'(a + b). */
  public final double[] mixed = Blocks.create();

  private final BlockGamma ofSum = new BlockGamma();
  private final BlockGamma ofShape = new BlockGamma();
  private final BlockLog log = new BlockLog();
  private final double[] factors = Blocks.create();
  private final double[] ratio = Blocks.create();
  private final double[] gap = Blocks.create();
  private final double[] work = Blocks.create();

  /** Fills the first n elements of each result. Shapes not positive and finite give NaN. */
  public void apply(double[] a, double[] b, int n) {
    Blocks.add(a, b, work, n);
    ofSum.apply(work, n);
    startFactors(ofSum.shifted, ofSum.product, factors, n);
    Blocks.negate(ofSum.stirling, value, n);
    mixed(a, b, ofSum.inverse, ofSum.trigamma, mixed, n);
    addShape(a, b, firstA, secondA, n);
    addShape(b, a, firstB, secondB, n);
    log.negativeLog(factors, work, n);
    Blocks.subtract(value, work, value, n);
    for (int i = 0; i < n; i++) {
      if (!(isOrdinary(a[i]) && isOrdinary(b[i]))) {
        setAlone(i, a[i], b[i]);
      }
    }
  }

  /** Sets the derivatives in x, and adds the terms of log Gamma(x) to the value. */
  private void addShape(double[] x, double[] other, double[] first, double[] second, int n) {
    ofShape.apply(x, n);
    Blocks.multiply(ofShape.shifted, ofSum.inverse, ratio, n);
    Blocks.multiply(other, ofSum.inverse, gap, n);
    log.negativeLogOfComplement(ratio, gap, work, n);
    addPower(ofShape.shifted, work, ofShape.stirling, value, n);
    Blocks.divide(factors, ofShape.product, factors, n);
    first(x, work, ofShape.digamma, ofSum.digamma, first, n);
    Blocks.subtract(ofShape.trigamma, ofSum.trigamma, work, n);
    second(x, gap, ofShape.inverse, work, second, n);
  }

  private static boolean isOrdinary(double shape) {
    return shape >= SMALLEST && shape <= LARGEST;
  }

  private void setAlone(int i, double a, double b) {
    if (!(Math.min(a, b) > 0 && Math.max(a, b) < Double.POSITIVE_INFINITY)) {
      value[i] = firstA[i] = firstB[i] = secondA[i] = secondB[i] = mixed[i] = Double.NaN;
      return;
    }
    Polygamma.Derivatives inA = Polygamma.ofLogBeta(a, b);
    Polygamma.Derivatives inB = Polygamma.ofLogBeta(b, a);
    value[i] = LogBeta.value(a, b);
    firstA[i] = inA.first();
    firstB[i] = inB.first();
    secondA[i] = inA.second();
    secondB[i] = inB.second();
    mixed[i] = inA.mixed();
  }

  // Taking the powers of A and B as powers of A / S and B / S leaves S^(8 - 1/2).
  private static void startFactors(double[] s, double[] product, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      double cube = s[i] * s[i] * s[i];
      out[i] = CONSTANT * product[i] * (cube * cube) * (s[i] * Math.sqrt(s[i]));
    }
  }

  private static void addPower(
      double[] shifted, double[] negativeLog, double[] stirling, double[] sum, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] += stirling[i] - (shifted[i] - 0.5) * negativeLog[i];
    }
  }

  private static void first(
      double[] x, double[] negativeLog, double[] own, double[] ofSum, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = x[i] * ((ofSum[i] - own[i]) - negativeLog[i]);
    }
  }

  private static void second(
      double[] x, double[] gap, double[] inverse, double[] rest, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = x[i] * x[i] * (gap[i] * inverse[i] + rest[i]);
    }
  }

  private static void mixed(
      double[] a, double[] b, double[] inverse, double[] trigamma, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = -(a[i] * b[i]) * (inverse[i] + trigamma[i]);
    }
  }
}
