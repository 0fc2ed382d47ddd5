package gkwjava.regression.predict;

import gkwjava.math.BlockJet;
import gkwjava.math.Blocks;
import gkwjava.math.GaussHermite;
import gkwjava.math.ScalarLink;
import gkwjava.math.Workers;
import gkwjava.regression.response.Model;
import gkwjava.regression.target.ResponseLink;
import gkwjava.regression.target.Tails;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Erfc;

/**
 * The variances of a mixed model on the scale of its link g, over some weighted rows. Masses,
 * rounding and censoring are left out.
 *
 * @param fixed the variance of the first linear predictor, without the effects
 * @param random the mean variance of a row's effects
 * @param residual the mean variance of g(y) within a group, over the squared rate at which the
 *     effects move the mean of g(y). So random / (random + residual) is exactly the correlation of
 *     g(y) between two rows of one group that have the same covariates.
 */
public record VarianceComponents(double fixed, double random, double residual) {
  /** A row takes 144 quantiles, so of more rows than this the residual variance takes a sample. */
  private static final int MOST_ROWS = 2000;

  /** Effects are given at least this standard deviation, so that the rate is defined at 0. */
  private static final double LEAST_DEVIATION = 1e-4;

  /** Beyond this logit a probability underflows, and a link takes its limiting form. */
  private static final double FAR_LOGIT = 700;

  /** For the effects, and for the normal score of the response. */
  private static final GaussHermite RULE = new GaussHermite(12);

  /** One row's weight, linear predictors and variance of effects. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Row(double weight, double[] eta, double variance) {}

  /** Leaves out the rows that the member cannot predict. */
  public static VarianceComponents of(Member given, int threads) {
    Member member = new Member(given.fit(), given.rows(), 1, given.effects().withAllLevelsNew());
    int count = member.rows().count();
    List<Row> rows =
        IntStream.range(0, Blocks.pieces(count, Blocks.SIZE))
            .mapToObj(block -> rows(member, block * Blocks.SIZE))
            .flatMap(List::stream)
            .sorted(Comparator.comparingDouble(row -> row.eta[0]))
            .toList();
    if (rows.isEmpty()) {
      throw new IllegalArgumentException("no row has a positive weight and finite covariates");
    }
    double total = rows.stream().mapToDouble(Row::weight).sum();
    double mean = rows.stream().mapToDouble(row -> row.weight * row.eta[0]).sum() / total;
    double squares =
        rows.stream().mapToDouble(row -> row.weight * Math.pow(row.eta[0] - mean, 2)).sum();
    return new VarianceComponents(
        squares / total,
        rows.stream().mapToDouble(row -> row.weight * row.variance).sum() / total,
        residual(member.fit().model(), sample(rows, total), threads));
  }

  private static List<Row> rows(Member member, int from) {
    RowPredictors block =
        new RowPredictors(member, from, Math.min(Blocks.SIZE, member.rows().count() - from));
    double[] weights = block.read(member.rows().weights());
    double[] variances = block.newLevelVariances();
    return IntStream.range(0, block.count)
        .mapToObj(i -> new Row(weights[i], block.at(i), variances[i]))
        .filter(row -> row.weight > 0 && Double.isFinite(Arrays.stream(row.eta).sum()))
        .toList();
  }

  /** Returns the rows at even steps of their summed weight, or all of them if they are few. */
  private static List<Row> sample(List<Row> rows, double total) {
    if (rows.size() <= MOST_ROWS) {
      return rows;
    }
    Row[] sample = new Row[MOST_ROWS];
    double passed = 0;
    for (int k = 0, i = -1; k < MOST_ROWS; k++) {
      while (passed < (k + 0.5) * total / MOST_ROWS) {
        passed += rows.get(++i).weight;
      }
      sample[k] = new Row(1, rows.get(i).eta, rows.get(i).variance);
    }
    return List.of(sample);
  }

  private static double residual(Model model, List<Row> rows, int threads) {
    List<double[]> each = Workers.map(rows.size(), threads, i -> variances(model, rows.get(i)));
    double[] sums = new double[3];
    for (int i = 0; i < rows.size(); i++) {
      Blocks.addScaled(rows.get(i).weight, each.get(i), sums, sums.length);
    }
    return sums[0] / rows.stream().mapToDouble(Row::weight).sum() * sums[2] / sums[1];
  }

  /**
   * Returns the variance of a row's g(y) within groups and between them, and that of its effects.
   */
  private static double[] variances(Model model, Row row) {
    int nodes = RULE.weights.length;
    double deviation = Math.max(LEAST_DEVIATION, Math.sqrt(row.variance));
    double[][] eta = new double[row.eta.length][nodes];
    for (int part = 0; part < eta.length; part++) {
      Arrays.fill(eta[part], row.eta[part]);
    }
    Arrays.setAll(eta[0], j -> row.eta[0] + deviation * RULE.nodes[j]);
    double[][] linked = new double[nodes][nodes]; // By group, then by quantile.
    PredictorBlocks.forEach(
        eta,
        (work, from, block) -> {
          BlockJet[] units = model.target().logUnits(work, block);
          Tails tails = new Tails(work);
          for (int q = 0; q < nodes; q++) {
            double p = Erfc.value(-RULE.nodes[q] / Math.sqrt(2)) / 2;
            double[] logits =
                tails.logit(tails.logDepthOfQuantile(model.family(), units, p)).value();
            for (int j = 0; j < nodes; j++) {
              linked[j][q] = linked(model, logits[j]);
            }
          }
        });
    double[] within = Arrays.stream(linked).mapToDouble(VarianceComponents::variance).toArray();
    double[] means = Arrays.stream(linked).mapToDouble(VarianceComponents::mean).toArray();
    return new double[] {mean(within), variance(means), deviation * deviation};
  }

  /** Under the Cauchy link g(y) may have no variance, so the logit serves. */
  private static double linked(Model model, double logit) {
    return switch (model.target().link()) {
      case LOGIT, CAUCHIT -> logit;
      case CLOGLOG -> cloglog(logit);
      case LOGLOG -> -cloglog(-logit);
      case PROBIT -> Math.copySign(probit(Math.abs(logit)), logit);
    };
  }

  private static double cloglog(double logit) {
    return logit < -FAR_LOGIT ? logit : Math.log(ScalarLink.log1pExp(logit));
  }

  private static double probit(double logit) {
    return logit > FAR_LOGIT
        ? Math.sqrt(2 * logit - Math.log(4 * Math.PI * logit))
        : -ResponseLink.PROBIT.working(1 / (1 + Math.exp(logit)));
  }

  private static double mean(double[] values) {
    return Blocks.dot(RULE.weights, values, values.length);
  }

  private static double variance(double[] values) {
    double mean = mean(values);
    return mean(Arrays.stream(values).map(v -> (v - mean) * (v - mean)).toArray());
  }
}
