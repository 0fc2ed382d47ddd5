package gkwjava.distribution;

import static gkwjava.model.Parameters.BETA;
import static gkwjava.model.Parameters.DELTA;
import static gkwjava.model.Parameters.GAMMA;
import static gkwjava.model.Parameters.LAMBDA;

import gkwjava.math.Blocks;
import gkwjava.math.Link;
import gkwjava.math.ScalarLink;
import gkwjava.model.Family;
import gkwjava.model.Parameters;

/** -log f from a chain that has run, in two parts: the one formula of densities and likelihoods. */
public final class DensityTerms {
  /** With gamma and delta both above this, their terms would lose six digits to log B. */
  private static final double SHARP = 1e6;

  /**
   * Beside one shape above {@link #SHARP}, another above this can lose four digits. A likelihood
   * gives them up for the speed of whole blocks; a density does not.
   */
  static final double SHARP_BESIDE = 100;

  private DensityTerms() {}

  /**
   * Sets out to the part that depends on x: (alpha - 1) t0 + (beta - 1) t1 + (gamma lambda - 1) t2
   * + delta t3.
   */
  public static void kernel(Chain chain, Family family, double[] out, int n) {
    kernel(chain, family, SHARP, out, n);
  }

  /** Does the same, with the size from which the smaller shape counts as sharp. */
  static void kernel(Chain chain, Family family, double sharpFrom, double[] out, int n) {
    if (family.hasInnerLinks()) {
      double[] lead = family.hasOuterLink() ? alphaT0LessT2(chain, n) : chain.first.a;
      Blocks.subtract(lead, chain.start.t, out, n);
      Blocks.shiftMultiply(chain.parameters[BETA], -1, chain.first.out.t, chain.scratch, n);
      Blocks.add(out, chain.scratch, out, n);
    } else {
      Blocks.negate(chain.start.t, out, n);
    }
    boolean sharp = family.has(GAMMA) && family.has(DELTA) && anySharp(chain, sharpFrom, n);
    if (sharp) {
      System.arraycopy(out, 0, chain.scratch, 0, n);
    }
    if (family.hasOuterLink()) {
      Blocks.multiplyAdd(chain.parameters[GAMMA], chain.third.a, out, out, n);
    }
    if (family.has(DELTA)) {
      Blocks.multiplyAdd(chain.parameters[DELTA], chain.third.out.t, out, out, n);
    }
    if (sharp) {
      redoSharp(chain, sharpFrom, chain.scratch, out, n);
    }
    if (family.hasInnerLinks() && family.has(DELTA) && chain.second.out.anyTiny()) {
      redoNegativeDelta(chain, out, n);
    }
  }

  /** Returns what {@link #kernel} leaves out. */
  public static double rest(Parameters point) {
    return rest(point, SHARP);
  }

  static double rest(Parameters point, double sharpFrom) {
    return isSharp(point.gamma(), point.delta(), sharpFrom)
        ? point.negativeLogScale()
        : point.negativeLogConstant();
  }

  /** Adds that to each element, computing log B only when its shapes change. */
  static void addRest(Chain chain, double sharpFrom, double[] out, int n) {
    Parameters last = Parameters.NONE;
    double logBeta = 0;
    for (int i = 0; i < n; i++) {
      Parameters point = chain.point(i);
      if (point.gamma() != last.gamma() || point.delta() != last.delta()) {
        logBeta = isSharp(point.gamma(), point.delta(), sharpFrom) ? 0 : point.logBeta();
        last = point;
      }
      out[i] += logBeta + point.negativeLogScale();
    }
  }

  /** Returns whether the kernel takes in log B, which would otherwise cancel its large terms. */
  public static boolean isSharp(double gamma, double delta) {
    return isSharp(gamma, delta, SHARP);
  }

  private static boolean isSharp(double gamma, double delta, double sharpFrom) {
    return (gamma > SHARP || delta > SHARP) && gamma > sharpFrom && delta > sharpFrom;
  }

  private static boolean anySharp(Chain chain, double sharpFrom, int n) {
    for (int i = 0; i < n; i++) {
      if (isSharp(chain.parameters[GAMMA][i], chain.parameters[DELTA][i], sharpFrom)) {
        return true;
      }
    }
    return false;
  }

  /** Starts sharp elements again from their terms in alpha and beta. */
  private static void redoSharp(
      Chain chain, double sharpFrom, double[] inner, double[] out, int n) {
    Link link = chain.third;
    chain.forEachBeta(
        n,
        (i, beta) -> {
          if (isSharp(chain.parameters[GAMMA][i], chain.parameters[DELTA][i], sharpFrom)) {
            double t = link.out.t[i];
            out[i] =
                inner[i] - t - beta.logDensity(link.power[i], link.complement[i], -link.a[i], -t);
          }
        });
  }

  /**
   * Where v^beta underflows, t3 is beta t1 less a moderate term, so for delta near -1 their terms
   * cancel. This takes (beta t1 - t3) + (delta + 1) t3 in their place.
   */
  private static void redoNegativeDelta(Chain chain, double[] out, int n) {
    double[] lead = alphaT0LessT2(chain, n);
    Link third = chain.third;
    for (int i = 0; i < n; i++) {
      double delta = chain.parameters[DELTA][i];
      if (delta < 0 && chain.second.out.t[i] < ScalarLink.TINY) {
        double rest = lead[i] - chain.start.t[i] - chain.first.out.t[i];
        double outer = chain.parameters[GAMMA][i] * third.a[i] + (delta + 1) * third.out.t[i];
        out[i] = rest + lessNextLink(chain.parameters[LAMBDA][i], third, i) + outer;
      }
    }
  }

  /** Returns a - phi(p t) where t = phi(a) is tiny, given the link that takes p t. */
  private static double lessNextLink(double p, Link link, int i) {
    double a = link.a[i];
    return Math.log(p * (a < ScalarLink.TINY ? 1 : link.complement[i] / a));
  }

  // For huge alpha the two cancel, and the rounding error could pass for an optimum.
  private static double[] alphaT0LessT2(Chain chain, int n) {
    Link first = chain.first;
    Link second = chain.second;
    Blocks.subtract(first.a, second.out.t, chain.scratch, n);
    for (int i = 0; first.out.anyTiny() && i < n; i++) {
      if (first.out.t[i] < ScalarLink.TINY) {
        chain.scratch[i] = lessNextLink(chain.parameters[BETA][i], second, i);
      }
    }
    return chain.scratch;
  }
}
