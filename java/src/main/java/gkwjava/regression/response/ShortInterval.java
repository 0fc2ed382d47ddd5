package gkwjava.regression.response;

import gkwjava.math.BlockJet;
import gkwjava.math.BlockLogBeta;
import gkwjava.math.Blocks;
import gkwjava.math.Jets;
import gkwjava.model.Parameters;
import gkwjava.regression.target.Tails;
import java.util.Arrays;

/**
 * The log probability of an interval that is short beside its distribution's spread, as a rounded
 * value usually is. It needs no incomplete beta function, and works on whole blocks.
 *
 * <p>With a = gamma and b = delta + 1, the logit v of y = w^lambda has the density g = y^a (1 -
 * y)^b / B(a, b) in every family. That is integrated by the seven-point Gauss-Lobatto rule. As log
 * g is concave with known derivatives, the rule's error is bounded beforehand, at about 1e-13.
 */
final class ShortInterval {
  private static final double INNER = Math.sqrt(5.0 / 11 - 2.0 / 11 * Math.sqrt(5.0 / 3)) / 2;
  private static final double OUTER = Math.sqrt(5.0 / 11 + 2.0 / 11 * Math.sqrt(5.0 / 3)) / 2;
  private static final double OF_INNER = (124 + 7 * Math.sqrt(15)) / 700;
  private static final double OF_OUTER = (124 - 7 * Math.sqrt(15)) / 700;
  private static final double OF_END = 1.0 / 42;

  /** The rule's nodes on [0, 1] after the first, which is 0, and their weights. */
  private static final double[] NODES = {
    0.5 - OUTER, 0.5 - INNER, 0.5, 0.5 + INNER, 0.5 + OUTER, 1
  };

  private static final double[] WEIGHTS = {
    OF_OUTER, OF_INNER, 128.0 / 525, OF_INNER, OF_OUTER, OF_END
  };

  // That error bound needs these limits: on the interval's length in v, on the slope of log g times
  // that length, and on its curvature times the square.
  private static final double LONGEST = 0.5;
  private static final double STEEPEST = 1.5;
  private static final double MOST_CURVED = 0.5;

  /** The length is a difference of logits, and must be this share of them to keep 13 digits. */
  private static final double SHORTEST = 1e-3;

  /** Log g is a difference of terms as large as a + b, which may cost as many digits. */
  private static final double LARGEST_SHAPES = 2000;

  /** Further out than this logit, y or 1 - y is near underflow. */
  private static final double FURTHEST = 300;

  /** Which rows the rule is accurate for. The others' results mean nothing. */
  final boolean[] applies;

  private final RowBatch batch;
  private final Jets jets;
  private final int n;
  private final BlockJet from;
  private final BlockJet to;
  private final double[] start;
  private final double[] length;
  private final double[] a;
  private final double[] b;

  /** The slope of log g at each end. */
  private final double[] firstSlope;

  private final double[] lastSlope;

  /** Takes rows whose intervals are inside (0, 1). */
  ShortInterval(RowBatch batch) {
    this.batch = batch;
    jets = batch.work.jets;
    n = jets.length();
    from = logit(batch.mirrored ? batch.upper : batch.lower);
    to = logit(batch.mirrored ? batch.lower : batch.upper);
    a = exp(batch.units[Parameters.GAMMA].value());
    b = exp(batch.units[Parameters.DELTA].value());
    start = jets.block();
    length = jets.block();
    firstSlope = exp(from.value()); // These hold the odds until the loop replaces them.
    lastSlope = exp(to.value());
    applies = new boolean[n];
    for (int i = 0; i < n; i++) {
      start[i] = from.value()[i];
      length[i] = to.value()[i] - start[i];
      double sum = a[i] + b[i];
      double firstZ = 1 / (1 + firstSlope[i]);
      double lastZ = 1 / (1 + lastSlope[i]);
      firstSlope[i] = sum * firstZ - b[i];
      lastSlope[i] = sum * lastZ - b[i];
      double curvature = sum * firstZ * (1 - lastZ);
      applies[i] =
          length[i] < LONGEST
              && length[i] > SHORTEST * (1 + Math.abs(start[i]))
              && Math.abs(start[i]) < FURTHEST
              && sum < LARGEST_SHAPES
              && Math.max(firstSlope[i], -lastSlope[i]) * length[i] < STEEPEST
              && curvature * length[i] * length[i] < MOST_CURVED;
      if (!applies[i]) { // Harmless values keep the block functions within their ranges.
        start[i] = 0;
        length[i] = LONGEST;
        a[i] = 1;
        b[i] = 1;
      }
    }
  }

  private BlockJet logit(double[] y) {
    Tails tails = new Tails(batch.work);
    return tails.logit(tails.logPowerDepth(batch.family, batch.units, batch.depthOf(y)));
  }

  private double[] exp(double[] x) {
    double[] out = jets.block();
    jets.exp(x, out);
    return out;
  }

  /** Returns whether the rule is accurate for any row. */
  boolean appliesToAny() {
    for (boolean one : applies) {
      if (one) {
        return true;
      }
    }
    return false;
  }

  /** Returns the log probability. Its derivatives in the shapes are moments of log y and log z. */
  BlockJet logProbability() {
    Moments sums = new Moments();
    BlockLogBeta logBeta = batch.work.logBeta;
    logBeta.apply(a, b, n);
    double[] value = jets.block();
    Blocks.multiply(sums.total, length, value, n);
    jets.log(value, value);
    double[][] first = new double[4][]; // In the two limits, log a and log b.
    double[][][] second = new double[4][4][];
    Arrays.setAll(first, j -> jets.block());
    for (int j = 0; j < 4; j++) {
      for (int k = 0; k <= j; k++) {
        second[j][k] = jets.block();
        second[k][j] = second[j][k];
      }
    }
    for (int i = 0; i < n; i++) {
      double share = 1 / sums.total[i];
      double meanY = sums.y[i] * share;
      double meanZ = sums.z[i] * share;
      double logY = sums.firstLogY[i];
      double logZ = logY - start[i];
      double atFirst = share / length[i]; // g at each end, over the probability
      double atLast = atFirst * sums.ratio[i];
      value[i] += a[i] * logY + b[i] * logZ - logBeta.value[i];
      first[0][i] = -atFirst;
      first[1][i] = atLast;
      first[2][i] = a[i] * (logY + meanY) - logBeta.firstA[i];
      first[3][i] = b[i] * (logZ + meanZ) - logBeta.firstB[i];
      second[0][0][i] = -atFirst * (firstSlope[i] + atFirst);
      second[1][0][i] = atFirst * atLast;
      second[1][1][i] = atLast * (lastSlope[i] - atLast);
      second[2][0][i] = atFirst * a[i] * meanY;
      second[3][0][i] = atFirst * b[i] * meanZ;
      second[2][1][i] = atLast * a[i] * (sums.changeY[i] - meanY);
      second[3][1][i] = atLast * b[i] * (sums.changeZ[i] - meanZ);
      second[2][2][i] =
          a[i] * a[i] * (sums.yy[i] * share - meanY * meanY) - logBeta.secondA[i] + first[2][i];
      second[3][3][i] =
          b[i] * b[i] * (sums.zz[i] * share - meanZ * meanZ) - logBeta.secondB[i] + first[3][i];
      second[3][2][i] = a[i] * b[i] * (sums.yz[i] * share - meanY * meanZ) - logBeta.mixed[i];
    }
    BlockJet[] u = batch.units;
    return jets.chain(value, first, second, from, to, u[Parameters.GAMMA], u[Parameters.DELTA]);
  }

  /** The rule's sums of g, and of g times the changes in log y and log z since the first node. */
  private final class Moments {
    final double[] total = jets.constant(OF_END).value();
    final double[] y = jets.constant(0).value();
    final double[] z = jets.constant(0).value();
    final double[] yy = jets.constant(0).value();
    final double[] yz = jets.constant(0).value();
    final double[] zz = jets.constant(0).value();
    final double[] firstLogY = jets.block();

    // At the latest node: those changes, and g over its value at the first node.
    final double[] changeY = jets.block();
    final double[] changeZ = jets.block();
    final double[] ratio = jets.block();

    private final double[] scratch = jets.block();

    Moments() {
      logY(0, firstLogY);
      for (int k = 0; k < NODES.length; k++) {
        logY(NODES[k], changeY);
        Blocks.subtract(changeY, firstLogY, changeY, n);
        System.arraycopy(changeY, 0, changeZ, 0, n);
        Blocks.addScaled(-NODES[k], length, changeZ, n);
        Blocks.multiply(a, changeY, scratch, n);
        Blocks.multiplyAdd(b, changeZ, scratch, scratch, n);
        jets.exp(scratch, ratio);
        Blocks.addScaled(WEIGHTS[k], ratio, total, n);
        Blocks.multiply(ratio, changeY, scratch, n);
        Blocks.addScaled(WEIGHTS[k], scratch, y, n);
        Blocks.addProduct(yy, WEIGHTS[k], scratch, changeY, yy, n);
        Blocks.addProduct(yz, WEIGHTS[k], scratch, changeZ, yz, n);
        Blocks.multiply(ratio, changeZ, scratch, n);
        Blocks.addScaled(WEIGHTS[k], scratch, z, n);
        Blocks.addProduct(zz, WEIGHTS[k], scratch, changeZ, zz, n);
      }
    }

    /** Sets out = log y = -log(1 + exp(-v)) at a node. */
    private void logY(double node, double[] out) {
      Blocks.negate(start, scratch, n);
      Blocks.addScaled(-node, length, scratch, n);
      jets.exp(scratch, out);
      Blocks.shift(out, 1, scratch, n);
      jets.log(scratch, out);
      Blocks.negate(out, out, n);
    }
  }
}
