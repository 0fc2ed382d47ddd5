package gkwjava.regression.mixed;

import gkwjava.math.Blocks;
import gkwjava.regression.rows.Rows.Column;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What a fit's random effects add to the first linear predictor of some rows to predict. */
public final class RowEffects {
  /** Those of a fit with no random effects, or of a typical group. */
  public static final RowEffects NONE = new RowEffects(List.of(), List.of(), ModeErrors.NONE);

  /**
   * How unsure the modes are. An estimated effect makes up for part of any error in the
   * coefficients, and has an error of its own.
   *
   * @param slopes the derivative of the {@link GroupEffects#modes}, by grouping and coefficient
   * @param variances at each row, the variance of its known levels' effects, given the coefficients
   */
  public record ModeErrors(List<double[][]> slopes, Column variances) {
    /** Takes the modes as exact. */
    public static final ModeErrors NONE = new ModeErrors(List.of(), Column.ZEROS);
  }

  /** The sum of each row's modes. It is NaN if a covariate of the effects is not finite. */
  public final Column shift;

  /** The variance of the effects of each row's new levels. */
  public final Column variance;

  public final ModeErrors errors;
  private final List<Grouping> rows;

  /** Takes each grouping as it was fitted, and as the rows have it. */
  public RowEffects(List<GroupEffects> fitted, List<Grouping> rows, ModeErrors errors) {
    this.rows = rows;
    this.errors = errors;
    int count = rows.isEmpty() ? 0 : rows.get(0).level.length;
    double[] shifts = new double[count];
    double[] variances = new double[count];
    for (int t = 0; t < rows.size(); t++) {
      Blocks.add(shifts, fitted.get(t).shifts(rows.get(t)), shifts, count);
      Blocks.add(variances, fitted.get(t).newLevelVariances(rows.get(t)), variances, count);
    }
    for (int i = 0; i < count; i++) {
      if (!Double.isFinite(shifts[i] + variances[i])) {
        shifts[i] = Double.NaN;
        variances[i] = 0;
      }
    }
    shift = count == 0 ? Column.ZEROS : Column.of(shifts, 0);
    variance =
        Arrays.stream(variances).anyMatch(v -> v > 0) ? Column.of(variances, 0) : Column.ZEROS;
  }

  private RowEffects(RowEffects other) {
    rows = other.rows;
    errors = other.errors;
    shift = other.shift;
    variance = Column.ZEROS;
  }

  /** Returns these effects with those of every new level at 0. */
  public RowEffects withNewLevelsTypical() {
    return new RowEffects(this);
  }

  /** Returns whether any row has a new level's effects to integrate over. */
  public boolean integrates() {
    return !variance.equals(Column.ZEROS);
  }

  /** Returns whether any row is of a level that the fit has seen. */
  public boolean hasKnownLevel() {
    return rows.stream()
        .flatMapToInt(grouping -> Arrays.stream(grouping.level))
        .anyMatch(level -> level != Grouping.UNKNOWN);
  }

  /** Returns the derivative of a block's {@link #shift}, by coefficient and row. */
  public double[][] shiftSlopes(int from, int count) {
    List<double[][]> ofModes = errors.slopes();
    double[][] slopes = new double[ofModes.isEmpty() ? 0 : ofModes.get(0).length][count];
    for (int t = 0; t < ofModes.size(); t++) {
      Grouping block = rows.get(t).take(IntStream.range(from, from + count).toArray());
      for (int a = 0; a < slopes.length; a++) {
        block.addEffects(ofModes.get(t)[a], 0, slopes[a]);
      }
    }
    return slopes;
  }
}
