package gkwjava.regression;

import gkwjava.math.Blocks;
import gkwjava.optimise.Covariance;
import gkwjava.optimise.Spectrum;
import gkwjava.optimise.TrustRegion;
import gkwjava.regression.Landscape.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The end of a search, in the coefficients of the designs, and how far it can be trusted. */
public final class Estimate {
  /** A point has converged if a unit step promises less log-likelihood than this. */
  private static final double STATIONARY = 1e-6;

  /** Less curvature than this leaves a linear predictor uncertain by more than 300. */
  private static final double FLAT = 1e-5;

  /**
   * At a maximum Newton's step vanishes with the gain. Under separation it does not, and a step
   * longer than this marks its direction.
   */
  private static final double RESTLESS = 1e-4;

  /** A coefficient is undetermined if its cosine with a flat direction is above this. */
  private static final double INVOLVED = 1e-2;

  /** What kind of point was found. */
  public enum Status {
    CONVERGED,
    BOUNDARY,
    RIDGE,
    FAILED
  }

  /** The coefficients of all parts in turn, with NaN where a column is aliased. */
  public final double[] coefficients;

  /** The number of coefficients in each part. */
  public final List<Integer> widths;

  /** The columns of a square R such that R R' is their covariance. */
  public final double[][] root;

  /** Which coefficients lie along a flat direction, or have run off. */
  public final boolean[] undetermined;

  public final double logLikelihood;

  /** The log-likelihood less the penalty. */
  public final double objective;

  public final double degreesOfFreedom;

  /** The strength of the penalty for each unit of weight. */
  public final double penalty;

  /** The number of estimable coefficients of the inside, beyond one for each part. */
  public final int slopes;

  public final Status status;

  /** Whether the density drops to zero just beyond some row's response. */
  public final boolean cutOff;

  Estimate(Problem problem, Landscape goal, Point point) {
    if (!Double.isFinite(point.value)) {
      throw new IllegalArgumentException(
          "the likelihood is 0 or overflows at every start: check the offsets and any held values");
    }
    coefficients = coefficients(problem, point);
    widths = Arrays.stream(problem.designs).map(design -> design.aliased.length).toList();
    boolean stationary = isStationary(goal, point);
    List<double[]> flat = flatDirections(goal, point, stationary);
    undetermined = involved(problem, flat);
    boolean[] pinned = new boolean[problem.dimension];
    int[] interior = goal.interior(point);
    double[][] inverse = Covariance.root(point, interior, pinned, false, 0);
    root = toCoefficients(problem, inverse);
    slopes = problem.slopes;
    penalty = problem.model.penalised() ? problem.penalty : 0;
    Point plain = penalty == 0 ? point : new Landscape(problem, false, true).at(point.coordinates);
    objective = -point.value;
    logLikelihood = -plain.value;
    degreesOfFreedom =
        problem.dimension
            - (penalty == 0
                ? 0
                : Covariance.degreesOfFreedom(inverse, point)
                    - Covariance.degreesOfFreedom(inverse, plain));
    cutOff =
        problem.penalty > 0
            && problem
                .source
                .sum(Edges.of(problem.model, problem.predictors(point.coordinates)))
                .cutOff();
    if (!stationary) {
      status = Status.FAILED;
    } else if (!flat.isEmpty()) {
      status = Status.RIDGE;
    } else {
      status = interior.length < problem.dimension ? Status.BOUNDARY : Status.CONVERGED;
    }
  }

  static boolean isStationary(Landscape goal, Point point) {
    return Double.isFinite(point.value)
        && TrustRegion.remainingGain(goal, point) < STATIONARY + 10 * point.noise();
  }

  private static double[] coefficients(Problem problem, Point point) {
    return problem.byPart(
        part -> {
          Design design = problem.designs[part];
          double[] free = design.basis.toCoefficients(point.coordinates, problem.first[part]);
          Arrays.setAll(free, j -> design.aliased[j] ? Double.NaN : free[j] + design.basis.held[j]);
          return free;
        });
  }

  private static List<double[]> flatDirections(Landscape goal, Point point, boolean stationary) {
    List<double[]> flat = new ArrayList<>();
    Arrays.stream(goal.free())
        .filter(i -> goal.hasRunOff(point, i))
        .forEach(i -> flat.add(axis(goal.dimension(), i)));
    int[] interior = goal.interior(point);
    Spectrum.of(point, interior)
        .ifPresent(
            spectrum -> {
              for (int k = 0; k < interior.length; k++) {
                double[] direction = new double[goal.dimension()];
                double slope = 0;
                for (int i = 0; i < interior.length; i++) {
                  direction[interior[i]] = spectrum.vectors[k][i];
                  slope += spectrum.vectors[k][i] * point.gradient(interior[i]);
                }
                double curvature = spectrum.values[k];
                if (curvature < FLAT || (stationary && Math.abs(slope) > RESTLESS * curvature)) {
                  flat.add(direction);
                }
              }
            });
    return flat;
  }

  private static boolean[] involved(Problem problem, List<double[]> flat) {
    int count = problem.firstColumn[problem.designs.length];
    boolean[] involved = new boolean[count];
    if (flat.isEmpty()) {
      return involved;
    }
    double[] reach = new double[count]; // The most that a unit step can change each coefficient.
    for (int i = 0; i < problem.dimension; i++) {
      double[] change = problem.toCoefficients(axis(problem.dimension, i));
      Arrays.setAll(reach, j -> Math.hypot(reach[j], change[j]));
    }
    for (double[] direction : flat) {
      double[] change = problem.toCoefficients(direction);
      for (int j = 0; j < count; j++) {
        involved[j] |= Math.abs(change[j]) > INVOLVED * reach[j];
      }
    }
    return involved;
  }

  private static double[][] toCoefficients(Problem problem, double[][] inverse) {
    int count = problem.firstColumn[problem.designs.length];
    double[][] root = new double[count][count];
    for (int k = 0; k < inverse.length; k++) {
      int column = k;
      double[] direction = Arrays.stream(inverse).mapToDouble(row -> row[column]).toArray();
      Blocks.scale(Math.sqrt(problem.scale), problem.toCoefficients(direction), root[k], count);
    }
    return root;
  }

  private static double[] axis(int dimension, int index) {
    double[] axis = new double[dimension];
    axis[index] = 1;
    return axis;
  }
}
