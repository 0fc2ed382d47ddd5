package gkwjava.regression.mixed;

import gkwjava.math.Blocks;
import gkwjava.regression.design.LinearPredictors;
import gkwjava.regression.mixed.ModeSearch.Mode;
import gkwjava.regression.response.Derivatives;
import gkwjava.regression.response.RowObjective;
import gkwjava.regression.smooth.Roughness;
import java.util.Arrays;
import java.util.Optional;

/**
 * Laplace's approximation: the cost at its mode, plus half the log determinant of its Hessian
 * there.
 *
 * <p>The gradient is exact. The mode moves with the coordinates, and with it the log determinant;
 * one more solve gives that share for all coordinates at once.
 */
public final class Laplace implements Approximation {
  final RowsInMemory rows;
  final RandomDesign random;
  final JointHessian hessian;
  final RowTerms terms;

  /** Where theta begins among the coordinates. */
  final int theta;

  final Runnable progress;
  final Heap heap;
  private final double[] variance;
  private final ModeSlopes modeSlopes;

  /**
   * Prepares the rows, and refuses groupings beyond the limits or too large for the heap.
   *
   * @param origin the linear predictors where every coordinate is 0
   * @param reml whether the first part's coordinates are integrated out too
   */
  public Laplace(GroupedRows data, LinearPredictors origin, RowObjective objective, boolean reml) {
    theta = origin.coordinates.length;
    progress = data.progress();
    heap = Heap.of(data, reml);
    rows = heap.within(() -> RowsInMemory.of(data.rows(), origin));
    random = heap.within(() -> new RandomDesign(data.groupings(), rows));
    double[][] border = reml ? rows.columns[0] : new double[0][];
    hessian = heap.within(() -> new JointHessian(random, border, rows.count, heap));
    terms = heap.within(() -> new RowTerms(rows, objective, data.threads()));
    variance = heap.within(() -> new double[rows.count]);
    modeSlopes = heap.within(() -> new ModeSlopes(dimension(), hessian.size));
    heap.tryPassingArrays();
  }

  /** Sets what each row adds from now on, for a search that changes its penalty. */
  public void use(RowObjective objective) {
    terms.objective = objective;
  }

  /** Sets the penalty on the coordinates that are integrated out. */
  public void penalise(Roughness roughness) {
    hessian.penalise(roughness, theta);
  }

  /** Returns the number of coordinates: those of every part, then theta. */
  public int dimension() {
    return theta + random.entries.size();
  }

  /** Returns how many of the first coordinates are integrated out. */
  public int integrated() {
    return hessian.border.length;
  }

  /** Returns the standard deviation of one effect of a grouping, at some coordinates. */
  public double deviation(int grouping, int column, double[] coordinates) {
    int q = random.groupings[grouping].width();
    double[] factor = random.originalFactor(grouping, coordinates, theta);
    return Math.sqrt(PackedCholesky.dot(factor, column * q, factor, column * q, q));
  }

  /** Returns whether a coordinate is on the diagonal of a Lambda. */
  public boolean isDiagonal(int index) {
    return index >= theta
        && random.entries.get(index - theta).row() == random.entries.get(index - theta).column();
  }

  /**
   * Returns the parts' coordinates followed by a start for theta, which shares among the effects
   * half of the variance that a fit without them leaves.
   */
  public double[] withTheta(double[] fixed) {
    double[] start = Arrays.copyOf(fixed, dimension());
    System.arraycopy(rows.predictor(0, start, 0), 0, terms.predictor, 0, rows.count);
    terms.inFirstPredictor(start);
    double information = Arrays.stream(terms.curvature).map(Math::abs).sum();
    double left = Math.min(1, Blocks.sum(rows.weights, rows.count) / information);
    return withTheta(fixed, left / 2);
  }

  /**
   * Returns the parts' coordinates followed by a theta that shares a variance among the effects.
   */
  public double[] withTheta(double[] fixed, double variance) {
    double[] start = Arrays.copyOf(fixed, dimension());
    int columns = Arrays.stream(random.groupings).mapToInt(Grouping::width).sum();
    for (int a = theta; a < start.length; a++) {
      start[a] = isDiagonal(a) ? Math.sqrt(variance / columns) : 0;
    }
    return start;
  }

  @Override
  public int nodes() {
    return 1;
  }

  @Override
  public Optional<Marginal> at(double[] coordinates) {
    double[] start = new double[hessian.size];
    System.arraycopy(coordinates, 0, start, hessian.effects, integrated());
    return evaluate(coordinates, start, true);
  }

  @Override
  public Optional<Marginal> at(double[] coordinates, Marginal near) {
    return evaluate(coordinates, modeSlopes.predict(near, coordinates), true);
  }

  @Override
  public Optional<double[]> gradientBeside(Marginal point, int index, double step) {
    if (!modeSlopes.has(point) && evaluate(point.coordinates, point.mode, true).isEmpty()) {
      return Optional.empty();
    }
    double[] coordinates = point.coordinates.clone();
    coordinates[index] += step;
    return evaluate(coordinates, modeSlopes.predict(point, coordinates), false)
        .map(found -> found.gradient);
  }

  private Optional<Marginal> evaluate(double[] coordinates, double[] start, boolean search) {
    progress.run();
    return heap.within(
            () ->
                findMode(coordinates, start, !search)
                    .map(mode -> differentiate(coordinates.clone(), mode, search)))
        .filter(found -> Double.isFinite(found.value + Arrays.stream(found.gradient).sum()));
  }

  /** Searches from the front of a vector, which may be the centres of quadrature. */
  Optional<Mode> findMode(double[] coordinates, double[] start, boolean trusted) {
    random.setTheta(coordinates, theta);
    double[] base = rows.predictor(0, coordinates, integrated());
    double[] effects = start.length == hessian.size ? start : Arrays.copyOf(start, hessian.size);
    return new ModeSearch(terms, hessian, coordinates, base).from(effects, trusted);
  }

  private Marginal differentiate(double[] coordinates, Mode mode, boolean search) {
    int n = rows.count;
    double[] place = mode.place();
    boolean nearlySingular = hessian.isNearlySingular();
    double logDeterminant =
        nearlySingular ? hessian.factor(terms.curvature, true) : mode.logDeterminant();
    double[][] slopes = hessian.differentiateDeterminant(terms.curvature, variance);
    if (nearlySingular) {
      hessian.factor(terms.curvature, false); // The mode moves as the true Hessian says.
    }
    Derivatives fixed = terms.inAllPredictors(coordinates, variance, search);

    // The adjoint: the whole value's gradient in the mode, through the inverse Hessian.
    double[] inMode = hessian.transposedProduct(terms.totalSlope[0]);
    hessian.addPriorGradient(place, inMode);
    double[] adjoint = hessian.solve(inMode);
    double[] shift = variance;
    Arrays.fill(shift, 0);
    hessian.addProduct(adjoint, shift);

    double[] gradient = new double[dimension()];
    for (int k = 0, a = 0; k < rows.columns.length; k++) {
      double[] total = terms.totalSlope[k];
      Blocks.addProduct(total, -1, shift, terms.crossed[k], total, n);
      for (double[] column : rows.columns[k]) {
        gradient[a] = a < integrated() ? 0 : Blocks.dot(column, total, n);
        a++;
      }
    }
    double[] direct = random.differentiate(random.sums(terms.totalSlope[0], hessian.size), place);
    double[] indirect = random.differentiate(random.sums(terms.slope, hessian.size), adjoint);
    for (int k = 0; k < direct.length; k++) {
      RandomDesign.Entry entry = random.entries.get(k);
      int q = random.groupings[entry.grouping()].width();
      double[] ofLevels = slopes[entry.grouping()];
      gradient[theta + k] = direct[k] - indirect[k];
      for (int at = entry.row() * q + entry.column(); at < ofLevels.length; at += q * q) {
        gradient[theta + k] += ofLevels[at];
      }
    }

    // What one more Newton step toward the mode would change, so that the value's error is tiny.
    double remaining =
        Blocks.dot(mode.gradient(), mode.step(), hessian.size) / 2
            - Blocks.dot(mode.gradient(), adjoint, hessian.size);
    System.arraycopy(mode.sharpened(), hessian.effects, coordinates, 0, integrated());
    return new Marginal(
        coordinates,
        mode.cost() + logDeterminant / 2 + remaining,
        mode.size() + Math.abs(logDeterminant),
        gradient,
        place,
        search
            ? SearchHessian.of(
                rows, terms, hessian, place, fixed, slopes, modeSlopes.roomFor(place))
            : SearchHessian.NONE,
        nearlySingular);
  }
}
