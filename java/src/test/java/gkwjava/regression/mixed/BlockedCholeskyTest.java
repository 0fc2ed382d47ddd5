package gkwjava.regression.mixed;

import static gkwjava.regression.mixed.RandomGroups.N;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gkwjava.math.Blocks;
import gkwjava.regression.design.LinearPredictors;
import java.util.Arrays;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Compares with the dense A'WA + I, which EJML's LU decomposition inverts. */
class BlockedCholeskyTest {
  private static final double TOLERANCE = 1e-10;

  private static RandomDesign design(RandomGroups groups, Random random) {
    GroupedRows data = groups.draw(random, 2);
    RowsInMemory rows =
        RowsInMemory.of(data.rows(), LinearPredictors.plain(data.rows(), new double[4]));
    RandomDesign design = new RandomDesign(data.groupings(), rows);
    design.setTheta(random.doubles(design.entries.size(), 0.5, 1).toArray(), 0);
    return design;
  }

  /** Returns A = Z Lambda. */
  private static DMatrixRMaj denseDesign(RandomDesign design) {
    DMatrixRMaj a = new DMatrixRMaj(N, design.effects());
    for (int t = 0; t < design.groupings.length; t++) {
      double[][] z = design.groupings[t].columns;
      for (int i = 0; i < N; i++) {
        for (int k = 0; k < z.length * z.length; k++) {
          int r = k / z.length;
          int c = k % z.length;
          a.add(i, design.effectOf(t, i) + c, z[r][i] * design.factors[t][r][c]);
        }
      }
    }
    return a;
  }

  private static DMatrixRMaj denseHessian(DMatrixRMaj a, double[] w) {
    DMatrixRMaj hessian = CommonOps_DDRM.identity(a.numCols);
    CommonOps_DDRM.multAddTransA(a, CommonOps_DDRM.mult(CommonOps_DDRM.diag(w), a, null), hessian);
    return hessian;
  }

  @ParameterizedTest
  @EnumSource
  void itIsTheDenseFactor(RandomGroups groups) {
    for (int seed = 0; seed < 10; seed++) {
      Random random = new Random(seed);
      RandomDesign design = design(groups, random);
      BlockedCholesky blocked = new BlockedCholesky(design, new Sparsity(design));
      // The second round reuses the arrays, with a first standard deviation of exactly 0.
      for (int round = 0; round < 2; round++) {
        double[] theta = random.doubles(design.entries.size(), -1.5, 1.5).toArray();
        theta[0] *= 1 - round;
        design.setTheta(theta, 0);
        double[] w = random.doubles(N, 0, 3).toArray();
        w[0] = -0.01; // A row need not be convex.
        compare(design, blocked, w, random.doubles(design.effects(), -1, 1).toArray());
      }
    }
  }

  private static void compare(
      RandomDesign design, BlockedCholesky blocked, double[] w, double[] x) {
    DMatrixRMaj a = denseDesign(design);
    DMatrixRMaj hessian = denseHessian(a, w);
    DMatrixRMaj inverse = hessian.createLike();
    assertTrue(CommonOps_DDRM.invert(hessian, inverse));
    assertEquals(Math.log(CommonOps_DDRM.det(hessian)), blocked.factor(w, false), TOLERANCE);

    DMatrixRMaj solved = CommonOps_DDRM.mult(inverse, new DMatrixRMaj(x), null);
    blocked.solve(x);
    assertArrayEquals(solved.data, x, TOLERANCE);

    blocked.invert();
    for (int j = 0; j < design.effects(); j++) {
      for (int k = 0; k < design.effects(); k++) {
        assertEquals(inverse.get(j, k), blocked.inverse(j, k), TOLERANCE);
      }
    }
    DMatrixRMaj byRow = CommonOps_DDRM.mult(a, inverse, null);
    double[] found = new double[N];
    for (int t = 0; t < design.groupings.length; t++) {
      for (int c = 0; c < design.groupings[t].width(); c++) {
        blocked.solveRows(t, c, found);
        for (int i = 0; i < N; i++) {
          assertEquals(byRow.get(i, design.effectOf(t, i) + c), found[i], TOLERANCE);
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void raisedPivotsBoundTheDeterminantAndKeepItsSlopes(RandomGroups groups) {
    Random random = new Random(1);
    RandomDesign design = design(groups, random);
    BlockedCholesky blocked = new BlockedCholesky(design, new Sparsity(design));
    double[] w = random.doubles(N, -10, -5).toArray();
    while (!Double.isFinite(blocked.factor(w, false))) {
      Arrays.setAll(w, i -> 0.99 * w[i]);
    }
    assertTrue(blocked.isNearlySingular());
    assertTrue(blocked.factor(w, false) + 1 < blocked.factor(w, true));

    blocked.invert();
    double[] slopes = new double[N];
    double[] solved = new double[N];
    for (int t = 0; t < design.groupings.length; t++) {
      for (int c = 0; c < design.groupings[t].width(); c++) {
        blocked.solveRows(t, c, solved);
        Blocks.multiplyAdd(solved, design.loadings[t][c], slopes, slopes, N);
      }
    }
    double step = 1e-7;
    for (int i = 0; i < N; i++) {
      double[] moved = w.clone();
      moved[i] = w[i] + step;
      double above = blocked.factor(moved, true);
      moved[i] = w[i] - step;
      assertEquals((above - blocked.factor(moved, true)) / (2 * step), slopes[i], 1e-5);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aMatrixThatIsNotPositiveHasNoLogDeterminant(RandomGroups groups) {
    double[] w = new double[N];
    Arrays.fill(w, -10);
    RandomDesign design = design(groups, new Random(1));
    assertFalse(
        Double.isFinite(new BlockedCholesky(design, new Sparsity(design)).factor(w, false)));
  }
}
