package gkwjava.math;

/** Functions of {@link BlockJet}s that work on the log scale. An instance belongs to one thread. */
public final class JetFunctions {
  private final Jets jets;
  private final Link link = new Link(new BlockExp(), new BlockLog());
  private final NegativeLogs argument = new NegativeLogs();
  private final double[] ones = Blocks.ones();

  /** Creates functions whose results live as long as those of these jets. */
  public JetFunctions(Jets jets) {
    this.jets = jets;
  }

  /**
   * Returns L(s) = log phi(exp s), the link between logarithms. It is its own inverse, and its
   * derivatives are -E and E (m - 1 - E).
   */
  public BlockJet logLink(BlockJet s) {
    int n = jets.length();
    jets.exp(s.value(), argument.t);
    argument.anyTiny = false;
    for (int i = 0; i < n; i++) {
      if (argument.t[i] < ScalarLink.TINY) {
        argument.setTiny(i, argument.t[i], s.value()[i]);
      }
    }
    link.apply(ones, argument, n);
    link.differentiate(n);
    link.takeExcess(n);
    double[] value = jets.block();
    double[] first = jets.block();
    double[] second = jets.block();
    jets.log(link.out.t, value);
    for (int i = 0; link.out.anyTiny && i < n; i++) {
      if (link.out.t[i] < ScalarLink.TINY) {
        value[i] = link.out.log(i);
      }
    }
    Blocks.negate(link.elasticity, first, n);
    Blocks.add(link.excess, first, second, n);
    Blocks.multiply(second, link.elasticity, second, n);
    return jets.map(s, value, first, second);
  }

  /** Returns log x, with x first moved to where its derivatives cannot overflow. */
  public BlockJet log(BlockJet x) {
    int n = jets.length();
    double[] value = jets.block();
    double[] first = jets.block();
    double[] second = jets.block();
    Blocks.clamp(x.value(), Math.sqrt(ScalarLink.TINY), 1 / ScalarLink.TINY, second, n);
    jets.log(second, value);
    Blocks.reciprocal(second, first, n);
    Blocks.addProduct(jets.zero().value(), -1, first, first, second, n);
    return jets.map(x, value, first, second);
  }

  /** Returns log(exp x - exp y), where y is below x and may be minus infinity. */
  public BlockJet logDifference(BlockJet x, BlockJet y) {
    BlockJet gap = jets.subtract(x, y);
    double[] value = jets.block();
    double[] first = jets.block();
    double[] second = jets.block();
    for (int i = 0; i < jets.length(); i++) {
      value[i] = -ScalarLink.phi(gap.value()[i]);
      first[i] = 1 / Math.expm1(gap.value()[i]);
      second[i] = -first[i] * (1 + first[i]);
    }
    return jets.add(x, jets.map(gap, value, first, second));
  }

  /** Returns log(exp x + exp y). One of the two may be minus infinity, with finite derivatives. */
  public BlockJet logSum(BlockJet x, BlockJet y) {
    double[] value = jets.block();
    double[] ofX = jets.block();
    double[] ofY = jets.block();
    double[] bend = jets.block();
    double[] mixed = jets.block();
    for (int i = 0; i < jets.length(); i++) {
      double left = x.value()[i];
      double right = y.value()[i];
      double ratio = left == right ? 1 : Math.exp(-Math.abs(left - right));
      value[i] = Math.max(left, right) + Math.log1p(ratio);
      ofX[i] = (left > right ? 1 : ratio) / (1 + ratio);
      ofY[i] = (left > right ? ratio : 1) / (1 + ratio);
      bend[i] = ofX[i] * ofY[i];
      mixed[i] = -bend[i];
    }
    double[][][] hessian = {{bend, mixed}, {mixed, bend}};
    return jets.chain(value, new double[][] {ofX, ofY}, hessian, x, y);
  }
}
