package gkwjava.regression.response;

import gkwjava.math.BlockJet;
import gkwjava.math.Jets;
import gkwjava.model.Family;
import gkwjava.regression.rows.RowCursor;
import gkwjava.regression.rows.Workspace;
import gkwjava.regression.target.Tails;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Some rows of a block: each one's log units, and the limits and width of its response. */
public final class RowBatch {
  public final Workspace work;
  public final Family family;

  /** Whether the log units describe 1 - y. */
  public final boolean mirrored;

  public final BlockJet[] units;
  public final double[] lower;
  final double[] upper;

  /** The interval's width. For a rounded value it is the step, more exact than upper - lower. */
  public final double[] width;

  RowBatch(
      Workspace work,
      Family family,
      boolean mirrored,
      BlockJet[] units,
      double[] lower,
      double[] upper,
      double[] width) {
    this.work = work;
    this.family = family;
    this.mirrored = mirrored;
    this.units = units;
    this.lower = lower;
    this.upper = upper;
    this.width = width;
  }

  /** Returns a block's rows, with the log units that these linear predictors give them. */
  public static RowBatch of(Model model, RowCursor block, BlockJet[] eta) {
    BlockJet[] units = model.target().logUnits(block.work, eta);
    return new RowBatch(
        block.work,
        model.family(),
        model.target().isMirrored(),
        units,
        block.lower,
        block.upper,
        block.width);
  }

  /** Returns a function of the rows that pass a test, and another jet at the rest. */
  BlockJet where(IntPredicate test, Function<RowBatch, BlockJet> function, BlockJet otherwise) {
    Jets jets = work.jets;
    int n = jets.length();
    int first = 0;
    boolean passes = test.test(0);
    while (first < n && test.test(first) == passes) {
      first++;
    }
    if (first == n) {
      return passes ? function.apply(this) : otherwise;
    }
    int[] rows = IntStream.range(0, n).filter(test).toArray();
    RowBatch chosen =
        new RowBatch(
            work,
            family,
            mirrored,
            Arrays.stream(units).map(unit -> jets.gather(unit, rows)).toArray(BlockJet[]::new),
            jets.gather(lower, rows),
            jets.gather(upper, rows),
            jets.gather(width, rows));
    return jets.scatter(otherwise, rows, jets.onFirst(rows.length, () -> function.apply(chosen)));
  }

  /** Returns t0 = -log x at each response y, where x is y, or if mirrored 1 - y. */
  public double[] depthOf(double[] y) {
    if (!mirrored) {
      return work.depthOf(y);
    }
    double[] t0 = work.jets.block();
    for (int i = 0; i < work.jets.length(); i++) {
      t0[i] = -Math.log1p(-y[i]);
    }
    return t0;
  }

  /** Returns the log density at each t0 = -log x. */
  BlockJet logDensity(double[] t0) {
    return work.density.at(family, units, t0);
  }

  /** Returns the log of the lower or the upper tail at each x inside (0, 1). */
  BlockJet logTail(double[] x, boolean lowerTail) {
    Tails tails = new Tails(work);
    BlockJet r = tails.logPowerDepth(family, units, depthOf(x));
    return tails.logTail(family, units, r, lowerTail != mirrored);
  }
}
