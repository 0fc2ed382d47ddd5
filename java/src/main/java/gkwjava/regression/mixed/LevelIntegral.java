package gkwjava.regression.mixed;

import gkwjava.math.Blocks;
import gkwjava.math.GaussHermite;
import java.util.Arrays;

/**
 * One level's integral of exp(-g(u)), where g is its rows' cost plus half the square of its effect.
 *
 * <p>The nodes u = centre + scale z are adapted to the effect's mean and variance given the data
 * (Naylor and Smith 1982), so that E z = 0 and E z^2 = 1. Unlike a mode and its curvature, those
 * move smoothly even where the integrand has a flat top or two peaks. By the implicit function
 * theorem, the gradient allows for that movement with only first derivatives of g.
 */
final class LevelIntegral {
  /** Newton's method takes over once E z and E z^2 are this near to 0 and 1. */
  private static final double NEAR = 0.5;

  /** Its Jacobian would have a determinant of 2 if the rule were exact. It needs this much. */
  private static final double LEAST_DETERMINANT = 0.1;

  /** Nodes are not adapted until its next step is shorter than this. */
  private static final double SHORT = 0.05;

  /** Nor are they while that step could change the value by more than this. */
  private static final double TOLERANCE = 1e-8;

  /** With a standard deviation of z under this, nearly all the weight is on one node. */
  private static final double ONE_NODE = 0.4;

  final int level;
  double centre;
  double logScale;

  /** The rows' cost at each node. A pass adds to it, and {@link #integrate} completes it to g. */
  final double[] cost;

  /**
   * The derivatives of g at each node: in each coordinate, of which theta is the last, then in the
   * centre over the scale, and in the log of the scale. A pass adds those in the parts'
   * coordinates, and in theta's place that in theta u.
   */
  final double[][] score;

  /** Each node's share of the integral. */
  final double[] share;

  /** Minus the log of the integral, with nodes that stay where they are. */
  double value;

  /** The mean of each column of the scores: the gradient of that value. */
  final double[] mean;

  private final GaussHermite rule;
  private final int dimension;

  /** The covariance of each column of the scores with z, and with its square. */
  private final double[] withZ;

  private final double[] withSquare;
  private double meanZ;
  private double meanSquare;

  LevelIntegral(GaussHermite rule, int dimension, int level, double centre, double logScale) {
    this.rule = rule;
    this.dimension = dimension;
    this.level = level;
    this.centre = centre;
    this.logScale = logScale;
    cost = new double[rule.nodes.length];
    share = new double[cost.length];
    score = new double[cost.length][dimension + 2];
    mean = new double[dimension + 2];
    withZ = new double[mean.length];
    withSquare = new double[mean.length];
  }

  double node(int k) {
    return centre + Math.exp(logScale) * rule.nodes[k];
  }

  /** Sums over the nodes, after a pass. A node whose terms are not finite counts for nothing. */
  void integrate(double theta) {
    double scale = Math.exp(logScale);
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < cost.length; k++) {
      double z = rule.nodes[k];
      double u = centre + scale * z;
      score[k][dimension] = scale * (theta * score[k][dimension - 1] + u);
      score[k][dimension + 1] = z * score[k][dimension];
      score[k][dimension - 1] *= u;
      cost[k] += (u * u - z * z) / 2;
      if (!Double.isFinite(cost[k] + Blocks.sum(score[k], mean.length))) {
        cost[k] = Double.POSITIVE_INFINITY;
        Arrays.fill(score[k], 0);
      }
      least = Math.min(least, cost[k]);
    }
    for (int k = 0; k < cost.length; k++) {
      share[k] = rule.weights[k] * Math.exp(least - cost[k]);
    }
    double total = Blocks.sum(share, share.length);
    Blocks.scale(1 / total, share, share, share.length);
    value = least - Math.log(total) - logScale;
    takeMoments();
  }

  private void takeMoments() {
    double[] z = rule.nodes;
    meanZ = Blocks.dot(share, z, z.length);
    meanSquare = 0;
    for (int k = 0; k < z.length; k++) {
      meanSquare += share[k] * z[k] * z[k];
    }
    Arrays.fill(mean, 0);
    Arrays.fill(withZ, 0);
    Arrays.fill(withSquare, 0);
    for (int k = 0; k < z.length; k++) {
      for (int a = 0; a < mean.length; a++) {
        double term = share[k] * score[k][a];
        mean[a] += term;
        withZ[a] += term * (z[k] - meanZ);
        withSquare[a] += term * (z[k] * z[k] - meanSquare);
      }
    }
    mean[dimension + 1] -= 1; // The scale multiplies the whole sum.
  }

  private double determinant() {
    return withZ[dimension] * withSquare[dimension + 1]
        - withZ[dimension + 1] * withSquare[dimension];
  }

  /** Returns the move of the centre over the scale, and of the log scale, that cancels a miss. */
  private double[] moveFor(double inZ, double inSquare) {
    return new double[] {
      (withSquare[dimension + 1] * inZ - withZ[dimension + 1] * inSquare) / determinant(),
      (withZ[dimension] * inSquare - withSquare[dimension] * inZ) / determinant()
    };
  }

  /** Returns whether the nodes are near enough to their place for the value to mean something. */
  boolean isNear() {
    return Math.hypot(meanZ, meanSquare - 1) < NEAR;
  }

  private boolean isSmooth() {
    return isNear() && determinant() > LEAST_DETERMINANT;
  }

  boolean isAdapted() {
    double[] move = moveFor(meanZ, meanSquare - 1);
    double length = Math.hypot(move[0], move[1]);
    return isSmooth()
        && length < SHORT
        && length * Math.hypot(mean[dimension], mean[dimension + 1]) < TOLERANCE;
  }

  /** Moves the nodes toward their place, and clears the sums for another pass. */
  void adapt() {
    double[] move = moveFor(meanZ, meanSquare - 1);
    double deviation = Math.sqrt(Math.max(0, meanSquare - meanZ * meanZ));
    if (!(isSmooth() && Math.hypot(move[0], move[1]) < NEAR)) {
      move = deviation > ONE_NODE ? new double[] {meanZ, Math.log(deviation)} : towardPeak();
    }
    centre += Math.exp(logScale) * move[0];
    logScale += move[1];
    Arrays.fill(cost, 0);
    Arrays.stream(score).forEach(row -> Arrays.fill(row, 0));
  }

  /**
   * Returns a move for nodes that are too far apart, or all to one side: to the peak of the normal
   * curve that has the slopes of g at the best node and its neighbour.
   */
  private double[] towardPeak() {
    int best = 0;
    for (int k = 1; k < share.length; k++) {
      best = share[k] > share[best] ? k : best;
    }
    double slope = score[best][dimension];
    int next = best == 0 || (slope < 0 && best < share.length - 1) ? best + 1 : best - 1;
    if (!Double.isFinite(cost[best] + cost[next])) {
      return Double.isFinite(cost[best])
          ? new double[] {rule.nodes[best], Math.log(ONE_NODE)}
          : new double[] {-centre / Math.exp(logScale), -logScale}; // The prior's own nodes.
    }
    // No wider than the prior, and no further than one of its standard deviations.
    double prior = Math.exp(-logScale);
    double secant = (score[next][dimension] - slope) / (rule.nodes[next] - rule.nodes[best]);
    double curvature = Math.max(secant, 1 / (prior * prior));
    double step = Math.max(-prior, Math.min(prior, -slope / curvature));
    return new double[] {rule.nodes[best] + step, -Math.log(curvature) / 2};
  }

  /** Returns the move of the nodes for a unit of a coordinate, as in {@link #moveFor}. */
  double[] slopes(int coordinate) {
    return isSmooth() ? moveFor(-withZ[coordinate], -withSquare[coordinate]) : new double[2];
  }

  /** Returns what a move of the nodes adds to the value. */
  double changeBy(double[] move) {
    return mean[dimension] * move[0] + mean[dimension + 1] * move[1];
  }

  /** Returns the value after one more step of Newton's method, so that its error is tiny. */
  double adaptedValue() {
    return value + (isAdapted() ? changeBy(moveFor(meanZ, meanSquare - 1)) : 0);
  }

  /** Subtracts the covariance of the scores from the lower triangle of a matrix. */
  void subtractCovariance(double[][] hessian) {
    double[] gap = new double[dimension];
    for (int k = 0; k < share.length; k++) {
      Blocks.subtract(score[k], mean, gap, dimension);
      for (int a = 0; a < dimension; a++) {
        Blocks.addScaled(-share[k] * gap[a], gap, hessian[a], a + 1);
      }
    }
  }
}
