package gkwjava.regression.mixed;

import gkwjava.math.Blocks;
import gkwjava.math.Workers;
import gkwjava.regression.design.LinearPredictors;
import gkwjava.regression.response.Model;
import gkwjava.regression.response.RowObjective;
import gkwjava.regression.rows.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The random effects given the data and every coefficient: normal about their modes, with the
 * inverse of H as their covariance. It lasts until its {@link Laplace} evaluates again.
 */
public final class ConditionalEffects {
  private final Laplace laplace;
  private final RandomDesign random;
  private final BlockedCholesky hessian;
  private final double[] mode;

  /** Takes a point of a model that has random effects. */
  public ConditionalEffects(Laplace laplace, Marginal point) {
    this(laplace, point.coordinates, point.mode);
  }

  private ConditionalEffects(Laplace laplace, double[] coordinates, double[] start) {
    this.laplace = laplace;
    random = laplace.random;
    mode =
        laplace
            .findMode(coordinates, start, false)
            .orElseThrow(() -> new IllegalArgumentException("the random effects have no mode"))
            .sharpened();
    hessian = laplace.hessian.ofEffects.orElseThrow();
    hessian.invert();
  }

  /**
   * Returns those of a finished fit, from its rows and each grouping's {@link GroupEffects#factor}.
   * The rows' offsets are their linear predictors, without the effects.
   */
  public static ConditionalEffects of(Model model, GroupedRows data, List<double[]> factors) {
    int columns = data.rows().parts().stream().mapToInt(part -> part.design().size()).sum();
    LinearPredictors origin = LinearPredictors.plain(data.rows(), new double[columns]);
    Laplace laplace = new Laplace(data, origin, new RowObjective(model, 0, 0), false);
    double[] coordinates = new double[laplace.dimension()];
    double[] theta = laplace.random.thetaOf(factors);
    System.arraycopy(theta, 0, coordinates, columns, theta.length);
    return new ConditionalEffects(laplace, coordinates, new double[laplace.hessian.size]);
  }

  /**
   * Describes each grouping.
   *
   * @param root a matrix R such that R R' is the covariance of all coordinates
   */
  public List<GroupEffects> describe(double[] coordinates, double[][] root) {
    return IntStream.range(0, random.groupings.length)
        .mapToObj(t -> describe(t, coordinates, root))
        .toList();
  }

  private GroupEffects describe(int t, double[] coordinates, double[][] root) {
    double[] factor = random.originalFactor(t, coordinates, laplace.theta);
    double[][] changes = new double[root.length][];
    for (int k = 0; k < root.length; k++) {
      int column = k;
      double[] direction = Arrays.stream(root).mapToDouble(row -> row[column]).toArray();
      changes[k] = random.originalFactor(t, direction, laplace.theta);
    }
    int q = random.groupings[t].width();
    double[] conditional = new double[random.groupings[t].effects() * q];
    for (int k = 0; k < conditional.length; k++) {
      int effect = random.first[t] + k / (q * q) * q;
      for (int a = 0; a < q; a++) {
        for (int b = 0; b < q; b++) {
          conditional[k] +=
              factor[k / q % q * q + a]
                  * hessian.inverse(effect + a, effect + b)
                  * factor[k % q * q + b];
        }
      }
    }
    return new GroupEffects(
        random.groupings[t].name,
        factor,
        toOriginal(t, factor, mode),
        conditional,
        GroupEffects.errorsOf(factor, changes));
  }

  /** Returns one grouping's effects F u. */
  private double[] toOriginal(int t, double[] factor, double[] u) {
    int q = random.groupings[t].width();
    double[] b = new double[random.groupings[t].effects()];
    Arrays.setAll(b, k -> PackedCholesky.dot(factor, k % q * q, u, random.first[t] + k - k % q, q));
    return b;
  }

  /** Returns the rows with the modes added to the first part's offset. */
  public Rows shifted(Rows all) {
    double[] shift = new double[laplace.rows.count];
    random.addEffects(random.applyFactors(mode, false), shift);
    Rows.Part first = all.parts().get(0);
    double[] offset = RowsInMemory.read(first.offset(), all.count());
    for (int i = 0; i < shift.length; i++) {
      offset[laplace.rows.positions[i]] += shift[i];
    }
    Rows.Part[] parts = all.parts().toArray(Rows.Part[]::new);
    parts[0] = new Rows.Part(first.design(), Rows.Column.of(offset, 0));
    return new Rows(all.count(), all.lower(), all.upper(), all.weights(), List.of(parts));
  }

  /**
   * Returns how the modes move with one of the first part's coefficients: the derivative of each
   * grouping's {@link GroupEffects#modes}.
   */
  public double[][] sensitivity(int column, List<double[]> factors) {
    double[] weighted = new double[laplace.rows.count];
    Blocks.multiply(
        laplace.terms.curvature, laplace.rows.columns[0][column], weighted, weighted.length);
    double[] u = laplace.hessian.solve(laplace.hessian.transposedProduct(weighted));
    Blocks.negate(u, u, u.length);
    double[][] changes = new double[factors.size()][];
    Arrays.setAll(changes, t -> toOriginal(t, factors.get(t), u));
    return changes;
  }

  /** Returns the variance of what the known levels add to each of some rows' first predictor. */
  public double[] variances(List<Grouping> rows, List<double[]> factors) {
    int most = rows.stream().mapToInt(Grouping::width).sum();
    int[] effect = new int[most];
    double[] loading = new double[most];
    double[] variances = new double[rows.get(0).level.length];
    for (int i = 0; i < variances.length; i++) {
      Workers.checkCancelled();
      int known = 0;
      for (int t = 0; t < rows.size(); t++) {
        Grouping grouping = rows.get(t);
        int q = grouping.width();
        for (int k = 0; grouping.level[i] != Grouping.UNKNOWN && k < q; k++, known++) {
          effect[known] = random.first[t] + grouping.level[i] * q + k;
          loading[known] = 0;
          for (int c = 0; c < q; c++) {
            loading[known] += grouping.columns[c][i] * factors.get(t)[c * q + k];
          }
        }
      }
      for (int a = 0; a < known; a++) {
        for (int b = 0; b <= a; b++) {
          double term = loading[a] * hessian.inverse(effect[a], effect[b]) * loading[b];
          variances[i] += a == b ? term : 2 * term;
        }
      }
    }
    return variances;
  }
}
