package gkwjava.regression.mixed;

/**
 * Cholesky factors of matrices that lie inside a longer array, by rows. A library's objects would
 * cost more than the arithmetic, with 100,000 matrices of one or two rows. Only lower triangles are
 * read.
 */
final class PackedCholesky {
  private PackedCholesky() {}

  /**
   * Overwrites the n by n matrix at a position with its factor, and returns its log determinant.
   * That is not finite unless the matrix is positive definite.
   */
  static double factor(double[] a, int at, int n) {
    return factor(a, at, n, (pivot, i) -> pivot);
  }

  /** What to use in place of the pivot of a row. */
  interface Pivots {
    double replace(double pivot, int row);
  }

  /** Does the same with other pivots, which is to factor the matrix with another diagonal. */
  static double factor(double[] a, int at, int n, Pivots pivots) {
    double logDeterminant = 0;
    for (int i = 0; i < n; i++) {
      int row = at + i * n;
      forward(a, at, n, i, a, row);
      double pivot = pivots.replace(a[row + i] - dot(a, row, a, row, i), i);
      logDeterminant += Math.log(pivot);
      a[row + i] = Math.sqrt(pivot);
    }
    return logDeterminant;
  }

  /** Overwrites n values of x with their product with the inverse of the factored matrix. */
  static void solve(double[] factor, int at, int n, double[] x, int from) {
    solve(factor, at, n, n, x, from);
  }

  /** Writes the whole inverse of the factored matrix at the same position of another array. */
  static void invert(double[] factor, int at, int n, double[] inverse) {
    for (int j = 0; j < n; j++) { // From the diagonal on, a row needs the factor's last rows only.
      int diagonal = at + j * n + j;
      for (int i = 0; i < n - j; i++) {
        inverse[diagonal + i] = i == 0 ? 1 : 0;
      }
      solve(factor, diagonal, n, n - j, inverse, diagonal);
      for (int i = 1; i < n - j; i++) {
        inverse[diagonal + i * n] = inverse[diagonal + i];
      }
    }
  }

  private static void solve(double[] factor, int at, int stride, int n, double[] x, int from) {
    forward(factor, at, stride, n, x, from);
    for (int i = n - 1; i >= 0; i--) {
      int row = at + i * stride;
      double value = x[from + i] / factor[row + i];
      x[from + i] = value;
      for (int j = 0; j < i; j++) {
        x[from + j] -= value * factor[row + j];
      }
    }
  }

  private static void forward(double[] factor, int at, int stride, int n, double[] x, int from) {
    for (int i = 0; i < n; i++) {
      int row = at + i * stride;
      x[from + i] = (x[from + i] - dot(factor, row, x, from, i)) / factor[row + i];
    }
  }

  /** Returns the sum of n products, from a position in each array. */
  static double dot(double[] x, int atX, double[] y, int atY, int n) {
    double even = 0;
    double odd = 0;
    int i = 0;
    for (; i < n - 1; i += 2) {
      even += x[atX + i] * y[atY + i];
      odd += x[atX + i + 1] * y[atY + i + 1];
    }
    return even + odd + (i < n ? x[atX + i] * y[atY + i] : 0);
  }
}
