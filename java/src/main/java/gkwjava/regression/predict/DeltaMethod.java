package gkwjava.regression.predict;

import gkwjava.math.Blocks;
import gkwjava.regression.predict.PredictionType.Kind;
import java.util.Arrays;
import java.util.function.Function;

/**
 * Standard errors and confidence limits of a block's predictions, by the delta method.
 *
 * <p>A prediction depends on the coefficients only through its row's linear predictors. Its
 * variance is so the sum of its squared slopes along their {@link RowPredictors#directions
 * directions}, which central differences give. One that integrates over a {@link NewGroup} has one
 * more predictor, the standard deviation of its effects.
 */
final class DeltaMethod {
  /** Differences that move a predictor this far are right to about 1e-8, even in a mean. */
  private static final double MOVE = 1e-4;

  /** They stay within this many standard deviations, in which any prediction is nearly linear. */
  private static final double MOST_DEVIATIONS = 1e-3;

  /** But they move no less than this, or rounding would show. */
  private static final double LEAST_MOVE = 1e-6;

  private final RowPredictors rows;
  private final PredictionType type;
  private final double[][] eta;
  private final Function<double[][], RowDistributions> distributions;
  private final double[][][] directions;

  /** For each row and direction, the unit vector of the sources of error that moves along it. */
  private final double[][][] axes;

  private final RowDistributions centre;
  private final boolean[] undetermined;

  /** The distributions on either side along each direction, with ordinary steps. */
  private final Difference[] ordinary;

  /** Takes a block, which is one row if the member has effects to integrate over. */
  DeltaMethod(Member member, int from, int count, PredictionType type) {
    this.type = type;
    rows = new RowPredictors(member, from, count);
    boolean mixes = rows.newLevelVariances()[0] > 0;
    if (mixes) {
      NewGroup group = new NewGroup(member, from, type);
      eta = group.centre;
      distributions = group::at;
    } else {
      eta = rows.eta;
      distributions = moved -> new PlugInDistributions(rows.model, moved);
    }
    axes = rows.loadings(mixes);
    directions = rows.directions(axes);
    centre = distributions.apply(eta);
    undetermined = undeterminedRows();
    ordinary = new Difference[eta.length];
  }

  /** Returns each row's {@link RowPredictors#loadings loadings}, of the prediction itself. */
  double[][] loadings(double[] points) {
    double[] onScale = type.onScale(centre, points);
    double[] rate = type.scale(rows.model).slope(onScale);
    double[][] slopes = slopesOnScale(points, type.value(centre, points));
    double[][] loadings = new double[rows.count][axes[0][0].length];
    for (int i = 0; i < rows.count; i++) {
      for (int k = 0; k < slopes.length && !Double.isInfinite(onScale[i]); k++) {
        Blocks.addScaled(rate[i] * slopes[k][i], axes[i][k], loadings[i], loadings[i].length);
      }
    }
    return loadings;
  }

  /** Returns the standard errors, lower limits and upper limits, for a critical value. */
  double[][] at(double[] points, double critical) {
    double[] value = type.value(centre, points);
    double[] onScale = type.onScale(centre, points);
    double[] error = new double[rows.count];
    for (double[] along : slopesOnScale(points, value)) {
      Arrays.setAll(error, i -> Math.hypot(error[i], along[i]));
    }
    IntervalScale scale = type.scale(rows.model);
    double[] slope = scale.slope(onScale);
    double[] standardErrors = new double[rows.count];
    for (int i = 0; i < rows.count; i++) {
      // A value at the end of its range, such as a density outside (0, 1), does not move.
      boolean atEnd = Double.isInfinite(onScale[i]) && !undetermined[i];
      boolean unknown = undetermined[i] || !Double.isFinite(error[i] + onScale[i]);
      error[i] = atEnd ? 0 : unknown ? Double.NaN : error[i];
      standardErrors[i] = atEnd ? 0 : error[i] * slope[i];
    }
    double[] lower = scale.inverse(centre.each(i -> onScale[i] - critical * error[i]));
    double[] upper = scale.inverse(centre.each(i -> onScale[i] + critical * error[i]));
    return new double[][] {
      standardErrors,
      centre.each(i -> Math.min(lower[i], value[i])),
      centre.each(i -> Math.max(upper[i], value[i]))
    };
  }

  /** Returns the slope along each direction, at each row. */
  private double[][] slopesOnScale(double[] points, double[] value) {
    // Next to 1 a double holds few digits of the logit, so the step must be longer.
    double[] least = new double[rows.count];
    if (type.isCoarseNearOne()) {
      Arrays.setAll(least, i -> Math.min(1, Math.cbrt(Math.ulp(1.0) / (1 - value[i]))));
      Arrays.setAll(least, i -> least[i] > MOVE ? least[i] : 0);
    }
    boolean usual = Arrays.stream(least).allMatch(move -> move == 0);
    double[][] slopes = new double[ordinary.length][];
    for (int k = 0; k < ordinary.length; k++) {
      int direction = k;
      if (type.kind(rows.model) == Kind.PREDICTOR) {
        slopes[k] = centre.each(i -> directions[i][direction][0]);
      } else {
        if (usual && ordinary[k] == null) {
          ordinary[k] = new Difference(k, least);
        }
        slopes[k] = (usual ? ordinary[k] : new Difference(k, least)).slope(points);
      }
    }
    return slopes;
  }

  /** The distributions a short way to either side along one direction. */
  private final class Difference {
    private final double[] steps = new double[rows.count];
    private final RowDistributions ahead;
    private final RowDistributions behind;

    Difference(int direction, double[] least) {
      for (int i = 0; i < steps.length; i++) {
        double size = Quadrature.largest(directions[i][direction], 0, eta.length);
        double move = Math.max(LEAST_MOVE, Math.min(MOVE, MOST_DEVIATIONS * size));
        steps[i] = size == 0 ? 0 : Math.max(move, least[i]) / size;
      }
      ahead = distributions.apply(RowPredictors.moved(eta, directions, direction, steps));
      double[] back = Arrays.stream(steps).map(step -> -step).toArray();
      behind = distributions.apply(RowPredictors.moved(eta, directions, direction, back));
    }

    double[] slope(double[] points) {
      double[] high = type.onScale(ahead, points);
      double[] low = type.onScale(behind, points);
      return centre.each(i -> steps[i] == 0 ? 0 : (high[i] - low[i]) / (2 * steps[i]));
    }
  }

  /** Returns the rows whose prediction depends on a coefficient with no finite estimate. */
  private boolean[] undeterminedRows() {
    boolean[] any = new boolean[rows.count];
    for (int part = 0; part < rows.eta.length; part++) {
      boolean[] own = matters(part) ? rows.undetermined(part) : any;
      for (int i = 0; i < any.length; i++) {
        any[i] |= own[i];
      }
    }
    return any;
  }

  /** Along a ridge of constant shapes the parameters move, but the distribution stands still. */
  private boolean matters(int part) {
    boolean inside = part < rows.model.interiorParts();
    return switch (type.kind(rows.model)) {
      case PREDICTOR -> part == 0;
      case PARAMETER -> inside;
      case INSIDE -> inside && !rows.isConstant(part);
      case MASS -> !inside || (part == 0 && rows.model.ordered());
      case WHOLE -> !inside || !rows.isConstant(part);
    };
  }
}
