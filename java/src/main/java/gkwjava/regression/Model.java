package gkwjava.regression;

import static gkwjava.model.Parameters.ALPHA;
import static gkwjava.model.Parameters.BETA;

import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * Everything about a regression but its data. Its parts, one for each linear predictor, are those
 * of the target, then the masses at 0 and at 1.
 *
 * @param zero whether there is a mass at 0
 * @param one whether there is a mass at 1
 * @param step the step to which exact values were rounded, or 0
 */
public record Model(Target target, boolean penalised, boolean zero, boolean one, double step)
    implements Serializable {
  /** Checks the step. */
  public Model {
    if (!(step >= 0 && step <= 1)) {
      throw new IllegalArgumentException("the rounding step must be from 0 to 1, not " + step);
    }
  }

  /** Returns the target for a quantile, with "alpha" or "beta" as its second part. */
  public static Target quantile(Family family, double tau, String link, String shape) {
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
        family, tau, ResponseLink.named(link), family == Family.MC ? Parameters.DELTA : second);
  }

  /** Returns the target for the mean and precision of the beta family. */
  public static Target mean(String link) {
    return new MeanTarget(ResponseLink.named(link));
  }

  /** Returns the target with one part for each of a family's parameters. */
  public static Target parameters(Family family) {
    return new ParameterTarget(family);
  }

  /** Returns the names of the parts, in order. */
  public List<String> parts() {
    List<String> parts = new ArrayList<>(target.parts());
    if (zero) {
      parts.add("zero");
    }
    if (one) {
      parts.add("one");
    }
    return parts;
  }

  Family family() {
    return target.family();
  }

  /** Returns how many of the parts describe the distribution inside (0, 1). */
  int interiorParts() {
    return target.units().length;
  }

  /** Returns whether a part is an extra shape: one that the two-parameter member lacks. */
  boolean isExtra(int part) {
    return part < interiorParts() && target.isExtra(target.units()[part]);
  }
}
