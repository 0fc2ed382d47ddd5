package gkwjava.math;

import java.util.Arrays;

/**
 * Arithmetic on the first {@code n} elements of short arrays.
 *
 * <p>HotSpot vectorises a loop only if its body is small and every array has the same index. So all
 * block code is a sequence of tiny loops, each in a method of its own. None uses {@code Math.fma},
 * which falls back to BigDecimal where the hardware lacks it.
 */
public final class Blocks {
  /** The length of a block: long enough to vectorise, short enough to stay in cache. */
  public static final int SIZE = 512;

  private Blocks() {}

  /** Returns a block of zeros. */
  public static double[] create() {
    return new double[SIZE];
  }

  /** Returns a block of ones. */
  public static double[] ones() {
    double[] ones = create();
    Arrays.fill(ones, 1);
    return ones;
  }

  /** Returns how many pieces of at most {@code size} hold {@code length} elements. */
  public static int pieces(int length, int size) {
    return (int) (((long) length + size - 1) / size);
  }

  /** Sets out = x + y. */
  public static void add(double[] x, double[] y, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = x[i] + y[i];
    }
  }

  /** Sets out = x - y. */
  public static void subtract(double[] x, double[] y, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = x[i] - y[i];
    }
  }

  /** Sets out = x y. */
  public static void multiply(double[] x, double[] y, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = x[i] * y[i];
    }
  }

  /** Sets out = x / y. */
  static void divide(double[] x, double[] y, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = x[i] / y[i];
    }
  }

  /** Sets out = -x. */
  public static void negate(double[] x, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = -x[i];
    }
  }

  /** Sets out = 1 / x. */
  public static void reciprocal(double[] x, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = 1 / x[i];
    }
  }

  /** Sets out = x + shift. */
  public static void shift(double[] x, double shift, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = x[i] + shift;
    }
  }

  /** Sets out = (x + shift) y. */
  public static void shiftMultiply(double[] x, double shift, double[] y, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = (x[i] + shift) * y[i];
    }
  }

  /** Sets out = x y + z. */
  public static void multiplyAdd(double[] x, double[] y, double[] z, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = x[i] * y[i] + z[i];
    }
  }

  /** Sets out = x y - z. */
  public static void multiplySubtract(double[] x, double[] y, double[] z, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = x[i] * y[i] - z[i];
    }
  }

  /** Sets out = z + scale x y. */
  public static void addProduct(
      double[] z, double scale, double[] x, double[] y, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = z[i] + scale * x[i] * y[i];
    }
  }

  /** Sets out = scale x. */
  public static void scale(double scale, double[] x, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = scale * x[i];
    }
  }

  /** Adds scale x to the total. */
  public static void addScaled(double scale, double[] x, double[] total, int n) {
    for (int i = 0; i < n; i++) {
      total[i] += scale * x[i];
    }
  }

  /** Sets out = x, moved into a range. NaN stays. */
  public static void clamp(double[] x, double low, double high, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Math.min(high, Math.max(low, x[i]));
    }
  }

  /** Sets out = |x|. */
  public static void absolute(double[] x, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Math.abs(x[i]);
    }
  }

  /**
   * Subtracts the sums of x times each of the first few columns from successive totals. Taking four
   * columns at a time reads x once for them.
   */
  public static void subtractDots(
      double[] x, double[][] columns, int count, double[] totals, int at, int n) {
    int j = 0;
    for (; j + 4 <= count; j += 4) {
      subtractFourDots(x, columns, j, totals, at + j, n);
    }
    for (; j < count; j++) {
      totals[at + j] -= dot(x, columns[j], n);
    }
  }

  private static void subtractFourDots(
      double[] x, double[][] columns, int j, double[] totals, int at, int n) {
    double[] a = columns[j];
    double[] b = columns[j + 1];
    double[] c = columns[j + 2];
    double[] d = columns[j + 3];
    double sa = 0;
    double sb = 0;
    double sc = 0;
    double sd = 0;
    for (int i = 0; i < n; i++) {
      double value = x[i];
      sa += value * a[i];
      sb += value * b[i];
      sc += value * c[i];
      sd += value * d[i];
    }
    totals[at] -= sa;
    totals[at + 1] -= sb;
    totals[at + 2] -= sc;
    totals[at + 3] -= sd;
  }

  /** Returns whether all elements are equal. */
  public static boolean isUniform(double[] x, int n) {
    return n == 0 || Arrays.equals(x, 0, n - 1, x, 1, n);
  }

  /** Returns the sum of x. */
  public static double sum(double[] x, int n) {
    double s0 = 0;
    double s1 = 0;
    int i = 0;
    for (; i < n - 7; i += 8) {
      s0 += (x[i] + x[i + 1]) + (x[i + 2] + x[i + 3]);
      s1 += (x[i + 4] + x[i + 5]) + (x[i + 6] + x[i + 7]);
    }
    for (; i < n; i++) {
      s0 += x[i];
    }
    return s0 + s1;
  }

  /** Returns the sum of x y. Four partial sums hide the latency of addition. */
  public static double dot(double[] x, double[] y, int n) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i < n - 3; i += 4) {
      s0 += x[i] * y[i];
      s1 += x[i + 1] * y[i + 1];
      s2 += x[i + 2] * y[i + 2];
      s3 += x[i + 3] * y[i + 3];
    }
    for (; i < n; i++) {
      s0 += x[i] * y[i];
    }
    return (s0 + s1) + (s2 + s3);
  }
}
