package gkwjava.regression.response;

import gkwjava.model.Family;
import gkwjava.model.FitMethod;
import gkwjava.regression.design.DesignScan;
import gkwjava.regression.rows.Pass;
import gkwjava.regression.target.Target;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * Everything about a regression but its data. Its parts, one for each linear predictor, are those
 * of the target, then the masses at 0 and at 1.
 *
 * @param zero whether there is a mass at 0
 * @param one whether there is a mass at 1
 * @param ordered whether the ends' parts are cutpoints on the first part: see {@link Inflation}
 * @param step the step to which exact values were rounded, or 0
 */
public record Model(
    Target target, FitMethod method, boolean zero, boolean one, boolean ordered, double step)
    implements Serializable {
  /** Checks the step, and that ordered ends have a location to follow. */
  public Model {
    if (!(step >= 0 && step <= 1)) {
      throw new IllegalArgumentException("the rounding step must be from 0 to 1, not " + step);
    }
    if (ordered && !target.hasLocation()) {
      throw new IllegalArgumentException(
          "ordered ends need a model of a quantile or a mean, not of the parameters");
    }
  }

  /** Returns the model of the same kind of response, with another target and method. */
  public Model with(Target newTarget, FitMethod newMethod) {
    return new Model(newTarget, newMethod, zero, one, ordered, step);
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

  /** Returns the first pass of a fit, which refuses rows that this model cannot have. */
  public Pass<DesignScan> scan() {
    return DesignScan.of(
        new DesignScan.Rules(target.link(), interiorParts(), zero, one, ordered, step));
  }

  public boolean penalised() {
    return method == FitMethod.PENALISED;
  }

  public Family family() {
    return target.family();
  }

  /** Returns how many of the parts describe the distribution inside (0, 1). */
  public int interiorParts() {
    return target.units().length;
  }

  /** Returns whether a part is an extra shape: one that the two-parameter member lacks. */
  public boolean isExtra(int part) {
    return part < interiorParts() && target.isExtra(target.units()[part]);
  }
}
