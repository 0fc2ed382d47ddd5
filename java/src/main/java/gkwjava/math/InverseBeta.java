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

  private InverseBeta() {}

  /** Returns the u at which log I(y; a, b) equals {@code logP}; NaN if a + b overflows. */
  public static double logit(IncompleteBeta beta, double logP) {
    if (Double.isInfinite(beta.a + beta.b)) {
      return Double.NaN;
    }
    return logP <= -ScalarLink.LN2
        ? ofSmallTail(beta, logP)
        : -ofSmallTail(beta.mirror(), -ScalarLink.phi(-logP));
  }

  private static double ofSmallTail(IncompleteBeta beta, double logP) {
    double a = beta.a;
    double b = beta.b;
    if (b == 1) {
      return ScalarLink.phi(-logP / a) + logP / a;
    }
    double upperDepth = ScalarLink.phi(-logP);
    if (a == 1) {
      return upperDepth / b - ScalarLink.phiOfScaled(1 / b, upperDepth, -logP);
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

  /** Approximates u - log(a / b) by the Cornish-Fisher expansion. */
  private static double normalOffset(double a, double b, double logP) {
    double normal =
        logP > -700 ? -Math.sqrt(2) * InverseErfc.value(2 * Math.exp(logP)) : -Math.sqrt(-2 * logP);
    double left = 1 / Math.max(a - 0.5, 0.5);
    double right = 1 / Math.max(b - 0.5, 0.5);
    return normal * Math.sqrt(left + right) + (right - left) * (normal * normal + 2) / 6;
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
      // Far out, the difference of logarithms loses the slope, which tends to the drift.
      double slope = logTail < -1e8 ? drift : Math.exp(beta.logDensity(y, z, logY, logZ) - logTail);
      double newton = (logP - logTail) / slope;
      double halley = 1 + newton * (drift - slope) / 2;
      double move = halley > 0.5 && halley < 2 ? newton / halley : newton;
      double reach = logTail < -1e8 ? 1e4 : 1 + Math.abs(drift) + slope;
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
