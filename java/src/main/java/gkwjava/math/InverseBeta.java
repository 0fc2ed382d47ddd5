package gkwjava.math;

import org.apache.commons.numbers.gamma.InverseErfc;

/**
 * The inverse of {@link IncompleteBeta}, from a log probability to u = log(y / (1 - y)).
 *
 * <p>The density of u is log-concave for all shapes, and so is each tail. Halley's method on the
 * smaller log tail therefore converges in a few steps, and bisection of a bracket bounds the rest.
 */
public final class InverseBeta {
  /** Bisection alone would reach full precision in half as many. */
  private static final int MAX_STEPS = 160;

  /** Within this of the mode, the terms that {@link #normalOffset} omits are below rounding. */
  private static final double NEARLY_NORMAL = 1e-5;

  /** Only with both shapes above this can the spread of u be within {@link #NEARLY_NORMAL}. */
  private static final double NARROW_SHAPE = 1 / (NEARLY_NORMAL * NEARLY_NORMAL);

  /** Below this log tail, its difference from the log density has too few digits for a slope. */
  private static final double FAR_OUT = -1e8;

  private InverseBeta() {}

  /** Returns the u at which log I(y; a, b) equals {@code logP}. */
  public static double logit(IncompleteBeta beta, double logP) {
    return logP <= -ScalarLink.LN2
        ? ofSmallTail(beta, logP)
        : -ofSmallTail(beta.mirror(), -ScalarLink.phi(-logP));
  }

  private static double ofSmallTail(IncompleteBeta beta, double logP) {
    double a = beta.a;
    double b = beta.b;
    if (logP == Double.NEGATIVE_INFINITY) {
      return logP;
    }
    if (b == 1) {
      return ScalarLink.phi(-logP / a) + logP / a;
    }
    double upperDepth = ScalarLink.phi(-logP);
    if (a == 1) {
      return upperDepth / b - ScalarLink.phiOfScaled(1 / b, upperDepth, -logP);
    }
    if (Math.min(a, b) > NARROW_SHAPE) {
      return ofNarrowTail(beta, logP);
    }
    // The density is below both exp(a u) / B and exp(-b u) / B, and tends to them.
    double logA = Math.log(a);
    double logB = Math.log(b);
    double low = (logP + logA + beta.logBeta) / a;
    double high = (upperDepth - logB - beta.logBeta) / b;
    if (Double.isInfinite(low)) {
      return low;
    }
    double start;
    if (low < logA - logB - 3 || (a < 1 && low < 0)) {
      start = low;
    } else if (b < 1 && high > logA - logB) {
      start = high;
    } else {
      start = Math.max(low, Math.min(high, logA - logB + normalOffset(a, b, logP)));
    }
    double slack = 1e-13 * (1 + Math.abs(logP) + Math.abs(beta.logBeta));
    return refine(beta, logP, start, low - slack / a, high + slack / b);
  }

  /** Serves shapes so large that neighbouring values of y may be many deviations apart. */
  private static double ofNarrowTail(IncompleteBeta beta, double logP) {
    double mode = Math.log(beta.a / beta.b);
    double offset = normalOffset(beta.a, beta.b, logP);
    if (Math.abs(offset) < NEARLY_NORMAL) {
      return mode + offset;
    }
    // This bounds the asymptote without log B, which may overflow.
    double low = logP / beta.a - ScalarLink.log1pExp(-mode) - 2;
    return refine(
        beta, logP, Math.abs(offset) < 1 ? mode + offset : low, low, mode + NEARLY_NORMAL);
  }

  /** Approximates u - log(a / b) by the Cornish-Fisher expansion. */
  private static double normalOffset(double a, double b, double logP) {
    double normal = normalQuantile(logP);
    double left = 1 / Math.max(a - 0.5, 0.5);
    double right = 1 / Math.max(b - 0.5, 0.5);
    return normal * Math.sqrt(left + right)
        + ((right - left) * normal * normal + 2 * (right - left)) / 6;
  }

  /** Where the probability would underflow, this inverts the asymptotic series (DLMF 7.12.1). */
  private static double normalQuantile(double logP) {
    if (logP > -700) {
      return -Math.sqrt(2) * InverseErfc.value(2 * Math.exp(logP));
    }
    double half = -logP; // Half of the quantile's square.
    for (int step = 0; step < 3; step++) {
      double w = 0.5 / half;
      half = -logP + Math.log(Math.sqrt(w / (2 * Math.PI)) * (1 - w * (1 - 3 * w)));
    }
    return -Math.sqrt(2) * Math.sqrt(half);
  }

  private static double refine(
      IncompleteBeta beta, double logP, double start, double lowest, double highest) {
    double low = lowest;
    double high = Math.min(highest, Double.MAX_VALUE);
    double u = start;
    double lastMove = Double.POSITIVE_INFINITY;
    double moveBefore = lastMove;
    for (int step = 0; step < MAX_STEPS; step++) {
      double odds = Math.exp(-Math.abs(u));
      double logSum = Math.log1p(odds);
      double y = (u < 0 ? odds : 1) / (1 + odds);
      double z = (u < 0 ? 1 : odds) / (1 + odds);
      double logY = Math.min(u, 0) - logSum;
      double logZ = Math.min(-u, 0) - logSum;
      double logTail = beta.logLower(y, z, logY, logZ);
      if (logTail < logP) {
        low = u;
      } else {
        high = u;
      }
      double drift = beta.a * z - beta.b * y;
      double slope;
      double bend; // The second derivative of the log tail over its first.
      if (logTail < FAR_OUT) {
        bend = -(beta.a * y * z + beta.b * y * z) / drift;
        slope = drift - bend;
      } else {
        slope = Math.exp(beta.logDensity(y, z, logY, logZ) - logTail);
        bend = drift - slope;
      }
      double newton = (logP - logTail) / slope;
      double halley = 1 + newton * bend / 2;
      double move = halley > 0.5 && halley < 2 ? newton / halley : newton;
      double reach = 1 + (logTail < FAR_OUT ? Math.abs(bend) : Math.abs(drift) + slope);
      if (Math.abs(move) * reach < 1e-5 || Math.abs(move) <= 4 * Math.ulp(u)) {
        return u + move;
      }
      double next = u + move;
      if (!(next > low && next < high && Math.abs(move) < moveBefore / 2)) {
        next = middle(low, high);
      }
      if (next <= low || next >= high) {
        return next;
      }
      moveBefore = lastMove;
      lastMove = Math.abs(next - u);
      u = next;
    }
    return u;
  }

  /** Returns the midpoint, on a logarithmic scale if the bracket spans orders of magnitude. */
  private static double middle(double low, double high) {
    double from = Math.copySign(Math.log1p(Math.abs(low)), low);
    double to = Math.copySign(Math.log1p(Math.abs(high)), high);
    double half = (from + to) / 2;
    return to - from > 2 ? Math.copySign(Math.expm1(Math.abs(half)), half) : low + (high - low) / 2;
  }
}
