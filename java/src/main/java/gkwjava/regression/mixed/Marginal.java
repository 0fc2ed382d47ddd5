package gkwjava.regression.mixed;

import gkwjava.math.Blocks;

/**
 * An {@link Approximation} at one point. Its coordinates are those of every part, then theta. Under
 * REML the first part's are at their mode, and have no derivatives.
 */
public final class Marginal {
  public final double[] coordinates;

  /** Minus the log of the integral, but for a constant under REML. */
  public final double value;

  /** The summed sizes of the value's terms. */
  public final double size;

  public final double[] gradient;

  /** A Hessian that is good enough to search with; empty unless it was asked for. */
  public final double[][] roughHessian;

  /** Whether the value rests on a raised pivot: see {@link BlockedCholesky#LEAST_PIVOT}. */
  public final boolean nearlySingular;

  /** The mode of what is integrated out, or see {@link AdaptiveQuadrature}. */
  final double[] mode;

  /** Under REML, the derivative of the first part's mode in each coordinate. */
  final double[][] borderSlopes;

  /** Under REML, the Hessian in the first part's coordinates, by rows. */
  final double[] borderHessian;

  Marginal(
      double[] coordinates,
      double value,
      double size,
      double[] gradient,
      double[] mode,
      SearchHessian second,
      boolean nearlySingular) {
    this.nearlySingular = nearlySingular;
    this.coordinates = coordinates;
    this.value = value;
    this.size = size;
    this.gradient = gradient;
    this.mode = mode;
    roughHessian = second.hessian();
    borderSlopes = second.borderSlopes();
    borderHessian = second.border();
  }

  /**
   * Returns a Hessian in all coordinates whose inverse is their covariance, given that of the
   * value. Under REML the first part's coordinates vary about a mode that moves with the others.
   */
  public double[][] information(double[][] hessian) {
    int p = (int) Math.sqrt(borderHessian.length);
    int d = coordinates.length;
    double[][] gap = new double[d][p]; // How each coordinate moves the first part off its mode.
    for (int a = 0; a < d; a++) {
      for (int j = 0; j < p; j++) {
        gap[a][j] = a < p ? (a == j ? 1 : 0) : -borderSlopes[a][j];
      }
    }
    double[][] information = new double[d][d];
    double[] bent = new double[p];
    for (int a = 0; a < d; a++) {
      for (int j = 0; j < p; j++) {
        bent[j] = PackedCholesky.dot(borderHessian, j * p, gap[a], 0, p);
      }
      for (int b = 0; b < d; b++) {
        information[a][b] = hessian[a][b] + Blocks.dot(bent, gap[b], p);
      }
    }
    return information;
  }
}
