package gkwjava.regression.predict;

import gkwjava.math.Blocks;
import gkwjava.math.GaussHermite;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A symmetric rule for the mean of a function of one standard normal variable, or of several. */
final class NormalRule {
  /**
   * Gauss-Hermite rules are best while the function is nearly a polynomial. Beyond so many nodes,
   * the trapezoid rule needs fewer for the sharp side of a skewed density.
   */
  static final int MOST_HERMITE = 12;

  /** The density at a 1% quantile is about this many times as hard as that at the median. */
  private static final double TAIL_FACTOR = 5;

  /** A Gumbel density needs nodes this much closer than a normal one of the same speed. */
  private static final double SKEW_FACTOR = 1.3;

  private static final NormalRule[] HERMITE = hermiteRules();

  /** The rule for a function that does not vary. */
  static final NormalRule CENTRE = HERMITE[1];

  /** The vertices of an octahedron, which are exact to degree 3 in three variables. */
  private static final NormalRule OCTAHEDRON = polyhedron(Math.sqrt(3), 0, 0);

  /** The centre and vertices of an icosahedron, which are exact to degree 5. */
  private static final NormalRule ICOSAHEDRON =
      polyhedron(Math.sqrt((5 + Math.sqrt(5)) / 2), Math.sqrt((5 - Math.sqrt(5)) / 2), 0.4);

  /** Two points on each axis, which are exact to degree 3 in five variables. */
  static final NormalRule CROSS = cross(5);

  /** Each node's value of each variable. */
  final double[][] nodes;

  final double[] logWeights;

  /** Whether it has under half the nodes that its tolerance asked for. */
  final boolean coarse;

  private NormalRule(double[][] nodes, double[] logWeights, boolean coarse) {
    this.nodes = nodes;
    this.logWeights = logWeights;
    this.coarse = coarse;
  }

  /**
   * Returns a rule for a density that moves with the variable.
   *
   * @param speed how many of its own standard deviations the density moves for a unit
   * @param tolerance the relative error to aim for
   * @param most the greatest number of nodes
   */
  static NormalRule of(double speed, double tolerance, int most) {
    if (speed == 0) {
      return CENTRE;
    }
    double wanted = hermiteNodes(speed, tolerance);
    if (wanted <= Math.min(most, MOST_HERMITE)) {
      return HERMITE[Math.max(2, (int) Math.ceil(wanted))];
    }
    // The trapezoid rule's error is then 2 exp(-2 pi^2 / (spacing^2 (1 + speed^2))).
    double spacing =
        Math.PI * Math.sqrt(2 / Math.log(2 / tolerance)) / Math.hypot(1, SKEW_FACTOR * speed);
    double side = Math.ceil(reach(tolerance) / spacing);
    boolean coarse = side > most;
    if (2 * side + 1 > most && most <= MOST_HERMITE) {
      return new NormalRule(HERMITE[most].nodes, HERMITE[most].logWeights, coarse);
    }
    return trapezoid(Math.min((most - 1) / 2, (int) side), reach(tolerance), coarse);
  }

  /** Returns one rule for three variables of at most this speed, if a small one will do. */
  static Optional<NormalRule> ofThree(double speed, double tolerance) {
    double wanted = hermiteNodes(speed, tolerance);
    return wanted > 3 ? Optional.empty() : Optional.of(wanted > 2 ? ICOSAHEDRON : OCTAHEDRON);
  }

  /** For a normal density, each Gauss-Hermite node multiplies the error by speed^2 / 2. */
  private static double hermiteNodes(double speed, double tolerance) {
    double gain = -Math.log(speed * speed / 2);
    return gain > 0 ? Math.log(TAIL_FACTOR / tolerance) / gain : Double.POSITIVE_INFINITY;
  }

  /** Returns every cyclic shift of (a, b, 0) with either sign, and the centre if it has weight. */
  private static NormalRule polyhedron(double a, double b, double centreWeight) {
    List<double[]> nodes = new ArrayList<>();
    for (int shift = 0; shift < 3; shift++) {
      for (int signs = 0; signs < (b == 0 ? 2 : 4); signs++) {
        double[] node = new double[3];
        node[shift] = signs % 2 == 0 ? a : -a;
        node[(shift + 1) % 3] = signs < 2 ? b : -b;
        nodes.add(node);
      }
    }
    int vertices = nodes.size();
    double[] logWeights = new double[centreWeight > 0 ? vertices + 1 : vertices];
    Arrays.fill(logWeights, Math.log((1 - centreWeight) / vertices));
    if (centreWeight > 0) {
      nodes.add(vertices / 2, new double[3]);
      logWeights[vertices / 2] = Math.log(centreWeight);
    }
    return new NormalRule(nodes.toArray(double[][]::new), logWeights, false);
  }

  private static NormalRule cross(int variables) {
    double[][] nodes = new double[2 * variables][variables];
    for (int i = 0; i < nodes.length; i++) {
      nodes[i][i / 2] = (i % 2 == 0 ? 1 : -1) * Math.sqrt(variables);
    }
    double[] logWeights = new double[nodes.length];
    Arrays.fill(logWeights, -Math.log(nodes.length));
    return new NormalRule(nodes, logWeights, false);
  }

  /** Returns how far from 0 a node can matter, to a tail's density as well as to the centre's. */
  static double reach(double tolerance) {
    return 1 + Math.sqrt(-2 * Math.log(tolerance));
  }

  private static NormalRule trapezoid(int side, double reach, boolean coarse) {
    double[] nodes = new double[2 * side + 1];
    Arrays.setAll(nodes, i -> reach * (i - side) / side);
    return normalised(nodes, Arrays.stream(nodes).map(z -> Math.exp(-z * z / 2)).toArray(), coarse);
  }

  private static NormalRule normalised(double[] nodes, double[] weights, boolean coarse) {
    double total = Blocks.sum(weights, weights.length);
    return new NormalRule(
        Arrays.stream(nodes).mapToObj(z -> new double[] {z}).toArray(double[][]::new),
        Arrays.stream(weights).map(w -> Math.log(w / total)).toArray(),
        coarse);
  }

  private static NormalRule[] hermiteRules() {
    NormalRule[] rules = new NormalRule[MOST_HERMITE + 1];
    for (int n = 1; n <= MOST_HERMITE; n++) {
      GaussHermite rule = new GaussHermite(n);
      rules[n] = normalised(rule.nodes, rule.weights, false);
    }
    return rules;
  }
}
