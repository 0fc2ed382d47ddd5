package gkwjava.regression.average;

import gkwjava.math.Blocks;
import gkwjava.math.Workers;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The weights w of an average that maximise the sum over rows of log(sum_k w_k d_k), for the
 * members' leave-one-out densities d, plus the sum of a_k log w_k, for a {@link #prior} a. See Yao,
 * Vehtari, Simpson and Gelman (2018), Bayesian Analysis 13, 917-1007.
 *
 * <p>Less (n + sum(a)) sum(w), for n rows, that objective has the same maximum with no constraint
 * on the sum. It is concave, and Newton's method finds it in tens of steps where EM takes
 * thousands.
 */
final class Stacking {
  /** The members share so many imagined rows, which keep a small sample's weights even. */
  private static final double PRIOR_ROWS = 20;

  /** A member's share of those falls as a normal curve, of this width in standard errors. */
  private static final double PRIOR_WIDTH = 2;

  /** Even one that the data rule out keeps this much of a row, so that no weight is 0. */
  private static final double LEAST_PRIOR = 0.001;

  /** The search ends once no weight would change by this share of itself. */
  private static final double SETTLED = 1e-9;

  private static final int MOST_STEPS = 200;

  /** No step takes more than this share from a weight, so all stay positive. */
  private static final double MOST_LOSS = 0.95;

  private final double[][] densities;
  private final double[] rowWeights;
  private final double[] priors;

  /** Each row's greatest log density, by which its densities are scaled. */
  private final double[] top;

  /** The weight of each member. They sum to 1. */
  final double[] weights;

  /** Takes each member's log density at each row, which it overwrites, and its gap to the best. */
  Stacking(double[][] logDensities, double[] rowWeights, List<Average.Score> gaps) {
    priors = gaps.stream().mapToDouble(gap -> prior(gap, gaps.size())).toArray();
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

  /** Returns for how many imagined rows a member is the best. */
  private static double prior(Average.Score gap, int members) {
    // With too little weight for a standard error, the data rule nothing out.
    double z = gap.error() > 0 ? gap.value() / (PRIOR_WIDTH * gap.error()) : 0;
    double share = Double.isFinite(gap.value()) ? Math.exp(-z * z / 2) : 0;
    return PRIOR_ROWS / members * share + LEAST_PRIOR;
  }

  /** Takes one step in the weights' relative changes, and returns the largest of those. */
  private double improve() {
    int count = weights.length;
    double[] shares = new double[count];
    DMatrixRMaj curvature = new DMatrixRMaj(count, count);
    for (int from = 0; from < top.length; from += Blocks.SIZE) {
      addBlock(from, Math.min(Blocks.SIZE, top.length - from), shares, curvature);
    }
    double total = Blocks.sum(shares, count) + Blocks.sum(priors, count);
    DMatrixRMaj slope = new DMatrixRMaj(count, 1);
    for (int k = 0; k < count; k++) {
      double excess = total * weights[k] - shares[k];
      slope.set(k, priors[k] - excess);
      // The two agree at the maximum. Before it, the excess stops a falling weight short of 0.
      curvature.add(k, k, Math.max(priors[k], excess));
    }
    DMatrixRMaj step = new DMatrixRMaj(count, 1);
    if (!CommonOps_DDRM.solve(curvature, slope, step)) {
      return 0;
    }
    double largest = CommonOps_DDRM.elementMaxAbs(step);
    double length = Math.min(1, MOST_LOSS / Math.max(0, -CommonOps_DDRM.elementMin(step)));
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
