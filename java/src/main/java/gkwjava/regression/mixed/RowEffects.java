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
   * How unsure the modes are. They move with each source of error in {@link GroupEffects#changes},
   * and have an error of their own.
   *
   * @param slopes the derivative of the {@link GroupEffects#modes}, by grouping and source
   * @param variances at each row, the variance of its known levels' effects, given the estimates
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

  /** Each grouping as it was fitted, and as the rows have it. */
  public final List<GroupEffects> fitted;

  public final List<Grouping> rows;

  /** Takes the fields above. */
  public RowEffects(List<GroupEffects> fitted, List<Grouping> rows, ModeErrors errors) {
    this.fitted = fitted;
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
    fitted = other.fitted;
    rows = other.rows;
    errors = other.errors;
    shift = other.shift;
    variance = Column.ZEROS;
  }

  /** Returns these effects with those of every new level at 0. */
  public RowEffects withNewLevelsTypical() {
    return new RowEffects(this);
  }

  /** Returns the effects that the same rows would have in new groups. */
  public RowEffects withAllLevelsNew() {
    List<Grouping> unknown =
        rows.stream()
            .map(
                g ->
                    new Grouping(
                        g.name,
                        0,
                        Arrays.stream(g.level).map(j -> Grouping.UNKNOWN).toArray(),
                        g.columns,
                        g.term))
            .toList();
    return new RowEffects(fitted, unknown, ModeErrors.NONE);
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

  /** Returns these effects with the error of their modes. */
  public RowEffects withErrors(ConditionalEffects given, GroupedRows data) {
    return new RowEffects(fitted, rows, given.errors(data, fitted, rows));
  }

  /** Returns the number of sources of error, which is 0 if the fit has not kept them. */
  public int sources() {
    return fitted.isEmpty() ? 0 : fitted.get(0).changes.length;
  }

  /** Returns the derivative of a block's {@link #shift}, by source and row. */
  public double[][] shiftSlopes(int from, int count) {
    List<double[][]> ofModes = errors.slopes();
    double[][] slopes = new double[ofModes.isEmpty() ? 0 : sources()][count];
    for (int t = 0; t < ofModes.size(); t++) {
      Grouping block = block(t, from, count);
      for (int a = 0; a < slopes.length; a++) {
        block.addEffects(ofModes.get(t)[a], 0, slopes[a]);
      }
    }
    return slopes;
  }

  /** Returns that of the square root of its {@link #variance}, which must be positive. */
  public double[][] deviationSlopes(int from, int count) {
    double[] variances = new double[count];
    variance.read(from, count, variances);
    double[][] slopes = new double[sources()][count];
    for (int t = 0; t < rows.size(); t++) {
      Grouping block = block(t, from, count);
      int q = block.width();
      for (int i = 0; i < count; i++) {
        for (int k = 0; block.level[i] == Grouping.UNKNOWN && k < q * q; k++) {
          double rate =
              block.columns[k / q][i] * block.columns[k % q][i] / (2 * Math.sqrt(variances[i]));
          for (int a = 0; a < slopes.length; a++) {
            slopes[a][i] += rate * fitted.get(t).changes[a][k];
          }
        }
      }
    }
    return slopes;
  }

  private Grouping block(int t, int from, int count) {
    return rows.get(t).take(IntStream.range(from, from + count).toArray());
  }
}
