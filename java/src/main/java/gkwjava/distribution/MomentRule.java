package gkwjava.distribution;

import gkwjava.math.BlockExp;
import gkwjava.math.BlockLog;
import gkwjava.math.Blocks;
import gkwjava.math.Link;
import gkwjava.math.NegativeLogs;
import gkwjava.model.Parameters;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Moments by quadrature, taking x as a function of the beta variate w^lambda.
 *
 * <p>The step is halved until two rules agree. An instance belongs to one thread, and keeps its
 * latest nodes, since a mixture comes back to a few shapes at every row. They depend on gamma and
 * delta alone, so keeping them changes no result.
 */
final class MomentRule {
  /**
   * How hard a rule tries.
   *
   * @param step that of the first rule
   * @param depths minus the log of the probability left out. The last suffices for any variance
   *     above 1e-308.
   * @param margin since x is below 1, exp(-margin) of the fourth moment cannot matter to any
   * @param agreement of two rules' means and variances, and of the weights' sum with 1
   * @param shapeAgreement the same for the third and fourth moments
   */
  record Effort(
      double step, List<Integer> depths, double margin, double agreement, double shapeAgreement) {
    /** It asks for a tenth of the promise: where x has a small sharp step, halving gains little. */
    static final Effort FULL = new Effort(0.25, List.of(70, 300, 1460), 28, 1e-11, 1e-9);

    /** Elsewhere halving squares the error, so the finer rule is far better than this agreement. */
    static final Effort ROUGH =
        new Effort(0.5, List.of(30, 70, 300, 1460), 8, 1e-2, Double.MAX_VALUE);
  }

  /** x is rounded to about 1e-16 (1 + |log x|) of itself. A spread below this is lost in that. */
  private static final double SMALLEST_SPREAD = 1e-5;

  /** Bounds the time and memory. Parameters from 0.1 to 1,000 need fewer. */
  private static final int MAX_NODES = 1 << 15;

  private static final ThreadLocal<MomentRule> OF_THREAD = ThreadLocal.withInitial(MomentRule::new);

  private record Key(double a, double b, int depth, double step) {}

  private final Map<Key, BetaNodes> kept = new HashMap<>();
  private int keptCount;
  private final BlockExp exp = new BlockExp();
  private final BlockLog log = new BlockLog();
  private final Link toV = new Link(exp, log);
  private final Link toPowerOfX = new Link(exp, log);
  private final Link toX = new Link(exp, log);
  private final NegativeLogs start = new NegativeLogs();
  private final double[] exponent = Blocks.create();
  private double[] x = {};
  private double[] complement = {};

  private MomentRule() {}

  static MomentRule ofThread() {
    return OF_THREAD.get();
  }

  Moments integrate(Parameters point, Effort effort) {
    Estimate estimate = null;
    for (int tier = 0; tier < effort.depths.size(); tier++) {
      int depth = effort.depths.get(tier);
      BetaNodes nodes = nodes(new Key(point.gamma(), point.delta() + 1, depth, effort.step));
      evaluate(point, nodes, 0, 1);
      estimate = estimate(nodes, 0);
      for (int level = 1; nodes.count(level) <= MAX_NODES; level++) {
        if (level > 1) {
          evaluate(point, nodes, nodes.count(level - 1), level);
        }
        Estimate coarse = estimate;
        estimate = estimate(nodes, level);
        boolean deepEnough = estimate.logFourthMoment() > effort.margin - depth;
        if (!deepEnough && tier < effort.depths.size() - 1) {
          break;
        }
        if (estimate.agreesWith(coarse, effort)) {
          return estimate.toMoments(deepEnough && estimate.isAboveRounding(effort));
        }
      }
    }
    return estimate.toMoments(false);
  }

  private BetaNodes nodes(Key key) {
    if (keptCount > MAX_NODES) {
      kept.clear();
      keptCount = 0;
    }
    return kept.computeIfAbsent(key, k -> new BetaNodes(k.a, k.b, k.depth, k.step));
  }

  /** Sets x and 1 - x from one node to the end of a level. */
  private void evaluate(Parameters point, BetaNodes nodes, int from, int level) {
    keptCount -= nodes.weight.length;
    nodes.refine(level);
    keptCount += nodes.weight.length;
    int to = nodes.count(level);
    if (x.length < to) {
      x = Arrays.copyOf(x, to);
      complement = Arrays.copyOf(complement, to);
    }
    for (int at = from; at < to; at += Blocks.SIZE) {
      int n = Math.min(Blocks.SIZE, to - at);
      nodes.load(at, n, start);
      takeRoot(toV, point.lambda(), start, n);
      takeRoot(toPowerOfX, point.beta(), toV.out, n);
      takeRoot(toX, point.alpha(), toPowerOfX.out, n);
      System.arraycopy(toX.power, 0, x, at, n);
      System.arraycopy(toX.complement, 0, complement, at, n);
    }
  }

  private void takeRoot(Link link, double degree, NegativeLogs in, int n) {
    Arrays.fill(exponent, 0, n, 1 / degree);
    link.apply(exponent, in, n);
  }

  private Estimate estimate(BetaNodes nodes, int level) {
    int n = nodes.count(level);
    double total = Blocks.sum(nodes.weight, n);
    double mean = Blocks.dot(x, nodes.weight, n) / total;
    boolean mirrored = mean > 0.5;
    double[] values = mirrored ? complement : x;
    double centre = mirrored ? Blocks.dot(complement, nodes.weight, n) / total : mean;
    double[] root = nodes.root;
    double second = 0;
    for (int i = 0; i < n; i++) {
      double term = (values[i] - centre) * root[i] * root[i];
      second += term * term;
    }
    // Standardised, and with the weight shared among their factors, the powers stay in range.
    double inverseSpread = 1 / Math.sqrt(second / total);
    double third = 0;
    double fourth = 0;
    for (int i = 0; i < n; i++) {
      double term = (values[i] - centre) * inverseSpread * root[i];
      double square = term * term;
      third += square * (term * root[i]);
      fourth += square * square;
    }
    return new Estimate(
        total / nodes.total(level),
        mirrored,
        centre,
        second / total,
        (mirrored ? -third : third) / total,
        fourth / total);
  }

  /** What one rule gives. The centre is the mean of x or, if mirrored, of 1 - x. */
  private record Estimate(
      double mass,
      boolean mirrored,
      double centre,
      double variance,
      double skewness,
      double fourth) {
    double logFourthMoment() {
      return Math.log(fourth) + 2 * Math.log(variance);
    }

    boolean agreesWith(Estimate other, Effort effort) {
      return Math.abs(centre - other.centre) <= effort.agreement * centre
          && Math.abs(variance - other.variance) <= effort.agreement * variance
          && Math.abs(skewness - other.skewness) <= effort.shapeAgreement * (1 + Math.abs(skewness))
          && Math.abs(fourth - other.fourth) <= effort.shapeAgreement * fourth;
    }

    boolean isAboveRounding(Effort effort) {
      return Math.abs(mass - 1) < effort.agreement
          && Math.sqrt(variance) > SMALLEST_SPREAD * centre * (1 - Math.log(centre));
    }

    Moments toMoments(boolean converged) {
      double rest = 1 - centre;
      return new Moments(
          mirrored ? rest : centre,
          mirrored ? centre : rest,
          variance,
          skewness,
          fourth - 3,
          converged);
    }
  }
}
