package gkwjava.distribution;

import static gkwjava.model.Parameters.ALPHA;
import static gkwjava.model.Parameters.BETA;
import static gkwjava.model.Parameters.DELTA;
import static gkwjava.model.Parameters.GAMMA;
import static gkwjava.model.Parameters.LAMBDA;

import gkwjava.math.BlockExp;
import gkwjava.math.BlockLog;
import gkwjava.math.Blocks;
import gkwjava.math.IncompleteBeta;
import gkwjava.math.Link;
import gkwjava.math.NegativeLogs;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.util.Arrays;

/**
 * The model as one link applied three times, over a block. From t0 = -log x:
 *
 * <pre>
 * t1 = phi(alpha t0) = -log v    t2 = phi(beta t1) = -log w    t3 = phi(lambda t2) = -log z
 * </pre>
 *
 * <p>A family skips the links that none of its free parameters needs. Each thread has one chain,
 * which carries nothing from one use to the next.
 */
public final class Chain {
  private static final ThreadLocal<Chain> OF_THREAD = ThreadLocal.withInitial(Chain::new);

  final BlockExp exp = new BlockExp();
  private final BlockLog log = new BlockLog();

  /** The input, t0. */
  public final NegativeLogs start = new NegativeLogs();

  public final Link first = new Link(exp, log);
  public final Link second = new Link(exp, log);
  public final Link third = new Link(exp, log);

  /** One more link, for tails and quantiles that have a closed form. */
  final Link extra = new Link(exp, log);

  /** Each parameter's value at each element. */
  public final double[][] parameters = new double[Parameters.COUNT][Blocks.SIZE];

  final double[] ones = Blocks.ones();
  final double[] scratch = Blocks.create();
  final double[] input = Blocks.create();
  final double[] output = Blocks.create();

  private Chain() {}

  /** Returns the calling thread's chain. */
  public static Chain ofThread() {
    return OF_THREAD.get();
  }

  /** Gives the first n elements the same parameters. */
  public void setParameters(Parameters point, int n) {
    double[] values = point.toArray();
    for (int index = 0; index < values.length; index++) {
      Arrays.fill(parameters[index], 0, n, values[index]);
    }
  }

  /** Returns the parameters of one element. */
  Parameters point(int i) {
    double[][] p = parameters;
    return new Parameters(p[ALPHA][i], p[BETA][i], p[GAMMA][i], p[DELTA][i], p[LAMBDA][i]);
  }

  /** Sets t0 from n observations. */
  public void startFrom(double[] x, int from, int n) {
    System.arraycopy(x, from, input, 0, n);
    startFromInput(n);
  }

  /** Sets t0 from the input block. */
  void startFromInput(int n) {
    log.negativeLog(input, start.t, n);
    start.noteTinyValues(n);
  }

  /** Sets t0 from the input block, or for mirrored columns from 1 less the input. */
  void startFromInput(Columns columns, int n) {
    if (!columns.mirrored) {
      startFromInput(n);
      return;
    }
    for (int i = 0; i < n; i++) {
      start.t[i] = -Math.log1p(-input[i]);
    }
    start.noteTinyValues(n);
  }

  /** Runs the links that the family's density needs, from {@link #start}. */
  public void run(Family family, int n) {
    if (family.hasInnerLinks()) {
      first.apply(parameters[ALPHA], start, n);
    }
    if (family.hasInnerLinks() && family.hasOuterLink()) {
      second.apply(parameters[BETA], first.out, n);
    }
    if (family.has(DELTA)) {
      third.apply(parameters[LAMBDA], negativeLogW(family), n);
    } else if (family.hasOuterLink()) {
      third.scale(parameters[LAMBDA], negativeLogW(family), n);
    }
  }

  /** Returns t2, after {@link #run}, for a family with the outer link. */
  public NegativeLogs negativeLogW(Family family) {
    return family.hasInnerLinks() ? second.out : start;
  }

  /** What to do at one element with I(.; gamma, delta + 1). */
  interface BetaStep {
    void at(int i, IncompleteBeta beta);
  }

  /** Visits each element, setting up the incomplete beta only when its shapes change. */
  void forEachBeta(int n, BetaStep step) {
    double[] gamma = parameters[GAMMA];
    double[] delta = parameters[DELTA];
    IncompleteBeta beta = IncompleteBeta.of(gamma[0], delta[0] + 1);
    for (int i = 0; i < n; i++) {
      if (i > 0 && (gamma[i] != gamma[i - 1] || delta[i] != delta[i - 1])) {
        beta = IncompleteBeta.of(gamma[i], delta[i] + 1);
      }
      step.at(i, beta);
    }
  }
}
