package gkwjava.distribution;

import gkwjava.math.BlockExp;
import gkwjava.math.BlockLog;
import gkwjava.math.Blocks;
import gkwjava.math.Link;
import gkwjava.math.NegativeLogs;
import gkwjava.model.Parameters;
import java.util.Arrays;

/**
 * Moments by quadrature, taking x as a function of the beta variate w^lambda.
 *
 * <p>The step is halved until two rules agree. An instance belongs to one thread, and keeps its
 * last nodes. Those depend on gamma and delta alone, so keeping them changes no result.
 */
final class MomentRule {
  /** Minus the log of the probability left out. The last suffices for any variance above 1e-308. */
  private static final double[] DEPTHS = {70, 300, 1460};

  /** Since x is below 1, a probability of exp(-28) of the fourth moment cannot matter to any. */
  private static final double MARGIN = 28;

  /** A tenth of the promise: where x has a small sharp step, halving gains little. */
  private static final double AGREEMENT = 1e-11;

  /** The same for the third and fourth moments, whose promise is looser. */
  private static final double SHAPE_AGREEMENT = 1e-9;

  /** The weights must sum to 1 this well, or rounding has spoiled them. */
  private static final double WEIGHT_ERROR = 1e-11;

  /** x is rounded to about 1e-16 (1 + |log x|) of itself. A spread below this is lost in that. */
  private static final double SMALLEST_SPREAD = 1e-5;

  /** Bounds the time and memory. Parameters from 0.1 to 1,000 need fewer. */
  private static final int MAX_NODES = 1 << 15;

  private static final ThreadLocal<MomentRule> OF_THREAD = ThreadLocal.withInitial(MomentRule::new);

  private final BetaNodes[] kept = new BetaNodes[DEPTHS.length];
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

  Moments integrate(Parameters point) {
    Estimate estimate = null;
    for (int tier = 0; tier < DEPTHS.length; tier++) {
      BetaNodes nodes = nodes(point, tier);
      evaluate(point, nodes, 0, 1);
      estimate = estimate(nodes, 0);
      for (int level = 1; nodes.count(level) <= MAX_NODES; level++) {
        if (level > 1) {
          evaluate(point, nodes, nodes.count(level - 1), level);
        }
        Estimate coarse = estimate;
        estimate = estimate(nodes, level);
        boolean deepEnough = estimate.logFourthMoment() > MARGIN - DEPTHS[tier];
        if (!deepEnough && tier < DEPTHS.length - 1) {
          break;
        }
        if (estimate.agreesWith(coarse)) {
          return estimate.toMoments(deepEnough && estimate.isAboveRounding());
        }
      }
    }
    return estimate.toMoments(false);
  }

  private BetaNodes nodes(Parameters point, int tier) {
    double a = point.gamma();
    double b = point.delta() + 1;
    if (kept[tier] == null || kept[tier].a != a || kept[tier].b != b) {
      kept[tier] = new BetaNodes(a, b, DEPTHS[tier]);
    }
    return kept[tier];
  }

  /** Sets x and 1 - x from one node to the end of a level. */
  private void evaluate(Parameters point, BetaNodes nodes, int from, int level) {
    nodes.refine(level);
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

    boolean agreesWith(Estimate other) {
      return Math.abs(centre - other.centre) <= AGREEMENT * centre
          && Math.abs(variance - other.variance) <= AGREEMENT * variance
          && Math.abs(skewness - other.skewness) <= SHAPE_AGREEMENT * (1 + Math.abs(skewness))
          && Math.abs(fourth - other.fourth) <= SHAPE_AGREEMENT * fourth;
    }

    boolean isAboveRounding() {
      return Math.abs(mass - 1) < WEIGHT_ERROR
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
