package gkwjava.regression.smooth;

import gkwjava.math.Blocks;
import gkwjava.optimise.Spectrum;
import gkwjava.regression.design.Basis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.RegularizedBeta;

/**
 * One fitted smooth.
 *
 * <p>The penalties shrink each of its directions by a factor f from 0 to 1, and the effective
 * degrees of freedom are the sum of those. Its test of no effect is Wald's, b'inverse(V) b, with
 * the posterior covariance V. At known lambdas that is a sum of chi-squared variates with the
 * weights f. Choosing the lambdas inflates it, for which the reference degrees of freedom, the sum
 * of 2 f - f^2, allow.
 */
public final class SmoothReport {
  /** A smooth that uses over this share of its penalised directions may need more of them. */
  private static final double NEARLY_ALL = 0.9;

  public final double degreesOfFreedom;
  public final double referenceDegreesOfFreedom;
  public final double statistic;
  public final double pValue;

  /** Whether the basis, more than the penalty, limits how far it bends. */
  public final boolean isFull;

  /** The lambda of each of its penalties. */
  public final double[] lambdas;

  /** The degrees of freedom that its penalties take. */
  public final double shrunk;

  /**
   * Describes a smooth.
   *
   * @param start where its part's coefficients begin
   * @param coefficients those of all parts, with NaN where a column is aliased
   * @param root the columns of a root of their covariance
   * @param residual the fit's residual degrees of freedom
   */
  public SmoothReport(
      Roughness roughness,
      Smooth smooth,
      int start,
      double[] coefficients,
      double[][] root,
      double residual) {
    int from = start + smooth.first;
    lambdas = Arrays.stream(smooth.lambdas).map(given -> given > 0 ? given : 0).toArray();
    List<double[]> rows = new ArrayList<>(); // A root of the penalty, times that of the covariance.
    for (int t : roughness.termsOf(smooth)) {
      int j = roughness.terms.get(t).index;
      lambdas[j] = lambdas[j] > 0 ? lambdas[j] : roughness.lambdas[t];
      for (double[] row : smooth.roots[j]) {
        double[] product = new double[root.length];
        Arrays.setAll(
            product,
            k -> Blocks.dot(row, Arrays.copyOfRange(root[k], from, from + row.length), row.length));
        rows.add(Smooth.scaled(Math.sqrt(roughness.lambdas[t]), product));
      }
    }
    // These are 1 - f. One is above 1 only where the likelihood curves the wrong way.
    double[] losses =
        Spectrum.of(rows.size(), (i, j) -> Blocks.dot(rows.get(i), rows.get(j), root.length))
            .map(spectrum -> Arrays.stream(spectrum.values).map(v -> Math.min(1, v)).toArray())
            .orElse(new double[0]);
    int[] estimable =
        IntStream.range(from, from + smooth.width)
            .filter(j -> !Double.isNaN(coefficients[j]))
            .toArray();
    shrunk = Blocks.sum(losses, losses.length);
    degreesOfFreedom = Math.max(0, estimable.length - shrunk);
    isFull = smooth.isChosen() && shrunk < (1 - NEARLY_ALL) * smooth.rank;

    Basis factor =
        Basis.of(estimable.length, Arrays.stream(root).map(c -> take(c, estimable)).toList());
    double wald = Smooth.trace(factor.weightsOf(take(coefficients, estimable)));
    double reference = Math.max(0, estimable.length - Smooth.trace(losses));
    double squares = 2 * degreesOfFreedom - reference;
    if (smooth.isRandomEffect() && squares > 0) {
      // Its one lambda shrinks all levels alike, and so favours none: this is Satterthwaite's test.
      wald *= degreesOfFreedom / squares;
      reference = degreesOfFreedom * degreesOfFreedom / squares;
    }
    statistic = wald;
    referenceDegreesOfFreedom = Math.max(1, reference);
    // The spread is estimated too, so the chi-squared becomes an F.
    double rest = Math.max(1, residual);
    pValue =
        Double.isFinite(wald)
            ? RegularizedBeta.value(rest / (rest + wald), rest / 2, referenceDegreesOfFreedom / 2)
            : Double.NaN;
  }

  private static double[] take(double[] values, int[] positions) {
    return Arrays.stream(positions).mapToDouble(j -> values[j]).toArray();
  }
}
