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
  /** Modes agree within this many standard deviations, far above the error of their search. */
  private static final double SAME_MODE = 1e-3;

  private final Laplace laplace;
  private final RandomDesign random;
  private final BlockedCholesky hessian;
  private final double[] coordinates;
  private final double[] mode;

  /** Takes a point of a model that has random effects. */
  public ConditionalEffects(Laplace laplace, Marginal point) {
    this(laplace, point.coordinates, point.mode);
  }

  private ConditionalEffects(Laplace laplace, double[] coordinates, double[] start) {
    this.laplace = laplace;
    this.coordinates = coordinates;
    random = laplace.random;
    mode =
        laplace
            .findMode(coordinates, start, false)
            .orElseThrow(() -> new IllegalArgumentException("the random effects have no mode"))
            .sharpened();
    hessian = laplace.hessian.ofEffects.orElseThrow();
    hessian.invert();
  }

  /** Returns those of a finished fit, from its rows and estimates. */
  public static ConditionalEffects of(
      Model model, GroupedRows data, double[] coefficients, List<GroupEffects> fitted) {
    LinearPredictors origin = LinearPredictors.plain(data.rows(), new double[coefficients.length]);
    Laplace laplace = new Laplace(data, origin, new RowObjective(model, 0, 0), false);
    double[] estimates = LinearPredictors.plain(data.rows(), coefficients).coordinates;
    double[] coordinates = Arrays.copyOf(estimates, laplace.dimension());
    double[] theta =
        laplace.random.thetaOf(fitted.stream().map(effects -> effects.factor).toList());
    System.arraycopy(theta, 0, coordinates, estimates.length, theta.length);
    return new ConditionalEffects(laplace, coordinates, new double[laplace.hessian.size]);
  }

  /**
   * Describes each grouping.
   *
   * @param root a matrix R such that R R' is the covariance of all coordinates
   * @param sources how theta changes with each source of error in {@link GroupEffects#changes}
   */
  public List<GroupEffects> describe(double[][] root, double[][] sources) {
    return IntStream.range(0, random.groupings.length)
        .mapToObj(t -> describe(t, root, sources))
        .toList();
  }

  private GroupEffects describe(int t, double[][] root, double[][] sources) {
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
        GroupEffects.errorsOf(factor, changes),
        Arrays.stream(sources)
            .map(
                theta ->
                    GroupEffects.changeOfCovariance(factor, random.originalFactor(t, theta, 0)))
            .toArray(double[][]::new));
  }

  /** Returns one grouping's effects F u. */
  private double[] toOriginal(int t, double[] factor, double[] u) {
    return byLevel(t, factor, u, random.first[t]);
  }

  /** Multiplies each level's piece of a vector, from a position onward, by a matrix. */
  private double[] byLevel(int t, double[] matrix, double[] vector, int from) {
    int q = random.groupings[t].width();
    double[] b = new double[random.groupings[t].effects()];
    Arrays.setAll(b, k -> PackedCholesky.dot(matrix, k % q * q, vector, from + k - k % q, q));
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

  /** Returns whether a fit has these modes, to a small share of their standard deviations. */
  public boolean agreesWith(List<GroupEffects> fitted) {
    for (int t = 0; t < fitted.size(); t++) {
      GroupEffects effects = fitted.get(t);
      int q = effects.width;
      double[] modes = toOriginal(t, effects.factor, mode);
      for (int k = 0; k < modes.length; k++) {
        double deviation = Math.sqrt(effects.conditional[k * q + k % q]);
        if (Math.abs(modes[k] - effects.modes[k]) > SAME_MODE * deviation) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * Returns how unsure the modes of a finished fit are, for some rows to predict.
   *
   * <p>The modes are -S Z'r, for the covariance S and the slope r of each row's cost. So a change
   * of S moves them by -D, where D = dS Z'r. They then move by F u more, where H u = A'(W Z D - c),
   * and c is what a change of the coefficients adds to r.
   */
  public RowEffects.ModeErrors errors(
      GroupedRows data, List<GroupEffects> fitted, List<Grouping> rows) {
    int n = laplace.rows.count;
    RowTerms terms = laplace.terms;
    List<Grouping> given =
        data.groupings().stream().map(g -> g.take(laplace.rows.positions)).toList();
    double[][] sums = new double[given.size()][];
    for (int t = 0; t < sums.length; t++) {
      sums[t] = new double[given.get(t).effects()];
      given.get(t).addSums(terms.slope, sums[t], 0);
    }
    terms.inAllPredictors(coordinates, new double[n], false);
    int sources = fitted.get(0).changes.length;
    List<double[][]> slopes = fitted.stream().map(effects -> new double[sources][]).toList();
    for (int a = 0; a < sources; a++) {
      Workers.checkCancelled();
      double[] push = new double[n];
      for (int t = 0; t < sums.length; t++) {
        slopes.get(t)[a] = byLevel(t, fitted.get(t).changes[a], sums[t], 0);
        given.get(t).addEffects(slopes.get(t)[a], 0, push);
      }
      Blocks.multiply(terms.curvature, push, push, n);
      subtractChangeOfSlopes(a, push);
      double[] u = laplace.hessian.solve(laplace.hessian.transposedProduct(push));
      for (int t = 0; t < sums.length; t++) {
        double[] change = slopes.get(t)[a];
        Blocks.subtract(toOriginal(t, fitted.get(t).factor, u), change, change, change.length);
      }
    }
    return new RowEffects.ModeErrors(slopes, Rows.Column.of(variances(rows, fitted), 0));
  }

  /** Takes from each row what a source of error adds to its slope, if that is a coefficient. */
  private void subtractChangeOfSlopes(int source, double[] totals) {
    for (int part = 0, a = 0; part < laplace.rows.columns.length; part++) {
      for (double[] column : laplace.rows.columns[part]) {
        if (a++ == source) {
          Blocks.addProduct(totals, -1, column, laplace.terms.crossed[part], totals, totals.length);
        }
      }
    }
  }

  /** Returns the variance of what the known levels add to each of some rows' first predictor. */
  public double[] variances(List<Grouping> rows, List<GroupEffects> fitted) {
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
            loading[known] += grouping.columns[c][i] * fitted.get(t).factor[c * q + k];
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
