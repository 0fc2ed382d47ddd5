package gkwjava.regression.predict;

import gkwjava.math.Blocks;
import gkwjava.regression.design.StreamingQr;
import gkwjava.regression.mixed.RowEffects;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The linear predictors of a block of rows, and on request each row's covariance of them. */
final class RowPredictors {
  final Model model;
  final int count;

  /** Each part's linear predictor at each row. */
  final double[][] eta;

  private final Member member;
  private final int from;

  /** Takes at most {@link Blocks#SIZE} rows, in a time that is linear in the coefficients. */
  RowPredictors(Member member, int from, int count) {
    this.member = member;
    this.from = from;
    this.count = count;
    model = member.fit().model();
    List<Rows.Part> parts = member.rows().parts();
    double[] coefficients = member.fit().coefficients();
    int columns = parts.stream().mapToInt(part -> part.design().size()).sum();
    if (columns != coefficients.length) {
      throw new IllegalArgumentException(
          "there are " + coefficients.length + " coefficients for " + columns + " columns");
    }
    eta = new double[parts.size()][];
    Arrays.setAll(eta, part -> read(parts.get(part).offset()));
    addTerms(coefficients, eta);
    Blocks.add(eta[0], read(member.effects().shift), eta[0], count);
  }

  private RowPredictors(RowPredictors old, Model model, double[][] eta) {
    member = old.member;
    from = old.from;
    count = old.count;
    this.model = model;
    this.eta = eta;
  }

  /** Returns the same rows in other coordinates. */
  RowPredictors as(CoordinateChange change) {
    return new RowPredictors(this, change.model, change.eta);
  }

  /** Adds each part's design, times its coefficients, to that part's total at each row. */
  void addTerms(double[] coefficients, double[][] totals) {
    for (int part = 0, j = 0; part < totals.length; part++) {
      for (Rows.Column column : member.rows().parts().get(part).design()) {
        double coefficient = coefficients[j++];
        Blocks.addScaled(
            Double.isNaN(coefficient) ? 0 : coefficient, read(column), totals[part], count);
      }
    }
  }

  /** Returns this block of a column. */
  double[] read(Rows.Column column) {
    double[] values = new double[count];
    column.read(from, count, values);
    return values;
  }

  /** Returns the linear predictors of one row. */
  double[] at(int row) {
    return Arrays.stream(eta).mapToDouble(part -> part[row]).toArray();
  }

  /** Returns the predictors with each row moved by its own multiple of one of its directions. */
  double[][] moved(double[][][] directions, int direction, double[] by) {
    return moved(eta, directions, direction, by);
  }

  static double[][] moved(double[][] eta, double[][][] directions, int direction, double[] by) {
    double[][] moved = new double[eta.length][by.length];
    for (int part = 0; part < eta.length; part++) {
      for (int i = 0; i < by.length; i++) {
        moved[part][i] = eta[part][i] + by[i] * directions[i][direction][part];
      }
    }
    return moved;
  }

  /**
   * Returns each row's Cholesky factor of the covariance of its predictors, indexed by row,
   * direction and part. A row's predictors are its estimates plus a standard normal multiple of
   * each direction.
   *
   * <p>There is a direction for each part. The order of elimination runs from the last part of the
   * inside down to the first, and then through the masses. A direction moves its own part and those
   * later in that order. So the first moves no other part of the inside, and the constant shapes,
   * which are costly to change, move least often.
   */
  double[][][] directions() {
    return directions(loadings(false));
  }

  /** Returns the directions that some become in other coordinates. */
  double[][][] changed(double[][][] directions, CoordinateChange change) {
    double[][][] loadings = new double[count][eta.length][eta.length];
    for (int i = 0; i < count; i++) {
      for (int k = 0; k < eta.length; k++) {
        double[] moved = change.moved(i, directions[i][k]);
        for (int part = 0; part < eta.length; part++) {
          loadings[i][part][k] = moved[part];
        }
      }
    }
    return directions(loadings);
  }

  /**
   * Returns the directions from any root of each row's covariance, indexed by row and part. Each of
   * its vectors becomes the unit vector that its part's direction multiplies.
   */
  double[][][] directions(double[][][] loadings) {
    int inside = model.interiorParts();
    int[] order =
        IntStream.range(0, loadings[0].length).map(k -> k < inside ? inside - 1 - k : k).toArray();
    double[][][] directions = new double[count][][];
    Arrays.setAll(directions, i -> triangular(loadings[i], order));
    return directions;
  }

  /**
   * Returns a root of each row's covariance, indexed by row and part. A vector has a value for each
   * column of the coefficients' root, then for each independent error of the effects' variances,
   * and last for the row's own effects.
   *
   * @param deviationAsPart whether the standard deviation of new levels' effects is one more part.
   *     Otherwise they add to the variance of the first.
   */
  double[][][] loadings(boolean deviationAsPart) {
    FittedModel fit = member.fit();
    RowEffects effects = member.effects();
    boolean exact = fit.root().length == 0;
    int further = exact ? 0 : Math.max(0, effects.sources() - fit.coefficients().length);
    int last = fit.root().length + further;
    double[][][] loadings = new double[count][eta.length + (deviationAsPart ? 1 : 0)][last + 1];
    double[] variance = deviationAsPart ? new double[count] : newLevelVariances();
    if (!exact) {
      for (int part = 0, j = 0; part < eta.length; part++) {
        for (Rows.Column column : member.rows().parts().get(part).design()) {
          addLoadings(j++, read(column), loadings, part);
        }
      }
      addLoadings(effects.shiftSlopes(from, count), loadings, 0);
      if (deviationAsPart) {
        addLoadings(effects.deviationSlopes(from, count), loadings, eta.length);
      }
      Blocks.add(variance, read(effects.errors.variances()), variance, count);
    }
    for (int i = 0; i < count; i++) {
      loadings[i][0][last] = Math.sqrt(variance[i]);
    }
    return loadings;
  }

  private void addLoadings(double[][] slopes, double[][][] loadings, int part) {
    for (int source = 0; source < slopes.length; source++) {
      addLoadings(source, slopes[source], loadings, part);
    }
  }

  /** Adds a part's slopes in one source of error: a coefficient, or one of the variances' own. */
  private void addLoadings(int source, double[] slopes, double[][][] loadings, int part) {
    FittedModel fit = member.fit();
    int further = source - fit.coefficients().length;
    double[] rootRow = further < 0 ? fit.rootRow(source) : new double[0];
    for (int i = 0; i < count; i++) {
      if (further >= 0) {
        loadings[i][part][fit.root().length + further] = slopes[i];
      } else if (slopes[i] != 0) { // Most of a factor's columns are 0.
        Blocks.addScaled(slopes[i], rootRow, loadings[i][part], rootRow.length);
      }
    }
  }

  /** Uses Gram-Schmidt, since along a ridge the covariance itself would lose half the digits. */
  private static double[][] triangular(double[][] loadings, int[] order) {
    int parts = order.length;
    int length = loadings[0].length;
    double[] whole =
        Arrays.stream(loadings).mapToDouble(v -> StreamingQr.norm(v, length)).toArray();
    double[][] directions = new double[parts][parts];
    for (int k = 0; k < parts; k++) {
      int own = order[k];
      double rest = StreamingQr.norm(loadings[own], length);
      if (rest <= FittedModel.SPANNED * whole[own] && Double.isFinite(rest)) {
        continue;
      }
      directions[own][own] = rest;
      Blocks.scale(1 / rest, loadings[own], loadings[own], length);
      for (int later = k + 1; later < parts; later++) {
        directions[own][order[later]] =
            FittedModel.removeAlong(loadings[own], loadings[order[later]]);
      }
    }
    return directions;
  }

  /** Returns which rows have a covariate of an undetermined coefficient in this part. */
  boolean[] undetermined(int part) {
    List<Rows.Part> parts = member.rows().parts();
    int j = parts.subList(0, part).stream().mapToInt(before -> before.design().size()).sum();
    boolean[] rows = new boolean[count];
    for (Rows.Column column : parts.get(part).design()) {
      if (member.fit().undetermined()[j++]) {
        double[] x = read(column);
        for (int i = 0; i < count; i++) {
          rows[i] |= x[i] != 0;
        }
      }
    }
    return rows;
  }

  /** Returns the variance that new levels add to each row's first predictor. */
  double[] newLevelVariances() {
    return read(member.effects().variance);
  }

  /** Returns whether a part is an intercept alone. */
  boolean isConstant(int part) {
    return member.rows().parts().get(part).equals(Rows.Part.CONSTANT);
  }
}
