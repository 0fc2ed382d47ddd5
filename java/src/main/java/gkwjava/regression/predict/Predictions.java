package gkwjava.regression.predict;

import gkwjava.math.Blocks;
import gkwjava.math.Workers;
import gkwjava.regression.response.Model;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The one entry to predictions, from one fit or a weighted average of several. Nothing is computed
 * until it is asked for, and then a block at a time, so memory is the result plus a constant. A
 * result is NaN at a row whose predictors are not finite.
 *
 * <p>{@code at} is a list of points. Each is one value for all rows, or one for each, and gets an
 * array of results. A type that takes no point is given {@link #NO_POINT}.
 */
public final class Predictions {
  public static final List<double[]> NO_POINT = List.of(new double[] {0});

  /** A mixture takes up to milliseconds a row, so its tasks are short enough to share out. */
  private static final int MIXTURE_BLOCK = 32;

  /** A row's covariance is built from a vector as long as the coefficients, for each part. */
  private static final int ERROR_BLOCK = 128;

  /** The draws of a block are shared out in up to so many tasks, each of which prepares it anew. */
  private static final int DRAW_TASKS = 4;

  /** A remote tail decides a mean that uncertainty takes so many times as far from an end. */
  private static final double REMOTE_MEAN = 1.5;

  /** And a variance that it makes so many times as large. */
  private static final double REMOTE_VARIANCE = 25;

  /** A reason to trust a result less. */
  public enum Doubt {
    /** It may be short of its promised accuracy. */
    INEXACT,

    /** It is a moment that the error of the estimates decides, through a remote tail. */
    REMOTE,

    /** It is of a new group, whose log beta has an error far from the normal that it is given. */
    SKEWED
  }

  private final List<Member> members;
  private final boolean uncertainty;
  private final int count;
  private final int threads;
  private final Map<Doubt, BitSet> doubts = new EnumMap<>(Doubt.class);

  /**
   * Prepares predictions. The response is the first member's kind, so ask an average for its
   * median.
   *
   * @param uncertainty whether each row's distribution is mixed over the error of the coefficients
   */
  public Predictions(List<Member> members, boolean uncertainty, int threads) {
    this.members = members;
    this.uncertainty = uncertainty;
    this.threads = threads;
    count = members.get(0).rows().count();
  }

  /** Returns the rows at which a doubt applies to any result given so far. */
  public synchronized int[] rowsWith(Doubt doubt) {
    return doubts.getOrDefault(doubt, new BitSet()).stream().toArray();
  }

  private synchronized void doubt(Doubt doubt, int row) {
    doubts.computeIfAbsent(doubt, none -> new BitSet()).set(row);
  }

  /**
   * Returns each row's prediction at each point. A new group's response is that of a typical one.
   * Nothing mixes the link or a parameter.
   */
  public double[][] values(PredictionType type, List<double[]> at) {
    double[][] out = results(at);
    List<Member> used = mixed(type == PredictionType.RESPONSE);
    boolean plain = !uncertainty && !used.get(0).effects().integrates();
    if (type.isOfDistribution() && !(plain && used.size() == 1)) {
      inBlocks(MIXTURE_BLOCK, (from, n) -> ofMixtures(used, type, at, from, n, out));
      if (uncertainty && (type == PredictionType.MEAN || type == PredictionType.VARIANCE)) {
        remoteTails(type, out[0]).forEach(row -> doubt(Doubt.REMOTE, row));
      }
      return out;
    }
    Member member = single(type);
    inBlocks(
        Blocks.SIZE,
        (from, n) -> {
          RowPredictors rows = new RowPredictors(member, from, n);
          store(new PlugInDistributions(rows.model, rows.eta), type, at, from, out);
        });
    return out;
  }

  /** Compares each row's moment with what it is at the estimates. */
  private IntStream remoteTails(PredictionType type, double[] mixed) {
    double[] plain = new Predictions(members, false, threads).values(type, NO_POINT)[0];
    return IntStream.range(0, count)
        .filter(
            i ->
                type == PredictionType.MEAN
                    ? Math.max(mixed[i] / plain[i], (1 - mixed[i]) / (1 - plain[i])) > REMOTE_MEAN
                    : mixed[i] / plain[i] > REMOTE_VARIANCE);
  }

  /** Returns the members with the covariance that their mixtures have. */
  private List<Member> mixed(boolean typicalGroup) {
    return members.stream()
        .map(m -> m.with(uncertainty ? m.fit().withUndeterminedHeld() : m.fit().exact()))
        .map(m -> typicalGroup ? m.withNewLevelsTypical() : m)
        .toList();
  }

  private void ofMixtures(
      List<Member> used, PredictionType type, List<double[]> at, int from, int n, double[][] out) {
    Model model = used.get(0).fit().model();
    boolean moment = type.isMoment(model);
    List<Quadrature[]> rules = used.stream().map(m -> Quadrature.of(m, from, n, moment)).toList();
    for (int i = 0; i < n; i++) {
      int row = i;
      List<Mixture.Components> all = rules.stream().map(rule -> rule[row].components(row)).toList();
      boolean one = all.size() == 1 && all.get(0).logWeights().length == 1;
      store(one ? all.get(0).distributions() : new Mixture(model, all), type, at, from + i, out);
      if (rules.stream().anyMatch(rule -> rule[row].wasCoarse())) {
        doubt(Doubt.INEXACT, from + i);
      }
      if (rules.stream().anyMatch(rule -> rule[row].skewed.get(row))) {
        doubt(Doubt.SKEWED, from + i);
      }
    }
  }

  private void store(
      RowDistributions rows, PredictionType type, List<double[]> at, int from, double[][] out) {
    int n = rows.masses.logInside.length;
    for (int j = 0; j < out.length; j++) {
      System.arraycopy(type.value(rows, points(at.get(j), from, n)), 0, out[j], from, n);
    }
    rows.inexact.stream().forEach(i -> doubt(Doubt.INEXACT, from + i));
  }

  /**
   * Returns the standard errors, the lower limits and the upper limits of the predictions at the
   * estimates, each laid out as by {@link #values}. They are NaN at a row that depends on a
   * coefficient with no finite estimate, and for a quantile on or near a mass, which a fourth array
   * marks with 1.
   *
   * @param df the degrees of freedom of t, which are infinite for the normal distribution
   */
  public double[][][] errors(PredictionType type, List<double[]> at, double level, double df) {
    double critical = Coverage.critical(level, df);
    double[][][] out = {results(at), results(at), results(at), results(at)};
    byDeltaMethod(
        type,
        (delta, from, n) -> {
          MassReach masses = new MassReach(deltaMember(type), from, n, type);
          for (int j = 0; j < at.size(); j++) {
            double[] points = points(at.get(j), from, n);
            double[][] found = delta.at(points, critical);
            for (int i = 0; i < n; i++) {
              boolean steep = masses.reaches(i, points[i]);
              for (int k = 0; k < found.length; k++) {
                out[k][j][from + i] = steep ? Double.NaN : found[k][i];
              }
              out[found.length][j][from + i] = steep ? 1 : 0;
            }
          }
        });
    return out;
  }

  /**
   * Returns how each row's prediction moves with independent standard normal errors: one for each
   * column of the coefficients' root, then those of the effects' variances, and last that of the
   * row's own effects. This is for packages that contrast rows.
   */
  public double[][] loadings(PredictionType type) {
    double[][] out = new double[count][];
    byDeltaMethod(
        type, (delta, from, n) -> System.arraycopy(delta.loadings(new double[n]), 0, out, from, n));
    return out;
  }

  private interface DeltaTask {
    void run(DeltaMethod delta, int from, int n);
  }

  private Member deltaMember(PredictionType type) {
    Member given = single(type);
    return type.dependsOnNewLevels(given.fit().model()) ? given : given.withNewLevelsTypical();
  }

  private void byDeltaMethod(PredictionType type, DeltaTask task) {
    Member member = deltaMember(type);
    inBlocks(
        member.effects().integrates() ? 1 : ERROR_BLOCK,
        (from, n) -> task.run(new DeltaMethod(member, from, n, type), from, n));
  }

  /**
   * Draws a response for each row. With uncertainty, all rows share one draw of each member's
   * coefficients. Each row draws its own member, and its own further term.
   */
  public double[] draw(RandomGenerator random) {
    double[] choices = random.doubles(members.size() > 1 ? count : 0).map(this::chosen).toArray();
    double[] shares = random.doubles(count).toArray();
    int size = mixed(false).stream().mapToInt(member -> member.fit().root().length).sum();
    double[] errors = normals(random, size);
    double[] effects = normals(random, members.get(0).effects().integrates() ? count : 0);
    return draws(List.of(Chance.of(choices, shares, effects, new double[0], errors)));
  }

  private static double[] normals(RandomGenerator random, int size) {
    return DoubleStream.generate(random::nextGaussian).limit(size).toArray();
  }

  /** Returns the member whose share of the weights a uniform value falls in. */
  private int chosen(double uniform) {
    int k = 0;
    double passed = members.get(0).weight();
    while (passed <= uniform && k + 1 < members.size()) {
      passed += members.get(++k).weight();
    }
    return k;
  }

  /** Returns the responses that each chance gives, in turn, before any rounding or censoring. */
  public double[] draws(List<Chance> chances) {
    double[] out = new double[Math.multiplyExact(count, chances.size())];
    List<Member> used = mixed(false);
    int tasks = Math.min(DRAW_TASKS, chances.size());
    Workers.run(
        Blocks.pieces(count, Blocks.SIZE) * tasks,
        threads,
        task -> {
          int from = task / tasks * Blocks.SIZE;
          for (int k = 0; k < used.size(); k++) {
            Draws draws = new Draws(used, k, from, Math.min(Blocks.SIZE, count - from), out);
            for (int c = task % tasks; c < chances.size(); c += tasks) {
              draws.add(chances.get(c), c * count + from);
            }
            draws.finish();
          }
        });
    return out;
  }

  private Member single(PredictionType type) {
    if (members.size() > 1) {
      throw new IllegalArgumentException("an average has no " + type + " at the estimates");
    }
    return members.get(0);
  }

  private double[][] results(List<double[]> at) {
    for (double[] point : at) {
      if (point.length != 1 && point.length != count) {
        throw new IllegalArgumentException(
            "there are " + point.length + " values to predict at, for " + count + " rows");
      }
    }
    return new double[at.size()][count];
  }

  private static double[] points(double[] point, int from, int n) {
    double[] block = new double[n];
    Arrays.setAll(block, i -> point[point.length == 1 ? 0 : from + i]);
    return block;
  }

  private interface BlockTask {
    void run(int from, int n);
  }

  private void inBlocks(int size, BlockTask task) {
    Workers.run(
        Blocks.pieces(count, size),
        threads,
        block -> task.run(block * size, Math.min(size, count - block * size)));
  }
}
