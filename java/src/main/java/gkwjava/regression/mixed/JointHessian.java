package gkwjava.regression.mixed;

import gkwjava.math.Blocks;
import gkwjava.regression.smooth.Roughness;
import java.util.Arrays;
import java.util.Optional;

/**
 * The design and Hessian of everything that is integrated out. A vector here holds the effects u,
 * then under REML the first part's coordinates, whose columns X are a dense border to H. Either may
 * be absent.
 */
final class JointHessian {
  final RandomDesign random;

  /** The number of effects, and the length of a vector. */
  final int effects;

  final int size;

  /** The columns X. */
  final double[][] border;

  /** Empty with no random effect. */
  final Optional<BlockedCholesky> ofEffects;

  /** For each column x, inverse(H) A'W x: how much of it the effects take up. */
  final double[][] absorbed;

  /** The Hessian of the border's coordinates once the effects are eliminated, by rows. */
  final double[] borderHessian;

  /** The penalty of any smooths in the border, which takes so many coordinates. */
  private Optional<Roughness> roughness = Optional.empty();

  private int coordinates;

  private final double[] borderFactor;
  private final double[] scratch;

  JointHessian(RandomDesign random, double[][] border, int rows, Heap heap) {
    this.random = random;
    this.border = border;
    effects = random.effects();
    size = effects + border.length;
    Optional<Sparsity> pattern =
        effects == 0 ? Optional.empty() : Optional.of(new Sparsity(random));
    pattern.ifPresent(found -> heap.countPanels(found.entries));
    ofEffects = pattern.map(found -> new BlockedCholesky(random, found));
    absorbed = new double[border.length][];
    borderHessian = new double[border.length * border.length];
    borderFactor = new double[borderHessian.length];
    scratch = new double[rows];
  }

  void penalise(Roughness ofBorder, int count) {
    roughness = Optional.of(ofBorder).filter(penalty -> !penalty.isEmpty());
    coordinates = count;
  }

  private double[] coordinatesOf(double[] v) {
    return Arrays.copyOfRange(v, effects, effects + coordinates);
  }

  /** Returns minus the log of a vector's prior density, but for a constant. */
  double prior(double[] v) {
    return Blocks.dot(v, v, effects) / 2
        + roughness.map(r -> r.value(coordinatesOf(v))).orElse(0.0);
  }

  /** Adds the gradient of that to a total. */
  void addPriorGradient(double[] v, double[] total) {
    Blocks.add(total, v, total, effects);
    if (roughness.isPresent()) {
      double[] gradient = roughness.get().gradient(coordinatesOf(v));
      for (int j = 0; j < border.length; j++) {
        total[effects + j] += gradient[j];
      }
    }
  }

  /** Adds the design's product with a vector to each row's total. */
  void addProduct(double[] v, double[] total) {
    random.addEffects(random.applyFactors(v, false), total);
    for (int j = 0; j < border.length; j++) {
      Blocks.addScaled(v[effects + j], border[j], total, total.length);
    }
  }

  /** Returns the transposed design's product with a value for each row. */
  double[] transposedProduct(double[] values) {
    return transposedProduct(values, random.sums(values, size));
  }

  /** Does the same, given Z' times those values. */
  double[] transposedProduct(double[] values, double[] sums) {
    double[] product = random.applyFactors(sums, true);
    for (int j = 0; j < border.length; j++) {
      product[effects + j] = Blocks.dot(border[j], values, values.length);
    }
    return product;
  }

  /** Returns whether the last factor has a pivot under {@link BlockedCholesky#LEAST_PIVOT}. */
  boolean isNearlySingular() {
    return ofEffects.map(BlockedCholesky::isNearlySingular).orElse(false);
  }

  /**
   * Factors the Hessian, and returns its log determinant: not finite unless it is positive.
   *
   * @param raised whether to raise any such pivot
   */
  double factor(double[] curvature, boolean raised) {
    double logDeterminant = ofEffects.map(h -> h.factor(curvature, raised)).orElse(0.0);
    int p = border.length;
    for (int j = 0; j < p; j++) {
      Blocks.multiply(curvature, border[j], scratch, scratch.length);
      double[] column = transposedProduct(scratch);
      double[] solved = Arrays.copyOf(column, effects);
      ofEffects.ifPresent(h -> h.solve(solved));
      absorbed[j] = solved;
      for (int k = 0; k <= j; k++) {
        borderHessian[j * p + k] = column[effects + k] - Blocks.dot(column, absorbed[k], effects);
        borderHessian[j * p + k] += roughness.isPresent() ? roughness.get().hessian(j, k) : 0;
        borderHessian[k * p + j] = borderHessian[j * p + k];
      }
    }
    System.arraycopy(borderHessian, 0, borderFactor, 0, borderFactor.length);
    return logDeterminant + PackedCholesky.factor(borderFactor, 0, p);
  }

  /** Returns the inverse Hessian's product with a vector. */
  double[] solve(double[] vector) {
    double[] x = vector.clone();
    for (int j = 0; j < border.length; j++) {
      x[effects + j] -= Blocks.dot(absorbed[j], vector, effects);
    }
    PackedCholesky.solve(borderFactor, 0, border.length, x, effects);
    ofEffects.ifPresent(h -> h.solve(x));
    for (int j = 0; j < border.length; j++) {
      Blocks.addScaled(-x[effects + j], absorbed[j], x, effects);
    }
    return x;
  }

  /**
   * Sets each row's variance, a' inverse(Hessian) a for its row a of the design.
   *
   * @return for each grouping, a matrix for each level, by rows: the derivative of half the log
   *     determinant in Lambda, at a fixed W, if that level had a Lambda of its own
   */
  double[][] differentiateDeterminant(double[] curvature, double[] variance) {
    int n = variance.length;
    Arrays.fill(variance, 0);
    double[][] solvedBorder = solveBorderRows(variance);
    ofEffects.ifPresent(BlockedCholesky::invert);
    double[][] slopes = new double[random.groupings.length][];
    for (int t = 0; t < slopes.length; t++) {
      Grouping grouping = random.groupings[t];
      int width = grouping.width();
      slopes[t] = new double[grouping.effects() * width];
      for (int c = 0; c < width; c++) {
        ofEffects.orElseThrow().solveRows(t, c, scratch);
        Blocks.multiplyAdd(scratch, random.loadings[t][c], variance, variance, n);
        for (int j = 0; j < border.length; j++) {
          int from = random.first[t] + c;
          for (int i = 0; i < n; i++) {
            scratch[i] -= absorbed[j][from + grouping.level[i] * width] * solvedBorder[j][i];
          }
        }
        Blocks.multiply(scratch, curvature, scratch, n);
        double[] sums = new double[grouping.effects()];
        grouping.addSums(scratch, sums, 0);
        for (int effect = 0; effect < sums.length; effect++) {
          slopes[t][effect * width + c] = sums[effect];
        }
      }
    }
    return slopes;
  }

  /** Returns the border's entries of inverse(Hessian) a, and adds its share of each variance. */
  private double[][] solveBorderRows(double[] variance) {
    int p = border.length;
    double[][] left = new double[p][]; // What the effects leave of each column.
    for (int j = 0; j < p; j++) {
      left[j] = new double[variance.length];
      random.addEffects(random.applyFactors(absorbed[j], false), left[j]);
      Blocks.subtract(border[j], left[j], left[j], variance.length);
    }
    double[] row = new double[p];
    for (int i = 0; p > 0 && i < variance.length; i++) {
      for (int j = 0; j < p; j++) {
        row[j] = left[j][i];
      }
      PackedCholesky.solve(borderFactor, 0, p, row, 0);
      for (int j = 0; j < p; j++) {
        variance[i] += row[j] * left[j][i];
        left[j][i] = row[j];
      }
    }
    return left;
  }
}
