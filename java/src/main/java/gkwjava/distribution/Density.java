package gkwjava.distribution;

import static gkwjava.distribution.DensityTerms.SHARP_BESIDE;

import gkwjava.math.Blocks;
import gkwjava.model.Parameters;

/** The density, or its logarithm. It is 0 outside [0, 1], and its limit at 0 and at 1. */
public final class Density extends Elementwise {
  private final boolean log;

  /** Creates the density, or with {@code log} its logarithm. */
  public Density(boolean log) {
    super(0, 1);
    this.log = log;
  }

  @Override
  double outside(double value) {
    return log ? Double.NEGATIVE_INFINITY : 0;
  }

  @Override
  void block(Chain chain, Columns columns, int n) {
    double[] depth = chain.extra.a; // -log f
    chain.startFromInput(columns, n);
    double zero = columns.mirrored ? 1 : 0;
    chain.run(columns.family, n);
    DensityTerms.kernel(chain, columns.family, SHARP_BESIDE, depth, n);
    if (columns.isConstant()) {
      Blocks.shift(depth, DensityTerms.rest(chain.point(0), SHARP_BESIDE), depth, n);
    } else {
      DensityTerms.addRest(chain, SHARP_BESIDE, depth, n);
    }
    for (int i = 0; i < n; i++) {
      if (chain.input[i] == zero) {
        depth[i] = -logAtZero(chain.point(i));
      } else if (chain.input[i] == 1 - zero) {
        depth[i] = -logAtOne(chain.point(i));
      } else if (Double.isNaN(depth[i])) {
        depth[i] = Double.POSITIVE_INFINITY; // A sum that overflows always lowers the density.
      }
    }
    if (log) {
      Blocks.negate(depth, chain.output, n);
    } else {
      chain.exp.expNegative(depth, chain.output, n);
    }
  }

  /** Near 0, w is beta x^alpha, so f is a multiple of x^(alpha gamma lambda - 1). */
  private static double logAtZero(Parameters p) {
    double power = p.gamma() * p.lambda();
    return limit(p.alpha() * power, (power - 1) * Math.log(p.beta()) - p.negativeLogConstant());
  }

  /** Near 1, z is lambda v^beta, so f is a multiple of v^(beta (delta + 1) - 1). */
  private static double logAtOne(Parameters p) {
    return limit(
        p.beta() * (p.delta() + 1), p.delta() * Math.log(p.lambda()) - p.negativeLogConstant());
  }

  private static double limit(double order, double logMultiple) {
    return order == 1 ? logMultiple : Math.copySign(Double.POSITIVE_INFINITY, 1 - order);
  }
}
