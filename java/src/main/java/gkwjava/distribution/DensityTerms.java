package gkwjava.distribution;

import static gkwjava.model.Parameters.BETA;
import static gkwjava.model.Parameters.DELTA;
import static gkwjava.model.Parameters.GAMMA;

import gkwjava.math.Blocks;
import gkwjava.math.Link;
import gkwjava.math.ScalarLink;
import gkwjava.model.Family;
import gkwjava.model.Parameters;

/** -log f from a chain that has run, in two parts: the one formula of densities and likelihoods. */
public final class DensityTerms {
  /** With gamma and delta both above this, their terms would lose six digits to log B. */
  private static final double SHARP = 1e6;

  private DensityTerms() {}

  /**
   * Sets out to the part that depends on x: (alpha - 1) t0 + (beta - 1) t1 + (gamma lambda - 1) t2
   * + delta t3.
   */
  public static void kernel(Chain chain, Family family, double[] out, int n) {
    if (family.hasInnerLinks()) {
      double[] lead = family.hasOuterLink() ? alphaT0LessT2(chain, n) : chain.first.a;
      Blocks.subtract(lead, chain.start.t, out, n);
      Blocks.shiftMultiply(chain.parameters[BETA], -1, chain.first.out.t, chain.scratch, n);
      Blocks.add(out, chain.scratch, out, n);
    } else {
      Blocks.negate(chain.start.t, out, n);
    }
    boolean sharp = family.has(GAMMA) && family.has(DELTA) && anySharp(chain, n);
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
      redoSharp(chain, chain.scratch, out, n);
    }
  }

  /** Returns what {@link #kernel} leaves out. */
  public static double rest(Parameters point) {
    return isSharp(point.gamma(), point.delta())
        ? point.negativeLogScale()
        : point.negativeLogConstant();
  }

  /** Returns whether the kernel takes in log B, which would otherwise cancel its large terms. */
  public static boolean isSharp(double gamma, double delta) {
    return gamma > SHARP && delta > SHARP;
  }

  private static boolean anySharp(Chain chain, int n) {
    for (int i = 0; i < n; i++) {
      if (isSharp(chain.parameters[GAMMA][i], chain.parameters[DELTA][i])) {
        return true;
      }
    }
    return false;
  }

  /** Starts sharp elements again from their terms in alpha and beta. */
  private static void redoSharp(Chain chain, double[] inner, double[] out, int n) {
    Link link = chain.third;
    chain.forEachBeta(
        n,
        (i, beta) -> {
          if (isSharp(chain.parameters[GAMMA][i], chain.parameters[DELTA][i])) {
            double t = link.out.t[i];
            out[i] =
                inner[i] - t - beta.logDensity(link.power[i], link.complement[i], -link.a[i], -t);
          }
        });
  }

  // For huge alpha the two cancel, and the rounding error could pass for an optimum.
  private static double[] alphaT0LessT2(Chain chain, int n) {
    Link first = chain.first;
    Link second = chain.second;
    Blocks.subtract(first.a, second.out.t, chain.scratch, n);
    for (int i = 0; first.out.anyTiny() && i < n; i++) {
      if (first.out.t[i] < ScalarLink.TINY) {
        double a = second.a[i];
        double ratio = a < ScalarLink.TINY ? 1 : second.complement[i] / a;
        chain.scratch[i] = Math.log(chain.parameters[BETA][i] * ratio);
      }
    }
    return chain.scratch;
  }
}
