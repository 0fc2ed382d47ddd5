package gkwjava.fit;

import static gkwjava.model.Parameters.ALPHA;
import static gkwjava.model.Parameters.BETA;
import static gkwjava.model.Parameters.DELTA;
import static gkwjava.model.Parameters.GAMMA;
import static gkwjava.model.Parameters.LAMBDA;

import gkwjava.math.IncompleteBeta;
import gkwjava.math.InverseBeta;
import gkwjava.math.ScalarLink;
import gkwjava.model.Parameters;
import java.util.ArrayList;
import java.util.List;

/** A fixed set of starting shapes, each with the location and spread of the sample. */
final class Starts {
  private static final double[] GAMMAS = {1, 0.02, 50};
  private static final double[] DELTAS = {0, 10, 1000};
  private static final double[] LAMBDAS = {1, 0.02, 50};

  /** A penalty keeps the optima within a few factors of e of the neutral shape. */
  private static final double[] NEAR_UNITS = {0.2, 5};

  /** Values of lambda t0 at the middle of the sample, for problems without alpha and beta. */
  private static final double[] MC_POWERS = {1, 0.02, 4, 15, 50};

  private static final double[] TRUNCATING_DELTAS = {1e3, 1e30};

  private Starts() {}

  /**
   * Returns starts whose shapes come from a grid. Without a penalty the grid is wide enough to
   * reach the far ridges.
   */
  static List<Parameters> grid(Problem problem) {
    if (!problem.isFree(ALPHA) && !problem.isFree(BETA)) {
      List<Parameters> starts = new ArrayList<>();
      for (double power : MC_POWERS) {
        starts.add(matchGammaAndDelta(problem, power));
      }
      return starts;
    }
    return (problem.isPenalised() ? nearShapes() : farShapes())
        .stream()
            .map(problem::clamp)
            .distinct()
            .map(shape -> matchAlphaAndBeta(problem, shape))
            .toList();
  }

  private static List<Parameters> farShapes() {
    List<Parameters> shapes = new ArrayList<>();
    for (double gamma : GAMMAS) {
      for (double delta : DELTAS) {
        for (double lambda : LAMBDAS) {
          shapes.add(new Parameters(1, 1, gamma, delta, lambda));
        }
      }
    }
    return shapes;
  }

  /** Returns the neutral shape, and the corners of a cube around it in the search's coordinates. */
  private static List<Parameters> nearShapes() {
    List<Parameters> shapes = new ArrayList<>(List.of(Parameters.NEUTRAL));
    for (double gamma : NEAR_UNITS) {
      for (double deltaUnit : NEAR_UNITS) {
        for (double lambda : NEAR_UNITS) {
          shapes.add(new Parameters(1, 1, gamma, deltaUnit - 1, lambda));
        }
      }
    }
    return shapes;
  }

  /**
   * Returns starts that cut a distribution off just above the largest observation. That is the
   * limit as delta and lambda grow with gamma lambda fixed, and the best ridge of many samples.
   */
  static List<Parameters> truncations(Problem problem, Parameters base) {
    double t2 = negativeLogW(base.alpha(), base.beta(), problem.spread.least());
    List<Parameters> starts = new ArrayList<>();
    for (double delta : TRUNCATING_DELTAS) {
      double lambda = (Math.log(delta) + 1) / t2;
      double gamma = base.gamma() * base.lambda() / lambda;
      starts.add(new Parameters(base.alpha(), base.beta(), gamma, delta, lambda));
    }
    return starts;
  }

  /** Returns such a start for EKw, in which alpha and beta grow with alpha lambda fixed. */
  static Parameters truncatedPower(Spread spread) {
    double logBeta = 100;
    double alpha = (logBeta + 1) / spread.least();
    return new Parameters(alpha, Math.exp(logBeta), 1, 0, 1 / (alpha * spread.middle()));
  }

  /** Solves for the alpha and beta that put two of the shape's quantiles at the sample's. */
  static Parameters matchAlphaAndBeta(Problem problem, Parameters shape) {
    Spread spread = problem.spread;
    double logHigh = logBetaT1(shape, 1 - Spread.TAIL);
    double logRatio = logHigh - logBetaT1(shape, Spread.TAIL);
    double from = Math.log(1e-6 / spread.middle());
    double to = Math.log(600 / spread.middle());
    while (to - from > 1e-5) {
      double middle = (from + to) / 2;
      double alpha = Math.exp(middle);
      double logT1 = logPhi(alpha * spread.low());
      boolean tooSmall =
          problem.isFree(BETA)
              ? logT1 - logPhi(alpha * spread.high()) < logRatio
              : logT1 + Math.log(shape.beta()) > logHigh;
      from = tooSmall ? middle : from;
      to = tooSmall ? to : middle;
    }
    double alpha = problem.heldOr(ALPHA, Math.exp(from));
    double beta = Math.exp(logHigh - logPhi(alpha * spread.low()));
    return new Parameters(alpha, beta, shape.gamma(), shape.delta(), shape.lambda());
  }

  /** Returns log(beta t1) at a quantile, which depends on gamma, delta and lambda alone. */
  private static double logBetaT1(Parameters shape, double p) {
    double logit =
        InverseBeta.logit(IncompleteBeta.of(shape.gamma(), shape.delta() + 1), Math.log(p));
    double logPower = logit > 40 ? -logit : Math.log(ScalarLink.log1pExp(-logit));
    double logT2 = logPower - Math.log(shape.lambda());
    return logT2 < -40 ? Math.log(-logT2) : logPhi(Math.exp(logT2));
  }

  /** Matches the mean and variance of the logit of w^lambda, roughly. */
  private static Parameters matchGammaAndDelta(Problem problem, double power) {
    double alpha = problem.heldOr(ALPHA, 1);
    double beta = problem.heldOr(BETA, 1);
    Spread spread = problem.spread;
    double lambda = problem.heldOr(LAMBDA, power / negativeLogW(alpha, beta, spread.middle()));
    double high = logit(lambda * negativeLogW(alpha, beta, spread.low()));
    double low = logit(lambda * negativeLogW(alpha, beta, spread.high()));
    double variance = Math.pow((high - low) / 2, 2);
    double odds = Math.exp(Math.max(-200, Math.min(200, (high + low) / 2)));
    double gamma = problem.heldOr(GAMMA, (1 + odds) / variance);
    double delta = problem.heldOr(DELTA, (1 + 1 / odds) / variance);
    return new Parameters(alpha, beta, gamma, delta, lambda);
  }

  private static double negativeLogW(double alpha, double beta, double t0) {
    return ScalarLink.phiOfScaled(beta, ScalarLink.phi(alpha * t0), alpha * t0);
  }

  private static double logit(double t) {
    return ScalarLink.phi(t) - t;
  }

  private static double logPhi(double a) {
    return a > 40 ? -a : Math.log(ScalarLink.phi(a));
  }
}
