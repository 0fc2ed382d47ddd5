package gkwjava.regression.predict;

import gkwjava.math.BlockJet;
import gkwjava.regression.response.Model;
import gkwjava.regression.target.Tails;
import java.util.Arrays;
import org.apache.commons.numbers.gamma.Erfc;

/**
 * How fast each row's distribution moves along each direction of its predictors, in its own local
 * standard deviations for a unit step. That decides how many nodes the direction needs.
 *
 * <p>A distribution is sketched by five quantiles. The gap between neighbours, over the gap between
 * their normal scores, is a local standard deviation.
 */
final class Sensitivities {
  /** The normal scores of the quantiles. */
  private static final double[] SCORES = {-2.5, -1.5, 0, 1.5, 2.5};

  private static final double[] PROBABILITIES =
      Arrays.stream(SCORES).map(score -> Erfc.value(-score / Math.sqrt(2)) / 2).toArray();

  /** Each direction is tried so many standard deviations to either side, to show its bend. */
  private static final double PROBE = 2;

  /** From this speed the first direction goes far enough for the distribution to change shape. */
  static final double WIDE = 0.75;

  /** A wide direction is searched for its fastest point, so many standard deviations each way. */
  private static final double SCAN = 4;

  private static final int MOST_SCAN_POINTS = 200;

  /** A step along it that is short enough to give a derivative. */
  private static final double NUDGE = 1e-4;

  /** The other directions narrow the distribution, and are allowed for up to this factor. */
  private static final double MOST_NARROWING = 4;

  /** The speed assumed where a sketch overflows. */
  private static final double UNKNOWN = 2;

  private Sensitivities() {}

  /** Returns the speed of each row along the direction of each part of the inside. */
  static double[][] of(RowPredictors rows, double[][][] directions) {
    int parts = rows.model.interiorParts();
    double[][] speeds = new double[rows.count][parts];
    double[] logNarrowing = new double[rows.count];
    double[][] centre = null; // Exact predictors never need it.
    for (int k = 0; k < parts; k++) {
      int part = k;
      if (Arrays.stream(directions).allMatch(row -> row[part][part] == 0)) {
        continue;
      }
      centre = centre != null ? centre : sketches(rows.model, rows.eta);
      double[][] ahead = probe(rows, directions, k, PROBE);
      double[][] behind = probe(rows, directions, k, -PROBE);
      for (int i = 0; i < rows.count; i++) {
        if (directions[i][k][k] != 0) {
          speeds[i][k] = speed(behind[i], centre[i], ahead[i]);
          double change = Math.abs(Math.log(range(ahead[i]) / range(behind[i]))) / 2;
          logNarrowing[i] += k > 0 && Double.isFinite(change) ? change : 0;
        }
      }
    }
    for (int i = 0; i < rows.count; i++) {
      if (speeds[i][0] > WIDE) {
        double narrowing = Math.min(MOST_NARROWING, Math.exp(logNarrowing[i]));
        speeds[i][0] = narrowing * fastest(rows.model, rows.at(i), directions[i][0]);
      }
    }
    return speeds;
  }

  private static double[][] probe(RowPredictors rows, double[][][] directions, int k, double by) {
    double[] steps = new double[rows.count];
    Arrays.fill(steps, by);
    return sketches(rows.model, rows.moved(directions, k, steps));
  }

  /** A movement of v z + c z^2 is about as hard to integrate as one of sqrt(v^2 + 4 |c|) z. */
  private static double speed(double[] behind, double[] centre, double[] ahead) {
    double most = 0;
    for (int q = 0; q < SCORES.length; q++) {
      double unit = deviation(centre, q);
      double slope = (ahead[q] - behind[q]) / (2 * PROBE * unit);
      double bend = (ahead[q] + behind[q] - 2 * centre[q]) / (2 * PROBE * PROBE * unit);
      most = Math.max(most, Math.sqrt(slope * slope + 4 * Math.abs(bend)));
    }
    return Double.isFinite(most) ? Math.max(most, Double.MIN_NORMAL) : UNKNOWN;
  }

  /** Returns the greatest speed at points along a direction, at most 1 apart in the predictor. */
  private static double fastest(Model model, double[] eta, double[] direction) {
    int gaps = (int) Math.min(MOST_SCAN_POINTS, Math.ceil(2 * SCAN * Math.max(1, direction[0])));
    double[][] path = new double[eta.length][2 * gaps + 2];
    for (int point = 0; point < path[0].length; point++) {
      int pair = point / 2;
      double z = SCAN * (2.0 * pair / gaps - 1) + point % 2 * NUDGE;
      for (int part = 0; part < eta.length; part++) {
        path[part][point] = eta[part] + z * direction[part];
      }
    }
    double[][] sketches = sketches(model, path);
    double most = WIDE;
    for (int point = 0; point < sketches.length; point += 2) {
      for (int q = 0; q < SCORES.length; q++) {
        double move = Math.abs(sketches[point + 1][q] - sketches[point][q]);
        double speed = move / (NUDGE * deviation(sketches[point], q));
        most = Double.isFinite(speed) ? Math.max(most, speed) : most;
      }
    }
    return most;
  }

  /** Returns the smaller local standard deviation on either side of a quantile. */
  private static double deviation(double[] sketch, int q) {
    double least = Double.POSITIVE_INFINITY;
    for (int left = Math.max(0, q - 1); left <= Math.min(q, SCORES.length - 2); left++) {
      double gap = Math.abs(sketch[left + 1] - sketch[left]);
      least = Math.min(least, gap / (SCORES[left + 1] - SCORES[left]));
    }
    return least;
  }

  private static double range(double[] sketch) {
    return Math.abs(sketch[0] - sketch[SCORES.length - 1]);
  }

  /** Returns each row's quantiles, as log(-log x). */
  private static double[][] sketches(Model model, double[][] eta) {
    double[][] sketches = new double[eta[0].length][SCORES.length];
    PredictorBlocks.forEach(
        eta,
        (work, from, block) -> {
          BlockJet[] units = model.target().logUnits(work, block);
          Tails tails = new Tails(work);
          for (int q = 0; q < SCORES.length; q++) {
            double[] s = tails.logDepthOfQuantile(model.family(), units, PROBABILITIES[q]).value();
            for (int i = 0; i < work.jets.length(); i++) {
              sketches[from + i][q] = s[i];
            }
          }
        });
    return sketches;
  }
}
