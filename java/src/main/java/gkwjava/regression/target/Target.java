package gkwjava.regression.target;

import gkwjava.math.BlockJet;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import gkwjava.regression.rows.Workspace;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;

/**
 * What the linear predictors mean: the map from a row's linear predictors to its five log units.
 */
public abstract class Target implements Serializable {
  /** Marks a part that stands for a quantile, mean or precision, and not for one parameter. */
  static final int DERIVED = -1;

  private static final long serialVersionUID = 1;

  private final Family family;

  Target(Family family) {
    this.family = family;
  }

  public final Family family() {
    return family;
  }

  /** Returns the names of the parts. */
  public abstract List<String> parts();

  /** Returns the parameter whose log unit each part is, or {@link #DERIVED}. */
  public abstract int[] units();

  /** Solves for the log units that no part gives directly. The others are set already. */
  abstract void fill(Workspace work, BlockJet[] eta, BlockJet[] units);

  /** Returns the first part's link; or, without one, the link under which to find a start. */
  public abstract ResponseLink link();

  /** Returns whether the first part is the link of a location, which least squares can start. */
  public boolean hasLocation() {
    return true;
  }

  /** Returns a constant start for each part, given the mean and spread on the link's scale. */
  public abstract double[] start(MomentStart guess);

  /** Returns the probability of the modelled quantile; empty if the fitted value is the mean. */
  public OptionalDouble tau() {
    return OptionalDouble.empty();
  }

  /**
   * Returns whether the parameters describe 1 - y. The linear predictors, masses and predictions
   * are of y itself either way.
   */
  public boolean isMirrored() {
    return false;
  }

  /** Returns whether a parameter is one that the family's two-parameter member lacks. */
  public boolean isExtra(int unit) {
    return unit != DERIVED && family.isExtra(unit);
  }

  /** Returns the parameters whose log units are penalised, given the number of slopes. */
  public int[] penalised(int slopes) {
    return Arrays.stream(units()).filter(this::isExtra).toArray();
  }

  /** Returns the parameters of a row that has these linear predictors. */
  public final Parameters parameters(double[] eta) {
    Workspace work = Workspace.ofThread();
    work.jets.reset(1, 0);
    BlockJet[] units =
        logUnits(work, Arrays.stream(eta).mapToObj(work.jets::constant).toArray(BlockJet[]::new));
    return Parameters.ofLogUnits(Arrays.stream(units).mapToDouble(u -> u.value()[0]).toArray());
  }

  /** Returns the linear predictors that give a row these parameters, of the target's family. */
  public abstract double[] predictors(Parameters point);

  /** Returns the five log units, which are 0 for the parameters that the family lacks. */
  public final BlockJet[] logUnits(Workspace work, BlockJet[] eta) {
    BlockJet[] units = new BlockJet[Parameters.COUNT];
    Arrays.fill(units, work.jets.zero());
    int[] direct = units();
    for (int part = 0; part < direct.length; part++) {
      if (direct[part] != DERIVED) {
        units[direct[part]] = eta[part];
      }
    }
    fill(work, eta, units);
    return units;
  }
}
