package gkwjava.regression.mixed;

import gkwjava.math.Blocks;
import gkwjava.math.Workers;
import gkwjava.regression.response.Derivatives;
import java.util.Arrays;

/**
 * The second-order information that costs no further pass over the rows.
 *
 * @param hessian exact for the cost at its mode. For the log determinant it has only theta's own
 *     curvature, at a fixed W and as if levels were independent.
 * @param borderSlopes see {@link Marginal#borderSlopes}
 * @param border see {@link JointHessian#borderHessian}
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record SearchHessian(double[][] hessian, double[][] borderSlopes, double[] border) {
  static final SearchHessian NONE =
      new SearchHessian(new double[0][], new double[0][], new double[0]);

  /**
   * Takes the state that an evaluation has left.
   *
   * @param fixed the cost's derivatives in the parts' coordinates
   * @param slopes see {@link JointHessian#differentiateDeterminant}
   * @param sensitivity where to write the derivative of the mode in each coordinate
   */
  static SearchHessian of(
      RowsInMemory rows,
      RowTerms terms,
      JointHessian joint,
      double[] mode,
      Derivatives fixed,
      double[][] slopes,
      double[][] sensitivity) {
    RandomDesign random = joint.random;
    int theta = fixed.dimension();
    int d = theta + random.entries.size();
    double[][] hessian = new double[d][d];
    double[][] borderSlopes = new double[d][];
    double[] slopeSums = random.sums(terms.slope, joint.size);
    double[] change = new double[rows.count]; // What a coordinate does to each row's slope.
    for (int a = joint.border.length; a < d; a++) {
      Workers.checkCancelled();
      if (a < theta) {
        int part = 0;
        while (rows.coordinatesBefore(part + 1) <= a) {
          part++;
        }
        double[] column = rows.columns[part][a - rows.coordinatesBefore(part)];
        Blocks.multiply(terms.crossed[part], column, change, rows.count);
      } else {
        double[] effects = new double[joint.effects];
        random.addShifted(random.entries.get(a - theta), false, 1, mode, effects);
        Arrays.fill(change, 0);
        random.addEffects(effects, change);
        Blocks.multiply(terms.curvature, change, change, rows.count);
      }
      double[] sums = random.sums(change, joint.size);
      double[] push = joint.transposedProduct(change, sums);
      if (a >= theta) {
        random.addShifted(random.entries.get(a - theta), true, 1, slopeSums, push);
      }
      Blocks.negate(joint.solve(push), sensitivity[a], joint.size);
      borderSlopes[a] = Arrays.copyOfRange(sensitivity[a], joint.effects, joint.size);
      System.arraycopy(random.differentiate(sums, mode), 0, hessian[a], theta, d - theta);
      for (int b = joint.border.length; b <= a; b++) {
        double direct = a < theta ? fixed.hessian(a, b) : hessian[b][a];
        hessian[a][b] = direct + Blocks.dot(push, sensitivity[b], joint.size);
        hessian[b][a] = hessian[a][b];
      }
    }
    for (int t = 0; t < slopes.length; t++) {
      addDeterminant(random, t, slopes[t], hessian, theta);
    }
    return new SearchHessian(hessian, borderSlopes, joint.borderHessian.clone());
  }

  /**
   * Adds one grouping's curvature. A level's slopes are G = M Lambda, where M is the information on
   * its effects that the other effects leave, and their covariance is P = I - Lambda'G.
   */
  private static void addDeterminant(
      RandomDesign random, int t, double[] g, double[][] hessian, int theta) {
    double[][] factor = random.factors[t];
    int q = factor.length;
    double[][] m = new double[q][q];
    double[][] p = new double[q][q];
    RandomDesign.Entry[] entries = random.entries.toArray(RandomDesign.Entry[]::new);
    for (int at = 0; at < g.length; at += q * q) {
      for (int r = 0; r < q; r++) {
        for (int c = q - 1; c >= 0; c--) {
          m[r][c] = g[at + r * q + c];
          p[r][c] = r == c ? 1 : 0;
          for (int k = 0; k < q; k++) {
            m[r][c] -= k > c ? m[r][k] * factor[k][c] : 0;
            p[r][c] -= factor[k][r] * g[at + k * q + c];
          }
          m[r][c] = factor[c][c] == 0 ? 0 : m[r][c] / factor[c][c];
        }
      }
      for (int a = 0; a < entries.length; a++) {
        RandomDesign.Entry x = entries[a];
        for (int b = 0; x.grouping() == t && b <= a; b++) {
          RandomDesign.Entry y = entries[b];
          if (y.grouping() == t) {
            hessian[theta + a][theta + b] +=
                m[x.row()][y.row()] * p[x.column()][y.column()]
                    - g[at + x.row() * q + y.column()] * g[at + y.row() * q + x.column()];
            hessian[theta + b][theta + a] = hessian[theta + a][theta + b];
          }
        }
      }
    }
  }
}
