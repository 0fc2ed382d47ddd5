package gkwjava.distribution;

import static gkwjava.model.Parameters.BETA;
import static gkwjava.model.Parameters.DELTA;
import static gkwjava.model.Parameters.GAMMA;
import static gkwjava.model.Parameters.LAMBDA;

import gkwjava.math.Blocks;
import gkwjava.math.Link;
import gkwjava.model.Family;

/** Either tail of the distribution function, each computed in its own right. */
public final class Tail extends Elementwise {
  private final boolean lower;
  private final boolean log;

  /** Creates the lower or the upper tail, or with {@code log} its logarithm. */
  public Tail(boolean lower, boolean log) {
    super(0, 1);
    this.lower = lower;
    this.log = log;
  }

  @Override
  double outside(double value) {
    double probability = (value > 1) == lower ? 1 : 0;
    return log ? Math.log(probability) : probability;
  }

  @Override
  void block(Chain chain, Columns columns, int n) {
    Family family = columns.family;
    Link last = chain.extra;
    boolean below = lower != columns.mirrored;
    chain.startFromInput(columns, n);
    chain.run(family, n);
    if (!family.hasOuterLink()) { // 1 - F = v^beta
      last.apply(chain.parameters[BETA], chain.first.out, n);
      report(last, !below, chain.output, n);
    } else if (!family.has(DELTA)) { // F = w^lambda
      last.apply(chain.parameters[LAMBDA], chain.negativeLogW(family), n);
      report(last, below, chain.output, n);
    } else if (!family.has(GAMMA)) { // 1 - F = z^(delta + 1)
      Blocks.shift(chain.parameters[DELTA], 1, chain.scratch, n);
      last.apply(chain.scratch, chain.third.out, n);
      report(last, !below, chain.output, n);
    } else {
      incompleteBeta(chain, below, n);
    }
  }

  /** Reports the link's power, or else the complement of that power. */
  private void report(Link link, boolean power, double[] out, int n) {
    if (log) {
      Blocks.negate(power ? link.a : link.out.t, out, n);
    } else {
      System.arraycopy(power ? link.power : link.complement, 0, out, 0, n);
    }
  }

  private void incompleteBeta(Chain chain, boolean below, int n) {
    Link link = chain.third;
    chain.forEachBeta(
        n,
        (i, beta) -> {
          double y = link.power[i];
          double z = link.complement[i];
          double logY = -link.a[i];
          double logZ = -link.out.t[i];
          chain.output[i] =
              below ? beta.logLower(y, z, logY, logZ) : beta.mirror().logLower(z, y, logZ, logY);
        });
    if (!log) {
      Blocks.negate(chain.output, chain.scratch, n);
      chain.exp.expNegative(chain.scratch, chain.output, n);
    }
  }
}
