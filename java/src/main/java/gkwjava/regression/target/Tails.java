package gkwjava.regression.target;

import static gkwjava.model.Parameters.ALPHA;
import static gkwjava.model.Parameters.BETA;
import static gkwjava.model.Parameters.DELTA;
import static gkwjava.model.Parameters.GAMMA;
import static gkwjava.model.Parameters.LAMBDA;

import gkwjava.math.BetaTail;
import gkwjava.math.BlockJet;
import gkwjava.math.IncompleteBeta;
import gkwjava.math.InverseBeta;
import gkwjava.math.JetFunctions;
import gkwjava.math.Jets;
import gkwjava.math.ScalarLink;
import gkwjava.model.Family;
import gkwjava.regression.rows.Workspace;
import java.util.Arrays;

/**
 * The distribution's tails and quantiles, as jets of the log units u.
 *
 * <p>With w = 1 - (1 - x^alpha)^beta, the power w^lambda has a beta distribution with shapes gamma
 * and delta + 1. Everything here goes through r = log(-log w^lambda), the log of that power's
 * depth, which keeps its digits at both ends.
 */
public final class Tails {
  private final Workspace work;
  private final Jets jets;
  private final JetFunctions functions;

  public Tails(Workspace work) {
    this.work = work;
    jets = work.jets;
    functions = work.functions;
  }

  /** Returns r at t0 = -log x. It falls as x rises. */
  public BlockJet logPowerDepth(Family family, BlockJet[] u, double[] t0) {
    BlockJet s = functions.log(jets.constant(t0));
    if (family.hasInnerLinks()) {
      s = functions.logLink(jets.add(u[BETA], functions.logLink(jets.add(u[ALPHA], s))));
    }
    return jets.add(u[LAMBDA], s);
  }

  /** Returns the logit of w^lambda, which is phi(exp r) - exp r. */
  public BlockJet logit(BlockJet r) {
    return jets.subtract(jets.exp(functions.logLink(r)), jets.exp(r));
  }

  /** Returns the log of the lower or the upper tail at r. */
  public BlockJet logTail(Family family, BlockJet[] u, BlockJet r, boolean lower) {
    if (family.has(GAMMA)) {
      return ofBeta(u, logit(r), lower);
    }
    BlockJet logDepth = r; // F = w^lambda
    if (family.has(DELTA) || !lower) { // 1 - F = z^(delta + 1)
      BlockJet ofUpper = jets.add(u[DELTA], functions.logLink(r));
      logDepth = lower ? functions.logLink(ofUpper) : ofUpper;
    }
    return jets.subtract(jets.zero(), jets.exp(logDepth));
  }

  /** Returns log(-log x) at the p quantile x. It keeps its digits however near x is to 0 or 1. */
  public BlockJet logDepthOfQuantile(Family family, BlockJet[] u, double p) {
    BlockJet s = work.ofShapes(u, () -> jets.subtract(inverse(family, u, p), u[LAMBDA]));
    return family.hasInnerLinks()
        ? jets.subtract(functions.logLink(jets.subtract(functions.logLink(s), u[BETA])), u[ALPHA])
        : s;
  }

  /** Returns r at the tau quantile. */
  BlockJet inverse(Family family, BlockJet[] u, double tau) {
    if (!family.has(GAMMA)) {
      BlockJet ofUpper = jets.constant(Math.log(-Math.log1p(-tau)));
      return functions.logLink(jets.subtract(ofUpper, u[DELTA]));
    }
    BlockJet logit = inverseOfBeta(u, tau);
    double[] value = jets.block();
    double[] first = jets.block();
    double[] second = jets.block();
    for (int i = 0; i < jets.length(); i++) { // r = log t, where t = log(1 + exp(-logit))
      double v = logit.value()[i];
      double t = ScalarLink.log1pExp(-v);
      boolean linear = t < ScalarLink.TINY;
      value[i] = linear ? -v : Math.log(t);
      first[i] = linear ? -1 : Math.expm1(-t) / t;
      second[i] = -first[i] * (Math.exp(-t) + first[i]);
    }
    return jets.map(logit, value, first, second);
  }

  private BlockJet ofBeta(BlockJet[] u, BlockJet logit, boolean lower) {
    Outer outer = new Outer(3);
    Shapes shapes = new Shapes(u);
    for (int i = 0; i < jets.length(); i++) {
      BetaTail tail = tail(shapes.at(i), logit.value()[i], lower);
      outer.value[i] = tail.value();
      for (int j = 0; j < 3; j++) {
        outer.gradient[j][i] = tail.gradient(j);
        for (int k = 0; k <= j; k++) {
          outer.hessian[j][k][i] = tail.hessian(j, k);
        }
      }
    }
    return outer.of(logit, u[GAMMA], u[DELTA]);
  }

  /** Returns the logit of the beta distribution's tau quantile, differentiated implicitly. */
  private BlockJet inverseOfBeta(BlockJet[] u, double tau) {
    Outer outer = new Outer(2);
    Shapes shapes = new Shapes(u);
    int[] shape = {BetaTail.LOG_A, BetaTail.LOG_B};
    int v = BetaTail.LOGIT;
    for (int i = 0; i < jets.length(); i++) {
      IncompleteBeta beta = shapes.at(i);
      outer.value[i] =
          shapes.repeats(i) ? outer.value[i - 1] : InverseBeta.logit(beta, Math.log(tau));
      if (!jets.differentiates()) {
        continue;
      }
      BetaTail tail = tail(beta, outer.value[i], tau <= 0.5);
      for (int j = 0; j < 2; j++) {
        double byJ = -tail.gradient(shape[j]) / tail.gradient(v);
        outer.gradient[j][i] = byJ;
        for (int k = 0; k <= j; k++) {
          double byK = outer.gradient[k][i];
          double bend =
              tail.hessian(shape[j], shape[k])
                  + tail.hessian(v, shape[j]) * byK
                  + (tail.hessian(v, shape[k]) + tail.hessian(v, v) * byK) * byJ;
          outer.hessian[j][k][i] = -bend / tail.gradient(v);
        }
      }
    }
    return outer.of(u[GAMMA], u[DELTA]);
  }

  private static BetaTail tail(IncompleteBeta beta, double logit, boolean lower) {
    double logY = -ScalarLink.log1pExp(-logit);
    double logZ = -ScalarLink.log1pExp(logit);
    return BetaTail.of(beta, lower, Math.exp(logY), Math.exp(logZ), logY, logZ);
  }

  /** The incomplete beta of successive rows, set up only when its shapes change. */
  private static final class Shapes {
    private final double[] logA;
    private final double[] logB;
    private IncompleteBeta beta;

    Shapes(BlockJet[] u) {
      logA = u[GAMMA].value();
      logB = u[DELTA].value();
    }

    /** Returns whether a row has the shapes of the one before. */
    boolean repeats(int i) {
      return i > 0 && logA[i] == logA[i - 1] && logB[i] == logB[i - 1];
    }

    IncompleteBeta at(int i) {
      if (!repeats(i)) {
        beta = IncompleteBeta.of(Math.exp(logA[i]), Math.exp(logB[i]));
      }
      return beta;
    }
  }

  /** A function of a few jets, to be filled in row by row. Its Hessian is symmetric. */
  private final class Outer {
    final double[] value = jets.block();
    final double[][] gradient;
    final double[][][] hessian;

    Outer(int size) {
      gradient = new double[size][];
      hessian = new double[size][size][];
      Arrays.setAll(gradient, j -> jets.block());
      for (int j = 0; j < size; j++) {
        for (int k = 0; k <= j; k++) {
          hessian[j][k] = jets.block();
          hessian[k][j] = hessian[j][k];
        }
      }
    }

    BlockJet of(BlockJet... inner) {
      return jets.chain(value, gradient, hessian, inner);
    }
  }
}
