package gkwjava.likelihood;

import static gkwjava.model.Parameters.ALPHA;
import static gkwjava.model.Parameters.BETA;
import static gkwjava.model.Parameters.COUNT;
import static gkwjava.model.Parameters.DELTA;
import static gkwjava.model.Parameters.GAMMA;
import static gkwjava.model.Parameters.LAMBDA;

import gkwjava.distribution.Chain;
import gkwjava.distribution.DensityTerms;
import gkwjava.likelihood.Term.Factor;
import gkwjava.math.BlockJet;
import gkwjava.math.BlockLogBeta;
import gkwjava.math.Blocks;
import gkwjava.math.Jets;
import gkwjava.model.Family;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The log density of each row of a block, at that row's own parameters. It takes the {@link Term}s
 * that a sample sums, and keeps them apart. An instance belongs to one thread.
 */
public final class RowDensity {
  private static final Map<Sum, List<Term>> TERMS = new EnumMap<>(Sum.class);

  static {
    Stream.concat(Term.GRADIENT.stream(), Term.HESSIAN.stream())
        .forEach(term -> TERMS.computeIfAbsent(term.sum(), sum -> new ArrayList<>()).add(term));
  }

  private final Jets jets;
  private final Chain chain = Chain.ofThread();
  private final BlockLogBeta logBeta = new BlockLogBeta();
  private final Map<Factor, double[]> factors = new EnumMap<>(Factor.class);
  private final double[] deltaPlusOne = Blocks.create();
  private final double[][] gradient = new double[COUNT][];
  private final double[][][] hessian = new double[COUNT][COUNT][];
  private double[] value = {};
  private Family family = Family.GKW;
  private double cancelled;

  /** Creates a density whose results live as long as those of these jets. */
  public RowDensity(Jets jets) {
    this.jets = jets;
    factors.put(Factor.ONE, Blocks.ones());
    factors.put(Factor.OF_ALPHA, chain.parameters[ALPHA]);
    factors.put(Factor.OF_BETA, chain.parameters[BETA]);
    factors.put(Factor.OF_DELTA, chain.parameters[DELTA]);
    factors.put(Factor.DELTA_PLUS_ONE, deltaPlusOne);
    for (Factor factor : Factor.values()) {
      factors.putIfAbsent(factor, Blocks.create());
    }
  }

  /**
   * Returns log f, from t0 = -log x and the five log units. Those that the family lacks must be
   * {@link Jets#zero}.
   */
  public BlockJet at(Family of, BlockJet[] units, double[] t0) {
    int n = jets.length();
    family = of;
    value = jets.block();
    for (int i = 0; i < COUNT; i++) {
      gradient[i] = null;
      Arrays.fill(hessian[i], null);
    }
    load(units, n);
    chain.start.loadOrdinary(t0, n);
    add(Sum.WEIGHT, factors.get(Factor.ONE));
    Kernel.rows(family, Order.HESSIAN, this::add, n);
    addConstants(units, n);
    for (int i : family.indices()) { // From scaled derivatives to those in the logarithms.
      hessian[i][i] = accumulate(hessian[i][i], 1, factors.get(Factor.ONE), gradient[i]);
      for (int j = i + 1; j < COUNT; j++) {
        hessian[j][i] = hessian[i][j];
      }
    }
    return jets.chain(value, gradient, hessian, units);
  }

  /** Returns the mean size of the terms that have cancelled in a block since the last call. */
  public double takeCancelled() {
    double size = cancelled;
    cancelled = 0;
    return size;
  }

  private void load(BlockJet[] units, int n) {
    double[][] p = chain.parameters;
    for (int i = 0; i < COUNT; i++) {
      jets.exp(units[i].value(), i == DELTA ? deltaPlusOne : p[i]);
    }
    Blocks.shift(deltaPlusOne, -1, p[DELTA], n);
    Blocks.shift(p[BETA], -1, factors.get(Factor.BETA_LESS_ONE), n);
    Blocks.multiply(p[GAMMA], p[LAMBDA], factors.get(Factor.POWER), n);
    Blocks.shift(factors.get(Factor.POWER), -1, factors.get(Factor.POWER_LESS_ONE), n);
  }

  private void add(Sum sum, double[] terms) {
    if (sum == Sum.KERNEL) {
      Blocks.negate(terms, value, jets.length());
      return;
    }
    for (Term term : TERMS.get(sum)) {
      if (term.isOf(family)) {
        subtract(term.i(), term.j(), term.sign(), factors.get(term.factor()), terms);
      }
    }
  }

  /** Adds log(alpha beta lambda) - log B, with the derivatives of log B. */
  private void addConstants(BlockJet[] units, int n) {
    for (int i : family.indices()) {
      if (i != GAMMA && i != DELTA) {
        Blocks.add(value, units[i].value(), value, n);
      }
    }
    if (!family.has(DELTA)) {
      return;
    }
    double[] gamma = chain.parameters[GAMMA];
    boolean same = Blocks.isUniform(gamma, n) && Blocks.isUniform(deltaPlusOne, n);
    logBeta.apply(gamma, deltaPlusOne, same ? 1 : n);
    double size = 0;
    for (int row = 0; row < n; row++) {
      double term = logBeta.value[same ? 0 : row];
      value[row] -= DensityTerms.isSharp(gamma[row], deltaPlusOne[row] - 1) ? 0 : term;
      size += Math.abs(term);
    }
    cancelled = Math.max(cancelled, size / n);
    addLogBeta(DELTA, Term.FIRST, logBeta.firstB, same);
    addLogBeta(DELTA, DELTA, logBeta.secondB, same);
    if (family.has(GAMMA)) {
      addLogBeta(GAMMA, Term.FIRST, logBeta.firstA, same);
      addLogBeta(GAMMA, GAMMA, logBeta.secondA, same);
      addLogBeta(GAMMA, DELTA, logBeta.mixed, same);
    }
  }

  private void addLogBeta(int i, int j, double[] derivative, boolean same) {
    if (same) {
      Arrays.fill(derivative, 1, jets.length(), derivative[0]);
    }
    subtract(i, j, 1, factors.get(Factor.ONE), derivative);
  }

  private void subtract(int i, int j, int sign, double[] factor, double[] terms) {
    if (j == Term.FIRST) {
      gradient[i] = accumulate(gradient[i], -sign, factor, terms);
    } else {
      hessian[i][j] = accumulate(hessian[i][j], -sign, factor, terms);
    }
  }

  private double[] accumulate(double[] total, int sign, double[] factor, double[] terms) {
    double[] out = total == null ? jets.block() : total;
    double[] before = total == null ? jets.zero().value() : total;
    Blocks.addProduct(before, sign, factor, terms, out, jets.length());
    return out;
  }
}
