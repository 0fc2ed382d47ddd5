package gkwjava.regression.predict;

import gkwjava.math.BlockJet;
import gkwjava.math.Blocks;
import gkwjava.model.Parameters;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Workspace;
import gkwjava.regression.target.Tails;
import gkwjava.regression.target.Target;
import gkwjava.regression.target.Targets;
import java.util.Arrays;

/**
 * A block's predictors and directions again, with a quantile and log alpha as the first two parts.
 *
 * <p>For a small response, log beta is about alpha times -log y. It is then large, and its error is
 * in proportion to it. A normal error would reach down to a beta near 1, which puts mass at many
 * thousand times the response, and so decides the mean. The error of log alpha is near normal
 * there. The two mixtures agree to first order.
 */
final class SmallResponseCoordinates {
  /** From this log beta it is nearly a multiple of alpha. R's mixture_shape() has both limits. */
  private static final double LARGE_LOG_BETA = 6;

  /** It is unsure if 0 lies within so many of its standard deviations. */
  private static final double DEVIATIONS_TO_ZERO = 5;

  final RowPredictors rows;
  final double[][][] directions;

  /** Returns whether a row needs these coordinates. */
  static boolean suit(Model model, double[] eta, double[][] directions) {
    int[] units = model.target().units();
    if (units[1] != Parameters.BETA
        || !Double.isFinite(Blocks.sum(eta, eta.length))
        || eta[1] <= LARGE_LOG_BETA) {
      return false;
    }
    double deviation = 0;
    for (double[] direction : directions) {
      deviation = Math.hypot(deviation, direction[1]);
    }
    // With alpha as the first part, the valley between the two is curved however short it is.
    return deviation > (model.target().hasLocation() ? eta[1] / DEVIATIONS_TO_ZERO : 0);
  }

  SmallResponseCoordinates(RowPredictors old, double[][][] oldDirections) {
    Model model = old.model;
    Target from = model.target();
    Target to =
        Targets.quantile(
            model.family(), from.tau().orElse(0.5), from.link().name(), "alpha", from.isMirrored());
    int parts = old.eta.length;
    Workspace work = Workspace.ofThread();
    work.jets.reset(old.count, parts);
    BlockJet[] jets = new BlockJet[parts];
    for (int part = 0; part < parts; part++) {
      jets[part] =
          work.jets.variable(
              part, Arrays.stream(old.eta[part]).map(v -> Double.isFinite(v) ? v : 0).toArray());
    }
    BlockJet[] units = from.logUnits(work, jets);
    if (!from.hasLocation()) {
      Tails tails = new Tails(work);
      jets[0] = tails.logit(tails.logDepthOfQuantile(model.family(), units, 0.5));
    }
    jets[1] = units[Parameters.ALPHA];
    double[][] eta = new double[parts][];
    double[][][] loadings = new double[old.count][parts][parts];
    for (int part = 0; part < parts; part++) {
      eta[part] = Arrays.copyOf(jets[part].value(), old.count);
      for (int by = 0; by < parts; by++) {
        double[] slope = jets[part].first(by);
        for (int i = 0; slope != null && i < old.count; i++) {
          for (int k = 0; k < parts; k++) {
            loadings[i][part][k] += slope[i] * oldDirections[i][k][by];
          }
        }
      }
    }
    rows = old.as(model.with(to, model.method()), eta);
    directions = rows.directions(loadings);
  }
}
