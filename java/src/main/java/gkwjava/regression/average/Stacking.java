package gkwjava.regression.average;

import gkwjava.math.Blocks;
import gkwjava.math.Workers;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The weights w of an average that maximise the sum over rows of log(sum_k w_k d_k), for the
 * members' leave-one-out densities d, plus {@link #PRIOR_ROWS} times the sum of log w. See Yao,
 * Vehtari, Simpson and Gelman (2018), Bayesian Analysis 13, 917-1007.
 *
 * <p>Less (n + 2 K) sum(w), for n rows and K members, that objective has the same maximum with no
 * constraint on the sum. It is concave, and Newton's method finds it in a dozen steps where EM
 * takes thousands.
 */
final class Stacking {
  /** Each member counts as the best for so many more rows, which keeps a small sample's even. */
  private static final double PRIOR_ROWS = 2;

  /** The search ends once no weight would change by this share of itself. */
  private static final double SETTLED = 1e-9;

  private static final int MOST_STEPS = 200;

  /** No step takes more than this share from a weight, so all stay positive. */
  private static final double MOST_LOSS = 0.8;

  private final double[][] densities;
  private final double[] rowWeights;

  /** Each row's greatest log density, by which its densities are scaled. */
  private final double[] top;

  /** The weight of each member. They sum to 1. */
  final double[] weights;

  /** Takes each member's log density at each row, and overwrites them. */
  Stacking(double[][] logDensities, double[] rowWeights) {
    this.rowWeights = rowWeights;
    densities = logDensities;
    top = new double[rowWeights.length];
    for (int i = 0; i < top.length; i++) {
      top[i] = Double.NEGATIVE_INFINITY;
      for (double[] member : densities) {
        top[i] = Math.max(top[i], member[i]);
      }
      for (double[] member : densities) {
        member[i] = member[i] == top[i] ? 1 : Math.exp(member[i] - top[i]);
      }
    }
    weights = new double[densities.length];
    Arrays.fill(weights, 1.0 / weights.length);
    for (int step = 0; step < MOST_STEPS && improve() > SETTLED; step++) {
      Workers.checkCancelled();
    }
  }

  /** Takes one step in the weights' relative changes, and returns the largest of those. */
  private double improve() {
    int count = weights.length;
    double[] shares = new double[count];
    DMatrixRMaj curvature = new DMatrixRMaj(count, count);
    for (int from = 0; from < top.length; from += Blocks.SIZE) {
      addBlock(from, Math.min(Blocks.SIZE, top.length - from), shares, curvature);
    }
    double total = Blocks.sum(shares, count) + PRIOR_ROWS * count;
    DMatrixRMaj slope = new DMatrixRMaj(count, 1);
    for (int k = 0; k < count; k++) {
      slope.set(k, shares[k] + PRIOR_ROWS - total * weights[k]);
      curvature.add(k, k, PRIOR_ROWS);
    }
    DMatrixRMaj step = new DMatrixRMaj(count, 1);
    if (!CommonOps_DDRM.solve(curvature, slope, step)) {
      return 0;
    }
    double largest = CommonOps_DDRM.elementMaxAbs(step);
    double length = Math.min(1, MOST_LOSS / largest);
    Arrays.setAll(weights, k -> weights[k] * (1 + length * step.get(k)));
    Blocks.scale(1 / Blocks.sum(weights, count), weights, weights, count);
    return largest;
  }

  /** Adds each member's share of some rows' densities, and the products of those shares. */
  private void addBlock(int from, int n, double[] shares, DMatrixRMaj curvature) {
    double[][] share = new double[weights.length][];
    double[] mixed = new double[n];
    for (int k = 0; k < weights.length; k++) {
      share[k] = Arrays.copyOfRange(densities[k], from, from + n);
      Blocks.scale(weights[k], share[k], share[k], n);
      Blocks.add(mixed, share[k], mixed, n);
    }
    Blocks.reciprocal(mixed, mixed, n);
    double[] counts = Arrays.copyOfRange(rowWeights, from, from + n);
    double[] counted = new double[n];
    for (int k = 0; k < weights.length; k++) {
      Blocks.multiply(share[k], mixed, share[k], n);
      Blocks.multiply(share[k], counts, counted, n);
      shares[k] += Blocks.sum(counted, n);
      for (int j = 0; j <= k; j++) {
        curvature.add(k, j, Blocks.dot(counted, share[j], n));
        curvature.set(j, k, curvature.get(k, j));
      }
    }
  }

  /** Returns the average's own leave-one-out log density at each row. */
  double[] logDensities() {
    double[] mixed = new double[top.length];
    for (int k = 0; k < weights.length; k++) {
      Blocks.addScaled(weights[k], densities[k], mixed, mixed.length);
    }
    Arrays.setAll(mixed, i -> top[i] + Math.log(mixed[i]));
    return mixed;
  }
}
