package gkwjava.regression.predict;

import gkwjava.regression.predict.PredictionType.Kind;
import java.util.Arrays;

/**
 * Standard errors and confidence limits of a block's predictions, by the delta method.
 *
 * <p>A prediction depends on the coefficients only through its row's linear predictors. Its
 * variance is so the sum of its squared slopes along their {@link RowPredictors#directions
 * directions}, which central differences give.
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
  private final double[][][] directions;
  private final PlugInDistributions centre;
  private final boolean[] undetermined;

  /** The distributions on either side along each direction, with ordinary steps. */
  private final Difference[] ordinary;

  DeltaMethod(Member member, int from, int count, PredictionType type) {
    this.type = type;
    rows = new RowPredictors(member.withNewLevelsTypical(), from, count);
    directions = rows.directions();
    centre = new PlugInDistributions(rows.model, rows.eta);
    undetermined = undeterminedRows();
    ordinary = new Difference[rows.eta.length];
  }

  /** Returns the standard errors, lower limits and upper limits, for a critical value. */
  double[][] at(double[] points, double critical) {
    double[] value = type.value(centre, points);
    double[] onScale = type.onScale(centre, points);
    double[] error = errorOnScale(points, value);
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

  private double[] errorOnScale(double[] points, double[] value) {
    // Next to 1 a double holds few digits of the logit, so the step must be longer.
    double[] least = new double[rows.count];
    if (type.isCoarseNearOne()) {
      Arrays.setAll(least, i -> Math.min(1, Math.cbrt(Math.ulp(1.0) / (1 - value[i]))));
      Arrays.setAll(least, i -> least[i] > MOVE ? least[i] : 0);
    }
    boolean usual = Arrays.stream(least).allMatch(move -> move == 0);
    double[] error = new double[rows.count];
    for (int k = 0; k < ordinary.length; k++) {
      int direction = k;
      double[] slope;
      if (type.kind(rows.model) == Kind.PREDICTOR) {
        slope = centre.each(i -> directions[i][direction][0]);
      } else {
        if (usual && ordinary[k] == null) {
          ordinary[k] = new Difference(k, least);
        }
        slope = (usual ? ordinary[k] : new Difference(k, least)).slope(points);
      }
      Arrays.setAll(error, i -> Math.hypot(error[i], slope[i]));
    }
    return error;
  }

  /** The distributions a short way to either side along one direction. */
  private final class Difference {
    private final double[] steps = new double[rows.count];
    private final PlugInDistributions ahead;
    private final PlugInDistributions behind;

    Difference(int direction, double[] least) {
      for (int i = 0; i < steps.length; i++) {
        double size = Quadrature.largest(directions[i][direction], 0, rows.eta.length);
        double move = Math.max(LEAST_MOVE, Math.min(MOVE, MOST_DEVIATIONS * size));
        steps[i] = size == 0 ? 0 : Math.max(move, least[i]) / size;
      }
      ahead = new PlugInDistributions(rows.model, rows.moved(directions, direction, steps));
      double[] back = Arrays.stream(steps).map(step -> -step).toArray();
      behind = new PlugInDistributions(rows.model, rows.moved(directions, direction, back));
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
