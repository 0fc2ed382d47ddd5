package gkwjava.fit;

import gkwjava.model.Family;
import gkwjava.model.Parameters;

/**
 * Starting values for a general-purpose optimiser: the best point that is not far out on a ridge.
 */
public final class ModerateStart {
  /** Limits on every parameter and its reciprocal, tried in turn. */
  private static final double[] BOXES = {50, 1e3, 1e6, Double.POSITIVE_INFINITY};

  /** The log-likelihood that such a limit may lose against the family's two-parameter member. */
  private static final double ALLOWED_LOSS = 0.5;

  /** Delta starts a little above its bound of 0, so that an optimiser can step both ways. */
  private static final double LEAST_DELTA = 0.01;

  private ModerateStart() {}

  /** Returns strictly positive values from within the tightest limit that fits the sample well. */
  public static Parameters of(Problem whole, Family family, int finalists, int threads) {
    Family simplest = family.hasInnerLinks() ? Family.KW : Family.BETA_;
    double goal =
        new SampleSearch(whole, Parameters.NONE, finalists, threads).best(simplest).value()
            + ALLOWED_LOSS;
    Parameters start = Parameters.NEUTRAL;
    for (double box : BOXES) {
      Problem boxed = whole.boxed(box);
      Point best = new SampleSearch(boxed, Parameters.NONE, finalists, threads).best(family);
      start = boxed.clamp(best.parameters());
      if (best.value() <= goal) {
        break;
      }
    }
    double delta = Math.max(start.delta(), LEAST_DELTA);
    return new Parameters(start.alpha(), start.beta(), start.gamma(), delta, start.lambda());
  }
}
