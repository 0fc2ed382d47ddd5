package gkwjava.distribution;

import static gkwjava.model.Parameters.ALPHA;
import static gkwjava.model.Parameters.BETA;
import static gkwjava.model.Parameters.DELTA;
import static gkwjava.model.Parameters.GAMMA;
import static gkwjava.model.Parameters.LAMBDA;

import gkwjava.math.Blocks;
import gkwjava.math.InverseBeta;
import gkwjava.math.NegativeLogs;
import gkwjava.model.Family;

/** The quantile function. The link is its own inverse, so this is the chain run backward. */
public final class Quantile extends Elementwise {
  private final boolean lower;
  private final boolean log;

  /** Creates the inverse of the lower or the upper tail, or with {@code log} of its logarithm. */
  public Quantile(boolean lower, boolean log) {
    super(log ? Double.NEGATIVE_INFINITY : 0, log ? 0 : 1);
    this.lower = lower;
    this.log = log;
  }

  @Override
  void block(Chain chain, Columns columns, int n) {
    Family family = columns.family;
    boolean below = lower != columns.mirrored;
    if (log) {
      Blocks.negate(chain.input, chain.start.t, n);
      chain.start.noteTinyValues(n);
    } else {
      chain.startFromInput(n);
    }
    if (!family.hasOuterLink()) { // 1 - F = v^beta
      fromPowerOfV(chain, tail(chain, !below, n), n);
    } else if (!family.has(DELTA)) { // F = w^lambda
      fromPowerOfW(chain, family, tail(chain, below, n), n);
    } else if (!family.has(GAMMA)) { // 1 - F = z^(delta + 1)
      Blocks.shift(chain.parameters[DELTA], 1, chain.scratch, n);
      chain.third.apply(reciprocal(chain, chain.scratch, n), tail(chain, !below, n), n);
      fromPowerOfW(chain, family, chain.third.out, n);
    } else {
      fromPowerOfW(chain, family, inverseBeta(chain, below, n), n);
    }
    for (int i = 0; columns.mirrored && i < n; i++) {
      chain.output[i] = -Math.expm1(-chain.extra.a[i]);
    }
  }

  /** Returns minus the log of the tail that was given, or else of the other. */
  private static NegativeLogs tail(Chain chain, boolean given, int n) {
    if (given) {
      return chain.start;
    }
    chain.extra.apply(chain.ones, chain.start, n);
    return chain.extra.out;
  }

  private static NegativeLogs inverseBeta(Chain chain, boolean below, int n) {
    NegativeLogs values = chain.start;
    chain.forEachBeta(
        n,
        (i, beta) ->
            values.setFromLogit(
                i,
                below
                    ? InverseBeta.logit(beta, -values.t[i])
                    : -InverseBeta.logit(beta.mirror(), -values.t[i])));
    return values;
  }

  /** Sets the output to x, given -log(w^lambda). */
  static void fromPowerOfW(Chain chain, Family family, NegativeLogs power, int n) {
    if (family.hasInnerLinks()) {
      chain.second.apply(reciprocal(chain, chain.parameters[LAMBDA], n), power, n);
      fromPowerOfV(chain, chain.second.out, n);
    } else {
      root(chain, LAMBDA, power, n);
    }
  }

  /** Sets the output to x, given -log(v^beta). */
  private static void fromPowerOfV(Chain chain, NegativeLogs power, int n) {
    chain.first.apply(reciprocal(chain, chain.parameters[BETA], n), power, n);
    root(chain, ALPHA, chain.first.out, n);
  }

  /** Sets the output to x, and chain.extra.a to -log x, given -log(x^parameter). */
  private static void root(Chain chain, int parameter, NegativeLogs power, int n) {
    chain.extra.scale(reciprocal(chain, chain.parameters[parameter], n), power, n);
    chain.exp.expNegative(chain.extra.a, chain.output, n);
  }

  private static double[] reciprocal(Chain chain, double[] values, int n) {
    Blocks.reciprocal(values, chain.scratch, n);
    return chain.scratch;
  }
}
