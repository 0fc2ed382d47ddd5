package gkwjava.regression.predict;

import gkwjava.math.Blocks;
import gkwjava.math.Workers;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Predictions for some rows, from one fit or a weighted average of several. Nothing is computed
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

  private final List<Member> members;
  private final boolean uncertainty;
  private final int count;
  private final int threads;
  private volatile boolean inexact;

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

  /** Returns whether a result given so far may be short of its promised accuracy. */
  public boolean isInexact() {
    return inexact;
  }

  /**
   * Returns each row's prediction at each point. A member's further variance has no effect on the
   * response, which stays that of a typical group. Nothing mixes the link or a parameter.
   */
  public double[][] values(PredictionType type, List<double[]> at) {
    double[][] out = results(at);
    List<Member> used = mixed(type == PredictionType.RESPONSE);
    boolean plain = !uncertainty && used.get(0).variance().equals(Rows.Column.ZEROS);
    if (type.isOfDistribution() && !(plain && used.size() == 1)) {
      inBlocks(MIXTURE_BLOCK, (from, n) -> ofMixtures(used, type, at, from, n, out));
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

  /** Returns the members with the covariance that their mixtures have. */
  private List<Member> mixed(boolean typicalGroup) {
    return members.stream()
        .map(m -> m.with(uncertainty ? m.fit().withUndeterminedHeld() : m.fit().exact()))
        .map(m -> typicalGroup ? m.withoutVariance() : m)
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
    }
    if (rules.stream().flatMap(Arrays::stream).anyMatch(rule -> rule.coarse)) {
      inexact = true;
    }
  }

  private void store(
      RowDistributions rows, PredictionType type, List<double[]> at, int from, double[][] out) {
    int n = rows.masses.logInside.length;
    for (int j = 0; j < out.length; j++) {
      System.arraycopy(type.value(rows, points(at.get(j), from, n)), 0, out[j], from, n);
    }
    if (rows.inexact) {
      inexact = true;
    }
  }

  /**
   * Returns the standard errors, the lower limits and the upper limits of the predictions at the
   * estimates, each laid out as by {@link #values}. They are NaN at a row that depends on a
   * coefficient with no finite estimate.
   *
   * @param critical how many standard errors an interval reaches to either side
   */
  public double[][][] errors(PredictionType type, List<double[]> at, double critical) {
    Member member = single(type);
    double[][][] out = {results(at), results(at), results(at)};
    inBlocks(
        ERROR_BLOCK,
        (from, n) -> {
          DeltaMethod delta = new DeltaMethod(member, from, n, type);
          for (int j = 0; j < at.size(); j++) {
            double[][] found = delta.at(points(at.get(j), from, n), critical);
            for (int k = 0; k < out.length; k++) {
              System.arraycopy(found[k], 0, out[k][j], from, n);
            }
          }
        });
    return out;
  }

  /**
   * Draws a response for each row. With uncertainty, all rows share one draw of each member's
   * coefficients. Each row draws its own member, and its own further term.
   */
  public double[] draw(RandomGenerator random) {
    double[] out = new double[count];
    double[] choice = random.doubles(members.size() > 1 ? count : 0).toArray();
    double[] p = random.doubles(count).toArray();
    double passed = 0;
    for (Member member : mixed(false)) {
      Member drawn = member.with(member.fit().drawn(random)).withVarianceDrawn(random);
      double[] y =
          new Predictions(List.of(drawn), false, threads)
              .values(PredictionType.QUANTILE, List.of(p))[0];
      for (int i = 0; i < count; i++) {
        out[i] = passed == 0 || choice[i] >= passed ? y[i] : out[i];
      }
      passed += member.weight();
    }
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
