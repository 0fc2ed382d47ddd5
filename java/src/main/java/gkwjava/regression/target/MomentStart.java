package gkwjava.regression.target;

import gkwjava.math.BlockJet;
import gkwjava.math.ScalarLink;
import gkwjava.regression.rows.Workspace;

/**
 * Rough two-parameter fits to a typical row, from least squares on a link's scale.
 *
 * @param centre the mean on that scale
 * @param spread the residuals' standard deviation on it
 * @param depth -log x at the centre
 * @param depthSpread the standard deviation of log(-log x) that the spread implies
 */
public record MomentStart(double centre, double spread, double depth, double depthSpread) {
  /** The standard deviation of log(-log x) for a Kumaraswamy distribution with beta = 1. */
  private static final double GUMBEL = Math.PI / Math.sqrt(6);

  /** The least spread, so that a design that fits every row exactly still has a finite start. */
  private static final double LEAST_SPREAD = 1e-7;

  /** The log of the largest beta to start from, with room below overflow at 709. */
  private static final double HIGHEST_LOG_BETA = 600;

  public static MomentStart of(ResponseLink link, double centre, double spread) {
    Workspace work = Workspace.ofThread();
    work.jets.reset(1, 1);
    BlockJet depth = link.depth(work, work.jets.variable(0, new double[] {centre}));
    double t = depth.value()[0];
    return new MomentStart(
        centre, spread, t, Math.max(LEAST_SPREAD, -depth.first(0)[0] / t * spread));
  }

  /** Returns a quantile on the link's scale, as if residuals were normal. */
  double location(double tau) {
    return centre + spread * ResponseLink.PROBIT.working(tau);
  }

  double logit() {
    return ScalarLink.phi(depth) - depth;
  }

  /** The spread of log(-log x) falls as 1 / log beta for large beta, and as 1 / beta for small. */
  double logBeta() {
    double ratio = GUMBEL / depthSpread;
    return ratio > 1 ? Math.min(HIGHEST_LOG_BETA, ratio - 1) : Math.log(ratio);
  }

  /** Returns the log alpha that, with that beta, puts the median at the centre. */
  double logAlpha() {
    return Math.log(ScalarLink.phi(Math.min(700, Math.log(2) / Math.exp(logBeta()))) / depth);
  }

  /** Matches the beta family's variance of the logit, about 1 / (gamma (1 - mean)). */
  double logGamma() {
    double complement = -Math.expm1(-depth);
    double variance = Math.pow(depthSpread * depth / complement, 2) * complement;
    return Math.log((1 + Math.sqrt(1 + 4 * variance)) / (2 * variance));
  }
}
