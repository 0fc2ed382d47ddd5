package gkwjava.optimise;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.decomposition.eig.SymmetricQRAlgorithmDecomposition_DDRM;

/** The eigenvalues of a symmetric matrix, in rising order, with their unit eigenvectors. */
public final class Spectrum {
  public final double[] values;
  public final double[][] vectors;

  private Spectrum(double[] values, double[][] vectors) {
    this.values = values;
    this.vectors = vectors;
  }

  /** Returns that of a Hessian in some coordinates, or nothing if it is empty or not finite. */
  public static Optional<Spectrum> of(Position point, int[] indices) {
    return of(indices.length, (i, j) -> point.hessian(indices[i], indices[j]));
  }

  /** The entries of a symmetric matrix. */
  public interface Entries {
    double at(int row, int column);
  }

  /** Returns that of a matrix with n rows, or nothing if it is empty or not finite. */
  public static Optional<Spectrum> of(int n, Entries entries) {
    DMatrixRMaj matrix = new DMatrixRMaj(n, n);
    for (int row = 0; row < n; row++) {
      for (int column = 0; column < n; column++) {
        matrix.set(row, column, entries.at(row, column));
      }
    }
    var eigen = new SymmetricQRAlgorithmDecomposition_DDRM(true);
    if (n == 0 || MatrixFeatures_DDRM.hasUncountable(matrix) || !eigen.decompose(matrix)) {
      return Optional.empty();
    }
    Integer[] order = IntStream.range(0, n).boxed().toArray(Integer[]::new);
    Arrays.sort(order, Comparator.comparingDouble(k -> eigen.getEigenvalue(k).real));
    Spectrum spectrum = new Spectrum(new double[n], new double[n][]);
    for (int k = 0; k < n; k++) {
      spectrum.values[k] = eigen.getEigenvalue(order[k]).real;
      spectrum.vectors[k] = eigen.getEigenVector(order[k]).data;
    }
    return Optional.of(spectrum);
  }
}
