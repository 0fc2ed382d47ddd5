package gkwjava.regression.mixed;

import gkwjava.math.Blocks;
import gkwjava.math.GaussHermite;
import gkwjava.math.Workers;
import gkwjava.regression.response.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Adaptive Gauss-Hermite quadrature, for one grouping with one effect. The likelihood is then a
 * product of one {@link LevelIntegral} for each level.
 *
 * <p>The gradient is exact. The Hessian to search with is Louis's (1982): the mean of the cost's
 * Hessian, less the covariance of its gradient. The {@link Marginal#mode} of a point holds every
 * level's centre, then the log of every level's scale.
 */
public final class AdaptiveQuadrature implements Approximation {
  /** So many nodes go on where Laplace's method fails. */
  public static final int ENOUGH_NODES = 25;

  public static final int MOST_NODES = 100;

  /** Two nodes cannot measure a variance: their own is the same wherever they stand. */
  private static final int LEAST_NODES = 3;

  /** So many nodes check Laplace's method, which errs by far more than they do. */
  private static final int CHECK_NODES = 6;

  /** Most levels need one pass or two. One that is still not adapted after these stays as it is. */
  private static final int MOST_PASSES = 40;

  /** A long step can predict any scale, but an effect is seldom much less sure than a new one. */
  private static final double GREATEST_FIRST_LOG_SCALE = 0.5;

  /** A thread takes whole levels with about so many rows at a time. */
  private static final int TASK_ROWS = 2 * Blocks.SIZE;

  /** Each task's sums wait for the others', so this many tasks at most run together. */
  private static final int TASKS_AT_ONCE = 32;

  /** What an evaluation does with its levels. */
  private enum Work {
    /** Adapts the nodes, and gives all that a search needs. */
    SEARCH,
    /** Trusts the nodes to be adapted already, and gives no Hessian. */
    BESIDE,
    /** Takes the nodes as fixed. */
    CHECK
  }

  private final Laplace laplace;
  private final GaussHermite rule;
  private final int levels;
  private final int dimension;

  /** The positions of each level's rows. */
  private final int[][] positions;

  /** The first level of each task, then the number of levels. */
  private final int[] taskStart;

  /** It is null in a check, which needs none. */
  private final ModeSlopes modeSlopes;

  private AdaptiveQuadrature(Laplace laplace, int nodes, boolean searches) {
    this.laplace = laplace;
    rule = new GaussHermite(nodes);
    dimension = laplace.dimension();
    Grouping grouping = laplace.random.groupings[0];
    levels = grouping.levels;
    positions = rowsOfLevels(grouping);
    IntStream.Builder starts = IntStream.builder().add(0);
    for (int j = 0, rows = 0; j < levels; j++) {
      rows += positions[j].length;
      if (rows >= TASK_ROWS || j == levels - 1) {
        starts.add(j + 1);
        rows = 0;
      }
    }
    taskStart = starts.build().toArray();
    modeSlopes = searches ? new ModeSlopes(dimension, 2 * levels) : null;
  }

  private static int[][] rowsOfLevels(Grouping grouping) {
    int[] counts = new int[grouping.levels];
    Arrays.stream(grouping.level).forEach(j -> counts[j]++);
    int[][] rows = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
    for (int i = grouping.level.length - 1; i >= 0; i--) {
      rows[grouping.level[i]][--counts[grouping.level[i]]] = i;
    }
    return rows;
  }

  /** Returns quadrature on a model's rows, or refuses one that it cannot {@link #serves serve}. */
  public static AdaptiveQuadrature of(Laplace laplace, int nodes) {
    if (!serves(laplace)) {
      throw new IllegalArgumentException(
          "quadrature needs one grouping with one effect, such as (1 | g), but a row of this model"
              + " has "
              + Arrays.stream(laplace.random.groupings).mapToInt(Grouping::width).sum()
              + " effects: use Laplace's method, with nAGQ = 1");
    }
    return laplace.heap.within(
        () -> new AdaptiveQuadrature(laplace, Math.max(nodes, LEAST_NODES), true));
  }

  /** Returns whether a model has one grouping with one effect, and integrates out nothing else. */
  public static boolean serves(Laplace laplace) {
    return laplace.integrated() == 0 && laplace.random.entries.size() == 1;
  }

  /**
   * Evaluates at one of Laplace's points, by a few nodes about its modes. It is nothing unless some
   * rows are at a mass or in an interval, which are what make an integrand lopsided.
   */
  public static Optional<Marginal> check(Laplace laplace, Marginal point) {
    Model model = laplace.terms.objective.model();
    boolean lopsided =
        model.zero() || model.one() || model.step() > 0 || laplace.rows.hasIntervals();
    if (!lopsided || !serves(laplace)) {
      return Optional.empty();
    }
    return laplace.heap.within(
        () -> {
          AdaptiveQuadrature few = new AdaptiveQuadrature(laplace, CHECK_NODES, false);
          double[] nodes = few.aboutModes(point.coordinates, point.mode);
          return few.evaluate(point.coordinates, nodes, Work.CHECK);
        });
  }

  @Override
  public int nodes() {
    return rule.nodes.length;
  }

  @Override
  public Optional<Marginal> at(double[] coordinates) {
    return evaluate(coordinates, aboutModes(coordinates, new double[levels]), Work.SEARCH);
  }

  @Override
  public Optional<Marginal> at(double[] coordinates, Marginal near) {
    double[] nodes = modeSlopes.predict(near, coordinates);
    for (int j = levels; j < nodes.length; j++) {
      nodes[j] = Math.min(nodes[j], Math.max(near.mode[j], GREATEST_FIRST_LOG_SCALE));
    }
    return evaluate(coordinates, nodes, Work.SEARCH);
  }

  @Override
  public Optional<double[]> gradientBeside(Marginal point, int index, double step) {
    if (!modeSlopes.has(point) && evaluate(point.coordinates, point.mode, Work.SEARCH).isEmpty()) {
      return Optional.empty();
    }
    double[] coordinates = point.coordinates.clone();
    coordinates[index] += step;
    return evaluate(coordinates, modeSlopes.predict(point, coordinates), Work.BESIDE)
        .map(found -> found.gradient);
  }

  /** Returns nodes as Laplace's method would place them, but no wider than the prior's own. */
  private double[] aboutModes(double[] coordinates, double[] start) {
    double[] nodes = new double[2 * levels];
    laplace
        .findMode(coordinates, start, false)
        .ifPresent(
            mode -> {
              double[] ones = new double[levels];
              Arrays.fill(ones, 1);
              double[] variances = laplace.hessian.solve(ones); // H is diagonal.
              for (int j = 0; j < levels; j++) {
                nodes[j] = mode.place()[j];
                nodes[levels + j] = Math.log(Math.min(1, variances[j])) / 2;
              }
            });
    return nodes;
  }

  /** The sums over some levels. */
  private final class Sum {
    double value;
    double size;
    final double[] gradient = new double[dimension];
    final double[][] hessian;

    Sum(Work work) {
      hessian = work == Work.BESIDE ? new double[0][] : new double[dimension][dimension];
    }

    void add(Sum other) {
      value += other.value;
      size += other.size;
      Blocks.add(gradient, other.gradient, gradient, dimension);
      for (int a = 0; a < hessian.length; a++) {
        for (int b = 0; b <= a; b++) {
          hessian[a][b] += other.hessian[a][b];
          hessian[b][a] = hessian[a][b];
        }
      }
    }
  }

  /** Evaluates from some nodes, which a search leaves adapted. */
  private Optional<Marginal> evaluate(double[] coordinates, double[] nodes, Work work) {
    laplace.progress.run();
    double[][] slopes = work == Work.SEARCH ? modeSlopes.roomFor(nodes) : new double[0][];
    Sum sum = new Sum(work);
    for (int done = 0; done < taskStart.length - 1; done += TASKS_AT_ONCE) {
      int first = done;
      int count = Math.min(TASKS_AT_ONCE, taskStart.length - 1 - done);
      Workers.map(
              count,
              laplace.terms.threads,
              k -> sumTask(first + k, coordinates, nodes, slopes, work))
          .forEach(sum::add);
    }
    if (!Double.isFinite(sum.value + Blocks.sum(sum.gradient, dimension))) {
      return Optional.empty();
    }
    SearchHessian second = new SearchHessian(sum.hessian, new double[0][], new double[0]);
    return Optional.of(
        new Marginal(coordinates.clone(), sum.value, sum.size, sum.gradient, nodes, second, false));
  }

  /** Sums one task's levels. A search also writes their nodes, and the slopes of those. */
  private Sum sumTask(
      int task, double[] coordinates, double[] nodes, double[][] slopes, Work work) {
    List<LevelIntegral> all = new ArrayList<>();
    for (int j = taskStart[task]; j < taskStart[task + 1]; j++) {
      all.add(new LevelIntegral(rule, dimension, j, nodes[j], nodes[levels + j]));
    }
    LevelRows rows = new LevelRows(laplace, positions, all, coordinates);
    rows.integrate(nodes());
    Sum sum = new Sum(work);
    if (work == Work.SEARCH) {
      adapt(all, coordinates);
    }
    if (work != Work.BESIDE) {
      sum.size = rows.addMeanHessian(nodes(), sum.hessian);
      all.forEach(level -> level.subtractCovariance(sum.hessian));
    }
    for (LevelIntegral level : all) {
      sum.value += work == Work.CHECK || level.isNear() ? level.adaptedValue() : Double.NaN;
      for (int a = 0; a < dimension; a++) {
        double[] move = work == Work.CHECK ? new double[2] : level.slopes(a);
        sum.gradient[a] += level.mean[a] + level.changeBy(move);
        if (work == Work.SEARCH) {
          slopes[a][level.level] = Math.exp(level.logScale) * move[0];
          slopes[a][levels + level.level] = move[1];
        }
      }
      if (work == Work.SEARCH) {
        nodes[level.level] = level.centre;
        nodes[levels + level.level] = level.logScale;
      }
    }
    return sum;
  }

  private void adapt(List<LevelIntegral> all, double[] coordinates) {
    List<LevelIntegral> left = all;
    for (int pass = 1; pass < MOST_PASSES; pass++) {
      left = left.stream().filter(level -> !level.isAdapted()).toList();
      if (left.isEmpty()) {
        return;
      }
      left.forEach(LevelIntegral::adapt);
      new LevelRows(laplace, positions, left, coordinates).integrate(nodes());
    }
  }
}
