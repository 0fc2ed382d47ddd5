package gkwjava.likelihood;

import static gkwjava.math.Blocks.multiply;
import static gkwjava.math.Blocks.multiplyAdd;
import static gkwjava.math.Blocks.multiplySubtract;

import gkwjava.distribution.Chain;
import gkwjava.distribution.DensityTerms;
import gkwjava.math.Blocks;
import gkwjava.math.Link;
import gkwjava.model.Family;
import gkwjava.model.Parameters;

/**
 * The one likelihood kernel, for all families and orders.
 *
 * <p>Every derivative of t1, t2 and t3, scaled by its parameters, is a product of the links' slopes
 * h, elasticities E and bends m. The comments give each product.
 */
final class Kernel {
  private static final ThreadLocal<Kernel> OF_THREAD = ThreadLocal.withInitial(Kernel::new);

  private final Chain chain = Chain.ofThread();
  private final Link first = chain.first;
  private final Link second = chain.second;
  private final Link third = chain.third;
  private final double[] terms = Blocks.create();
  private final double[] byAlpha = Blocks.create();
  private final double[] byBeta = Blocks.create();
  private final double[] factor = Blocks.create();

  /** What takes a block's terms of each sum. The array is reused after the call. */
  interface Sink {
    void add(Sum sum, double[] terms);
  }

  private Kernel() {}

  /** Returns the negative log-likelihood of the nodes, and its derivatives, at a valid point. */
  static Evaluation evaluate(Family family, Parameters point, Order order, Nodes nodes) {
    return evaluate(family, point, order, nodes, new Sums(true));
  }

  /** Does the same with the caller's choice of empty totals. */
  static Evaluation evaluate(Family family, Parameters point, Order order, Nodes nodes, Sums sums) {
    OF_THREAD.get().sum(family, point, order, nodes, sums);
    return Evaluation.assemble(family, point, order, sums, nodes.weight());
  }

  /** Returns only the sums, for a caller that puts them together itself. */
  static Sums sums(Family family, Parameters point, Order order, Nodes nodes) {
    Sums sums = new Sums(true);
    OF_THREAD.get().sum(family, point, order, nodes, sums);
    return sums;
  }

  /**
   * Gives a sink the terms of each row of the thread's chain, which holds t0 and the parameters.
   */
  static void rows(Family family, Order order, Sink sink, int n) {
    OF_THREAD.get().block(family, order, sink, n);
  }

  private void sum(Family family, Parameters point, Order order, Nodes nodes, Sums sums) {
    for (int index = 0; index < nodes.blockCount(); index++) {
      Nodes.Block block = nodes.load(index, chain);
      if (index == 0) { // No later block is longer.
        chain.setParameters(point, block.length);
      }
      block(family, order, (sum, values) -> sums.add(sum, values, block), block.length);
    }
  }

  private void block(Family family, Order order, Sink sums, int n) {
    chain.run(family, n);
    DensityTerms.kernel(chain, family, terms, n);
    sums.add(Sum.KERNEL, terms);
    if (order == Order.VALUE) {
      return;
    }
    boolean curvature = order == Order.HESSIAN;
    if (family.hasInnerLinks()) {
      firstLink(sums, n, curvature);
    }
    if (family.hasOuterLink()) {
      sums.add(Sum.T2, chain.negativeLogW(family).t);
    }
    if (family.hasInnerLinks() && family.hasOuterLink()) {
      secondLink(sums, n, curvature);
    }
    if (family.has(Parameters.DELTA)) {
      thirdLink(sums, n, curvature);
    }
    if (family.hasInnerLinks() && family.has(Parameters.DELTA)) {
      thirdLinkThroughInner(sums, n, curvature);
    }
  }

  private void firstLink(Sink sums, int n, boolean curvature) {
    first.differentiate(n);
    sums.add(Sum.T0, chain.start.t);
    sums.add(Sum.T1, first.out.t);
    sums.add(Sum.T1_ALPHA, first.slope); // -h1
    if (curvature) {
      addProduct(sums, Sum.T1_ALPHA_ALPHA, first.slope, first.bend, n); // h1 m1
    }
  }

  private void secondLink(Sink sums, int n, boolean curvature) {
    second.differentiate(n);
    multiply(second.slope, first.elasticity, byAlpha, n);
    sums.add(Sum.T2_ALPHA, byAlpha); // h2 E1
    sums.add(Sum.T2_BETA, second.slope); // -h2
    if (curvature) {
      multiplySubtract(second.bend, first.elasticity, first.bend, factor, n);
      addProduct(sums, Sum.T2_ALPHA_ALPHA, byAlpha, factor, n); // h2 E1 (m2 E1 - m1)
      second.takeExcess(n);
      addProduct(sums, Sum.T2_ALPHA_BETA, byAlpha, second.excess, n); // -h2 E1 (m2 - 1)
      addProduct(sums, Sum.T2_BETA_BETA, second.slope, second.bend, n); // h2 m2
    }
  }

  private void thirdLink(Sink sums, int n, boolean curvature) {
    third.differentiate(n);
    sums.add(Sum.T3, third.out.t);
    sums.add(Sum.T3_LAMBDA, third.slope); // -h3
    if (curvature) {
      addProduct(sums, Sum.T3_LAMBDA_LAMBDA, third.slope, third.bend, n); // h3 m3
    }
  }

  private void thirdLinkThroughInner(Sink sums, int n, boolean curvature) {
    multiply(third.slope, second.elasticity, byBeta, n);
    multiply(byBeta, first.elasticity, byAlpha, n);
    sums.add(Sum.T3_ALPHA, byAlpha); // -h3 E2 E1
    sums.add(Sum.T3_BETA, byBeta); // h3 E2
    if (!curvature) {
      return;
    }
    third.takeExcess(n);
    addProduct(sums, Sum.T3_ALPHA_LAMBDA, byAlpha, third.excess, n); // h3 E2 E1 (m3 - 1)
    addProduct(sums, Sum.T3_BETA_LAMBDA, byBeta, third.excess, n); // -h3 E2 (m3 - 1)
    multiplySubtract(third.bend, second.elasticity, second.bend, factor, n); // G = m3 E2 - m2
    addProduct(sums, Sum.T3_BETA_BETA, byBeta, factor, n); // h3 E2 G
    Blocks.shiftMultiply(factor, 1, byAlpha, terms, n);
    sums.add(Sum.T3_ALPHA_BETA, terms); // -h3 E2 E1 (G + 1)
    multiplyAdd(first.elasticity, factor, first.bend, factor, n);
    addProduct(sums, Sum.T3_ALPHA_ALPHA, byAlpha, factor, n); // h3 E2 E1 (E1 G + m1)
  }

  private void addProduct(Sink sums, Sum sum, double[] x, double[] y, int n) {
    multiply(x, y, terms, n);
    sums.add(sum, terms);
  }
}
