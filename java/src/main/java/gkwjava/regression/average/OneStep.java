package gkwjava.regression.average;

import gkwjava.math.BlockJet;
import gkwjava.math.Blocks;
import gkwjava.regression.design.LinearPredictors;
import gkwjava.regression.response.Model;
import gkwjava.regression.response.RowBatch;
import gkwjava.regression.response.RowObjective;
import gkwjava.regression.rows.RowCursor;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.search.Estimate;
import java.util.Arrays;

/**
 * Each row's log-likelihood under a fit that has not seen it, from one step of Newton's method.
 *
 * <p>A row's linear predictors have a covariance C C'. In them its log-likelihood l has a gradient
 * g and a Hessian -W. Take l as quadratic, and let H = C' W C, which in a linear model is the
 * leverage, and S = I - H. With the error of the other rows' estimates, the row is then predicted
 * with
 *
 * <pre>l - (g' C inverse(S) C' g + tr H) / 2</pre>
 *
 * <p>The trace is the first term of -log det S. Along the curved ridge of the extra shapes, the
 * later terms are offset by third derivatives, and alone would lower a score by tens.
 *
 * <p>A row of weight 2 is two rows, of which one is left out. A lighter one than 1 goes whole.
 */
final class OneStep {
  /** A row that holds more than all but this share of some information is scored as if it did. */
  private static final double LEAST_PIVOT = 0.01;

  /** The value for each row of positive weight. */
  final double[] scores;

  /** The size of the corrections in each, which its error grows with. */
  final float[] doubts;

  private final int parts;
  private final double[][] root;
  private final double[][] curved;
  private final double[][] rest;
  private final double[] step;

  OneStep(Model model, Rows rows, Estimate estimate, int count) {
    scores = new double[count];
    doubts = new float[count];
    parts = rows.parts().size();
    root = new double[parts][parts];
    curved = new double[parts][parts];
    rest = new double[parts][parts];
    step = new double[parts];
    LinearPredictors predictors = LinearPredictors.plain(rows, estimate.coefficients);
    RowObjective likelihood = new RowObjective(model, 0, 0);
    int done = 0;
    for (RowCursor block = new RowCursor(model.step(), rows, 0, rows.count(), true);
        block.next();
        done += block.n) {
      double[][][] x = predictors.columns(rows, block);
      BlockJet[] eta = block.variables(predictors.at(rows, block, x));
      BlockJet row = likelihood.at(RowBatch.of(model, block, eta), eta);
      double[][][] covariance = covariance(block, estimate.root, x);
      for (int i = 0; i < block.n; i++) {
        double share = Math.min(1, block.weights[i]);
        takeRoot(covariance, i);
        project(row, i, share);
        score(row.value()[i], share, done + i);
      }
    }
  }

  /**
   * Returns the lower triangle of each row's covariance. It works from the coefficients' root, as
   * with their covariance a covariate far from its origin would cancel twice over.
   */
  private double[][][] covariance(RowCursor block, double[][] ofCoefficients, double[][][] x) {
    double[][][] covariance = new double[parts][][];
    Arrays.setAll(covariance, a -> new double[a + 1][block.n]);
    double[][] loading = new double[parts][block.n];
    for (double[] direction : ofCoefficients) {
      for (int a = 0, j = 0; a < parts; a++) {
        Arrays.fill(loading[a], 0);
        for (double[] column : x[a]) {
          Blocks.addScaled(direction[j++], column, loading[a], block.n);
        }
        for (int b = 0; b <= a; b++) {
          Blocks.multiplyAdd(loading[a], loading[b], covariance[a][b], covariance[a][b], block.n);
        }
      }
    }
    return covariance;
  }

  /** Sets C, with a column of zeros for a predictor that those before it determine. */
  private void takeRoot(double[][][] covariance, int i) {
    for (int a = 0; a < parts; a++) {
      for (int b = 0; b <= a; b++) {
        double left = covariance[a][b][i] - dot(root[a], root[b], b);
        if (b < a) {
          root[a][b] = root[b][b] > 0 ? left / root[b][b] : 0;
        } else {
          root[a][a] = left > 0 ? Math.sqrt(left) : 0;
        }
      }
    }
  }

  /** Sets C' g, and the lower triangle of S, for a share of the row. */
  private void project(BlockJet row, int i, double share) {
    Arrays.fill(step, 0);
    for (int a = 0; a < parts; a++) {
      Arrays.fill(curved[a], 0);
      for (int c = 0; c < parts; c++) {
        double[] second = row.second(Math.max(a, c), Math.min(a, c));
        for (int b = 0; second != null && b <= c; b++) {
          curved[a][b] += share * second[i] * root[c][b];
        }
      }
      for (int b = 0; row.first(a) != null && b <= a; b++) {
        step[b] += share * row.first(a)[i] * root[a][b];
      }
    }
    for (int a = 0; a < parts; a++) {
      for (int b = 0; b <= a; b++) {
        rest[a][b] = a == b ? 1 : 0;
        for (int c = a; c < parts; c++) {
          rest[a][b] += root[c][a] * curved[c][b];
        }
      }
    }
  }

  /** Finds the two corrections by Cholesky's factorisation of S. */
  private void score(double logLikelihood, double share, int place) {
    double quadratic = 0;
    double leverage = 0;
    double change = 1;
    for (int a = 0; a < parts; a++) {
      for (int b = 0; b < a; b++) {
        rest[a][b] = (rest[a][b] - dot(rest[a], rest[b], b)) / rest[b][b];
      }
      leverage += 1 - rest[a][a];
      double pivot = Math.max(LEAST_PIVOT, rest[a][a] - dot(rest[a], rest[a], a));
      rest[a][a] = Math.sqrt(pivot);
      step[a] = (step[a] - dot(rest[a], step, a)) / rest[a][a];
      quadratic += step[a] * step[a];
      change *= pivot > 1 ? pivot : 1 / pivot;
    }
    double score = logLikelihood - (quadratic + leverage) / (2 * share);
    scores[place] = Double.isNaN(score) ? Double.NEGATIVE_INFINITY : score;
    doubts[place] = (float) (quadratic + Math.log(change)) / 2;
  }

  /** These vectors are too short for {@link Blocks#dot}. */
  private static double dot(double[] x, double[] y, int n) {
    double sum = 0;
    for (int j = 0; j < n; j++) {
      sum += x[j] * y[j];
    }
    return sum;
  }
}
