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

  private void sum(Family family, Parameters point, Order order, Nodes nodes, Sums sums) {
    boolean curvature = order == Order.HESSIAN;
    for (int index = 0; index < nodes.blockCount(); index++) {
      Nodes.Block block = nodes.load(index, chain);
      if (index == 0) { // No later block is longer.
        chain.setParameters(point, block.length);
      }
      chain.run(family, block.length);
      DensityTerms.kernel(chain, family, terms, block.length);
      sums.add(Sum.KERNEL, terms, block);
      if (order == Order.VALUE) {
        continue;
      }
      if (family.hasInnerLinks()) {
        firstLink(sums, block, curvature);
      }
      if (family.hasOuterLink()) {
        sums.add(Sum.T2, chain.negativeLogW(family).t, block);
      }
      if (family.hasInnerLinks() && family.hasOuterLink()) {
        secondLink(sums, block, curvature);
      }
      if (family.has(Parameters.DELTA)) {
        thirdLink(sums, block, curvature);
      }
      if (family.hasInnerLinks() && family.has(Parameters.DELTA)) {
        thirdLinkThroughInner(sums, block, curvature);
      }
    }
  }

  private void firstLink(Sums sums, Nodes.Block block, boolean curvature) {
    int n = block.length;
    first.differentiate(n);
    sums.add(Sum.T0, chain.start.t, block);
    sums.add(Sum.T1, first.out.t, block);
    sums.add(Sum.T1_ALPHA, first.slope, block); // -h1
    if (curvature) {
      addProduct(sums, Sum.T1_ALPHA_ALPHA, first.slope, first.bend, block); // h1 m1
    }
  }

  private void secondLink(Sums sums, Nodes.Block block, boolean curvature) {
    int n = block.length;
    second.differentiate(n);
    multiply(second.slope, first.elasticity, byAlpha, n);
    sums.add(Sum.T2_ALPHA, byAlpha, block); // h2 E1
    sums.add(Sum.T2_BETA, second.slope, block); // -h2
    if (curvature) {
      multiplySubtract(second.bend, first.elasticity, first.bend, factor, n);
      addProduct(sums, Sum.T2_ALPHA_ALPHA, byAlpha, factor, block); // h2 E1 (m2 E1 - m1)
      second.takeExcess(n);
      addProduct(sums, Sum.T2_ALPHA_BETA, byAlpha, second.excess, block); // -h2 E1 (m2 - 1)
      addProduct(sums, Sum.T2_BETA_BETA, second.slope, second.bend, block); // h2 m2
    }
  }

  private void thirdLink(Sums sums, Nodes.Block block, boolean curvature) {
    third.differentiate(block.length);
    sums.add(Sum.T3, third.out.t, block);
    sums.add(Sum.T3_LAMBDA, third.slope, block); // -h3
    if (curvature) {
      addProduct(sums, Sum.T3_LAMBDA_LAMBDA, third.slope, third.bend, block); // h3 m3
    }
  }

  private void thirdLinkThroughInner(Sums sums, Nodes.Block block, boolean curvature) {
    int n = block.length;
    multiply(third.slope, second.elasticity, byBeta, n);
    multiply(byBeta, first.elasticity, byAlpha, n);
    sums.add(Sum.T3_ALPHA, byAlpha, block); // -h3 E2 E1
    sums.add(Sum.T3_BETA, byBeta, block); // h3 E2
    if (!curvature) {
      return;
    }
    third.takeExcess(n);
    addProduct(sums, Sum.T3_ALPHA_LAMBDA, byAlpha, third.excess, block); // h3 E2 E1 (m3 - 1)
    addProduct(sums, Sum.T3_BETA_LAMBDA, byBeta, third.excess, block); // -h3 E2 (m3 - 1)
    multiplySubtract(third.bend, second.elasticity, second.bend, factor, n); // G = m3 E2 - m2
    addProduct(sums, Sum.T3_BETA_BETA, byBeta, factor, block); // h3 E2 G
    Blocks.shiftMultiply(factor, 1, byAlpha, terms, n);
    sums.add(Sum.T3_ALPHA_BETA, terms, block); // -h3 E2 E1 (G + 1)
    multiplyAdd(first.elasticity, factor, first.bend, factor, n);
    addProduct(sums, Sum.T3_ALPHA_ALPHA, byAlpha, factor, block); // h3 E2 E1 (E1 G + m1)
  }

  private void addProduct(Sums sums, Sum sum, double[] x, double[] y, Nodes.Block block) {
    multiply(x, y, terms, block.length);
    sums.add(sum, terms, block);
  }
}
