package gkwjava.regression.target;

import static gkwjava.model.Parameters.ALPHA;
import static gkwjava.model.Parameters.BETA;

import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.util.List;

/** Makes each kind of {@link Target} from its settings, which it checks. */
public final class Targets {
  private Targets() {}

  /** Returns the target for a quantile, with "alpha" or "beta" as its second part. */
  public static Target quantile(Family family, double tau, String link, String shape) {
    return quantile(family, tau, link, shape, false);
  }

  /** Returns that target, or if mirrored the one whose family describes 1 - y. */
  public static Target quantile(
      Family family, double tau, String link, String shape, boolean mirrored) {
    if (family == Family.BETA_) {
      throw new IllegalArgumentException("the beta family has no quantile target: use its mean");
    }
    if (!(tau > 0 && tau < 1)) {
      throw new IllegalArgumentException("tau must be strictly between 0 and 1, not " + tau);
    }
    if (!List.of("alpha", "beta").contains(shape)) {
      throw new IllegalArgumentException("shape must be alpha or beta, not " + shape);
    }
    int second = shape.equals("alpha") ? ALPHA : BETA;
    return new QuantileTarget(
        family,
        tau,
        ResponseLink.named(link),
        family == Family.MC ? Parameters.DELTA : second,
        mirrored);
  }

  /** Returns the target for the mean and precision of the beta family. */
  public static Target mean(String link) {
    return new MeanTarget(ResponseLink.named(link));
  }

  /** Returns the target with one part for each of a family's parameters. */
  public static Target parameters(Family family) {
    return new ParameterTarget(family);
  }
}
