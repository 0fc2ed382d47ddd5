package gkwjava.regression.predict;

import gkwjava.math.Blocks;
import gkwjava.model.Parameters;
import gkwjava.regression.response.Model;
import gkwjava.regression.target.Target;
import gkwjava.regression.target.Targets;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * Where a row is better described with a quantile and log alpha as its first two parts.
 *
 * <p>For a small response, log beta is about alpha times -log y. It is then large, and its error is
 * in proportion to it. A normal error would reach down to a beta near 1, which puts mass at many
 * thousand times the response, and so decides the mean. The error of log alpha is near normal
 * there. The two mixtures agree to first order.
 */
final class SmallResponseCoordinates {
  /** From this log beta it is nearly a multiple of alpha. */
  private static final double LARGE_LOG_BETA = 6;

  /** It is unsure if 0 lies within so many of its standard deviations. */
  private static final double DEVIATIONS_TO_ZERO = 5;

  private SmallResponseCoordinates() {}

  /** Returns whether a log beta with this standard deviation has an error far from normal. */
  static boolean isSkewed(double logBeta, double deviation) {
    return logBeta > LARGE_LOG_BETA && deviation > logBeta / DEVIATIONS_TO_ZERO;
  }

  /** Returns which of a block's rows need these coordinates, given their directions on demand. */
  static boolean[] suit(RowPredictors rows, Supplier<double[][][]> directions) {
    boolean[] suited = new boolean[rows.count];
    Target target = rows.model.target();
    if (target.units()[1] != Parameters.BETA
        || Arrays.stream(rows.eta[1]).noneMatch(logBeta -> logBeta > LARGE_LOG_BETA)) {
      return suited;
    }
    double[][][] all = directions.get();
    for (int i = 0; i < suited.length; i++) {
      double deviation = Arrays.stream(all[i]).mapToDouble(d -> d[1]).reduce(0, Math::hypot);
      // With alpha as the first part, the valley between the two is curved however short it is.
      boolean curved = !target.hasLocation() && deviation > 0;
      suited[i] =
          Double.isFinite(Blocks.sum(rows.at(i), rows.eta.length))
              && isSkewed(rows.eta[1][i], curved ? Double.POSITIVE_INFINITY : deviation);
    }
    return suited;
  }

  /** Returns some rows in these coordinates. */
  static CoordinateChange of(Model model, double[][] eta) {
    Target from = model.target();
    Target to =
        Targets.quantile(
            model.family(), from.tau().orElse(0.5), from.link().name(), "alpha", from.isMirrored());
    return new CoordinateChange(model, eta, to);
  }
}
