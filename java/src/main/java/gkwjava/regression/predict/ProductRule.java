package gkwjava.regression.predict;

import gkwjava.math.Blocks;
import java.util.Arrays;

/** Nodes and weights over several directions: the product of a {@link NormalRule} for each. */
final class ProductRule {
  /** Each part's linear predictor at each node. */
  final double[][] eta;

  final double[] logWeights;
  private final double[][] directions;
  private final NormalRule[] rules;
  private int count;

  /**
   * Lays out the nodes. The first direction changes fastest, and node count / 2 is near the centre.
   *
   * @param rules one for each direction, but the last may be for all that are left
   * @param radius nodes further than this from the centre are left out, as of too little weight
   */
  ProductRule(double[] centre, double[][] directions, NormalRule[] rules, double radius) {
    this.directions = directions;
    this.rules = rules;
    int most =
        Arrays.stream(rules).mapToInt(rule -> rule.nodes.length).reduce(1, Math::multiplyExact);
    double[][] points = new double[centre.length + 1][most];
    add(points, rules.length - 1, centre, 0, radius * radius);
    eta = new double[centre.length][];
    Arrays.setAll(eta, part -> Arrays.copyOf(points[part], count));
    double[] logs = Arrays.copyOf(points[centre.length], count);
    Blocks.shift(logs, -LogSums.of(logs, new double[count]), logs, count);
    logWeights = logs;
  }

  /** Adds the nodes about a point, along the directions up to k, within a squared distance. */
  private void add(double[][] points, int k, double[] point, double logWeight, double room) {
    if (k < 0) {
      for (int part = 0; part < point.length; part++) {
        points[part][count] = point[part];
      }
      points[point.length][count++] = logWeight;
      return;
    }
    for (int j = 0; j < rules[k].nodes.length; j++) {
      double[] z = rules[k].nodes[j];
      double left = room - Blocks.dot(z, z, z.length);
      if (left >= 0) {
        double[] moved = point.clone();
        for (int v = 0; v < z.length; v++) {
          Blocks.addScaled(z[v], directions[k + v], moved, moved.length);
        }
        add(points, k - 1, moved, logWeight + rules[k].logWeights[j], left);
      }
    }
  }
}
