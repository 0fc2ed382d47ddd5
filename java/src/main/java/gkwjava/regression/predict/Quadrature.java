package gkwjava.regression.predict;

import gkwjava.math.Blocks;
import gkwjava.model.Parameters;
import gkwjava.regression.response.Model;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;

/**
 * Integrates each row of a block over the normal distribution of its linear predictors, by turning
 * it into the components of a {@link Mixture}.
 *
 * <p>The rule is symmetric, has no random part, and depends on the row alone. Each direction gets
 * the nodes that its {@link Sensitivities sensitivity}, or speed, needs for a tolerance. The
 * tolerance is the least that keeps to a budget of nodes, so a model with few parts or many rows is
 * integrated more exactly.
 */
final class Quadrature {
  /** The range of the relative error that is aimed for, in the density at a 1% quantile. */
  private static final double FINEST = 1e-10;

  private static final double COARSEST = 1e-3;

  /** The most that is allowed along a wide first direction, where a gap would show as a ripple. */
  private static final double COARSEST_IF_WIDE = 1e-4;

  /** Enough nodes for a tolerance of about 1e-7, with two parts and 20 rows. */
  private static final int BUDGET = 256;

  /** Moments cost far more at each node, and vary more smoothly. */
  private static final int MOMENT_BUDGET = 50;

  /** A member of an average gets its share of the budget and tolerance, but at least this. */
  private static final double LEAST_SHARE = 0.2;

  /** A member of less weight than this gives its moments at its estimates, and no warning. */
  private static final double SLIGHT = 1e-3;

  /**
   * Up to these speeds, of the first two parts and of the extra shapes, ten nodes give the moments
   * of a member of an average. They integrate exp(0.4 z) to 2e-3.
   */
  private static final double SLOW = 0.4;

  private static final double SLOW_ON_RIDGE = 0.7;

  /** From this tolerance, or in an average, the components' moments need not be exact. */
  private static final double ROUGH = 1e-4;

  /**
   * Three extra shapes move along a ridge, so their speeds are mostly bends. On real fits those
   * cause under this fraction of the error that the same speed would in a straight line.
   */
  private static final double RIDGE_ERROR = 0.1;

  /** Limits on the nodes along the first direction, and over all the others: they bound memory. */
  private static final int MOST_FIRST = 2001;

  private static final int MOST_OTHERS = 4096;
  private static final int MOST_NODES = 100_000;

  /** Log odds that move less than this with the inside are independent of it, but for rounding. */
  private static final double INDEPENDENT = 1e-9;

  /** A scale of standard deviation s moves the outer quantiles at about this many times s. */
  private static final double SPEED_OF_SCALE = 1.25;

  /** A first direction that widens a row this many times hides at least half its extra shapes. */
  private static final double BLURS_SHAPES = 6;

  private final Model model;
  private final RowPredictors rows;
  private final double[][][] directions;
  private final double[][] speeds;

  /** The member's weight, but no less than {@link #LEAST_SHARE}. */
  private final double share;

  private final boolean forMoments;

  private final double weight;

  /** Whether the latest row has had fewer nodes than it needs. */
  private boolean coarse;

  /** The rows that need {@link SmallResponseCoordinates}, and cannot have them. */
  final BitSet skewed = new BitSet();

  /**
   * Returns the quadrature of each row of a block: one in the model's own predictors, or where the
   * row needs them one in {@link SmallResponseCoordinates}.
   */
  static Quadrature[] of(Member given, int from, int count, boolean forMoments) {
    Member member = forMoments && given.weight() < SLIGHT ? given.with(given.fit().exact()) : given;
    RowPredictors rows = new RowPredictors(member, from, count);
    double[][][] directions = rows.directions();
    double[] variances = rows.newLevelVariances();
    boolean[] skewed = SmallResponseCoordinates.suit(rows, () -> directions);
    Quadrature own = null;
    Quadrature changed = null;
    Quadrature[] each = new Quadrature[count];
    for (int i = 0; i < count; i++) {
      // A new group moves the quantile with beta held, too far for the two to agree.
      if (variances[i] != 0 || !skewed[i]) {
        own = own != null ? own : new Quadrature(member, rows, directions, forMoments);
        own.skewed.set(i, skewed[i]);
        each[i] = own;
        continue;
      }
      if (changed == null) {
        CoordinateChange change = SmallResponseCoordinates.of(rows.model, rows.eta);
        changed =
            new Quadrature(member, rows.as(change), rows.changed(directions, change), forMoments);
      }
      each[i] = changed;
    }
    return each;
  }

  private Quadrature(
      Member member, RowPredictors rows, double[][][] directions, boolean forMoments) {
    this.forMoments = forMoments;
    this.rows = rows;
    this.directions = directions;
    model = rows.model;
    speeds = Sensitivities.of(rows, directions);
    weight = member.weight();
    share = Math.max(LEAST_SHARE, weight);
  }

  Mixture.Components components(int row) {
    coarse = false;
    double logWeight = Math.log(weight);
    double[] centre = rows.at(row);
    double check = Arrays.stream(directions[row]).flatMapToDouble(Arrays::stream).sum();
    if (!Double.isFinite(check + Blocks.sum(centre, centre.length))) {
      double[][] unknown = new double[centre.length][];
      Arrays.fill(unknown, new double[] {Double.NaN});
      return new Mixture.Components(
          new PlugInDistributions(model, unknown), new double[] {logWeight}, false);
    }
    double[] needed = neededSpeeds(row);
    boolean slow = isSlow(needed);
    double tolerance = slow ? COARSEST : tolerance(needed);
    ProductRule nodes =
        slow
            ? new ProductRule(
                centre,
                directions[row],
                new NormalRule[] {NormalRule.CROSS},
                Double.POSITIVE_INFINITY)
            : insideRule(centre, directions[row], needed, tolerance);
    double[] logWeights = nodes.logWeights;
    Blocks.shift(logWeights, logWeight, logWeights, logWeights.length);
    return new Mixture.Components(
        new PlugInDistributions(model, nodes.eta, masses(nodes.eta, directions[row])),
        logWeights,
        tolerance >= ROUGH || weight < 1);
  }

  /** Returns whether the latest row has had too few nodes, for a member that matters. */
  boolean wasCoarse() {
    return coarse && weight >= SLIGHT;
  }

  /** Returns the speed that each direction's rule must follow. */
  private double[] neededSpeeds(int row) {
    double[] needed = speeds[row].clone();
    double blur = Math.hypot(1, needed[0]);
    for (int k = 0; k < needed.length; k++) {
      double[] direction = directions[row][k];
      if (forMoments) { // A moment follows the predictors, however narrow the distribution is.
        needed[k] = Math.min(needed[k], largest(direction, 0, needed.length));
      } else if (k == 1) { // The first direction has blurred the location, but not the scale.
        needed[k] = Math.max(needed[k] / blur, Math.min(needed[k], SPEED_OF_SCALE * direction[k]));
      } else if (k > 1 && blur > BLURS_SHAPES) {
        needed[k] /= 2;
      }
      needed[k] = Math.max(needed[k], speedOfEnds(direction));
    }
    return needed;
  }

  private boolean isSlow(double[] speeds) {
    double ridge = largest(speeds, 2, speeds.length);
    return forMoments
        && weight < 1
        && speeds.length == Parameters.COUNT
        && largest(speeds, 0, 2) <= SLOW
        && ridge > 0
        && ridge <= SLOW_ON_RIDGE;
  }

  /** Returns the least tolerance that keeps to the budget. */
  private double tolerance(double[] speeds) {
    boolean wide = speeds[0] > Sensitivities.WIDE;
    double budget = share * (forMoments ? MOMENT_BUDGET : BUDGET);
    double coarsest = COARSEST / share;
    if (cost(rules(speeds, coarsest, wide)) > budget) {
      return coarsest;
    }
    double tolerance = FINEST;
    while (tolerance < coarsest && cost(rules(speeds, tolerance, wide)) > budget) {
      tolerance *= 10;
    }
    return Math.min(tolerance, coarsest);
  }

  private ProductRule insideRule(
      double[] centre, double[][] directions, double[] speeds, double tolerance) {
    boolean wide = speeds[0] > Sensitivities.WIDE;
    NormalRule[] rules = rules(speeds, tolerance, wide);
    coarse |= Arrays.stream(rules).anyMatch(rule -> rule.coarse);
    double reach = NormalRule.reach(wide ? Math.min(tolerance, COARSEST_IF_WIDE) : tolerance);
    return new ProductRule(centre, directions, rules, Math.sqrt(reach * reach + speeds.length));
  }

  /** Each direction after the first may take its share of the nodes that those before have left. */
  private static NormalRule[] rules(double[] speeds, double tolerance, boolean wide) {
    NormalRule[] rules = new NormalRule[speeds.length];
    double first = wide ? Math.min(tolerance, COARSEST_IF_WIDE) : tolerance;
    rules[0] = NormalRule.of(speeds[0], first, MOST_FIRST);
    double left = Math.min(MOST_OTHERS, (double) MOST_NODES / rules[0].nodes.length);
    Optional<NormalRule> shapes =
        speeds.length == Parameters.COUNT && largest(speeds, 2, speeds.length) > 0
            ? NormalRule.ofThree(largest(speeds, 2, speeds.length), tolerance / RIDGE_ERROR)
            : Optional.empty();
    if (shapes.isPresent()) {
      int most = (int) (left / shapes.get().nodes.length);
      return new NormalRule[] {rules[0], NormalRule.of(speeds[1], tolerance, most), shapes.get()};
    }
    for (int k = speeds.length - 1; k > 0; k--) {
      rules[k] = NormalRule.of(speeds[k], tolerance, (int) Math.ceil(Math.pow(left, 1.0 / k)));
      left /= rules[k].nodes.length;
    }
    return rules;
  }

  /** Counts the nodes, but not the extra ones of a wide first direction. */
  private static double cost(NormalRule[] rules) {
    double cost = Math.min(rules[0].nodes.length, NormalRule.MOST_HERMITE);
    for (int k = 1; k < rules.length; k++) {
      cost *= rules[k].nodes.length;
    }
    return cost;
  }

  /**
   * Returns the mean masses at each node of the inside. A mixture is linear in its masses, so their
   * own directions are integrated here, and add no components.
   */
  private Masses masses(double[][] eta, double[][] directions) {
    Masses masses = new Masses(eta[0].length);
    int inside = model.interiorParts();
    if (inside == eta.length) {
      return masses;
    }
    double[][] own = Arrays.copyOfRange(directions, inside, eta.length);
    boolean independent =
        Arrays.stream(directions, 0, inside)
            .allMatch(direction -> speedOfEnds(direction) < INDEPENDENT);
    double tolerance = independent ? FINEST : COARSEST_IF_WIDE;
    NormalRule[] rules = new NormalRule[own.length];
    int most = (int) Math.sqrt(MOST_NODES);
    Arrays.setAll(rules, k -> NormalRule.of(speedOfEnds(own[k]), tolerance, most));
    coarse |= Arrays.stream(rules).anyMatch(rule -> rule.coarse);
    for (int i = 0; i < eta[0].length; i++) {
      if (i > 0 && independent) {
        masses.set(i, masses, 0);
        continue;
      }
      int node = i;
      double[] centre = Arrays.stream(eta).mapToDouble(part -> part[node]).toArray();
      ProductRule ends = new ProductRule(centre, own, rules, Double.POSITIVE_INFINITY);
      masses.setToMean(i, Masses.of(model, ends.eta), ends.logWeights);
    }
    return masses;
  }

  /** Returns how fast the masses move along a direction. Ordered ones follow the first part too. */
  private double speedOfEnds(double[] direction) {
    double first = model.ordered() ? direction[0] : 0;
    double speed = 0;
    for (int part = model.interiorParts(); part < direction.length; part++) {
      speed = Math.max(speed, Math.abs(direction[part] - first));
    }
    return speed;
  }

  /** Returns the greatest magnitude in a range of an array, or 0 if the range is empty. */
  static double largest(double[] values, int from, int to) {
    double largest = 0;
    for (int i = from; i < to; i++) {
      largest = Math.max(largest, Math.abs(values[i]));
    }
    return largest;
  }
}
