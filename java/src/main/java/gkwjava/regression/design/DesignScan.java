package gkwjava.regression.design;

import gkwjava.math.Blocks;
import gkwjava.model.InvalidDataException;
import gkwjava.regression.rows.Pass;
import gkwjava.regression.rows.RowCursor;
import gkwjava.regression.rows.Rows;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The first pass of a fit: it checks the rows, and takes the triangular factor of each part.
 *
 * <p>A factor is of the weighted design, then a column of ones, the offset and, in the first part,
 * the response on its link's scale. Exact ends say nothing of the inside, so its parts skip them.
 * But ordered ends follow the first part, which then has every row.
 */
public final class DesignScan implements Pass.Total<DesignScan> {
  /** The columns that follow a design. */
  static final int ONES = 0;

  static final int OFFSET = 1;
  static final int WORKING = 2;
  public static final int EXTRA = 3;

  private static final long serialVersionUID = 1;

  public final StreamingQr[] factors;

  /** The first part's factor without exact ends, from which least squares gives a start. */
  public final StreamingQr firstInside;

  /** Whether each factor has the rows at exact ends. */
  private final boolean[] hasEnds;

  /** The number of rows of positive weight, their weight, and the same without exact ends. */
  public long count;

  public double weight;
  public long insideCount;
  public double insideWeight;

  /** The weight of the rows that reach each end. */
  public double zeroWeight;

  public double oneWeight;

  /** The lowest upper limit and the highest lower limit of the rows inside. */
  public double lowest = 1;

  public double highest;

  /** A link, as far as the scan needs it. */
  public interface WorkingScale extends Serializable {
    /** Returns the linear predictor of a value, or one close enough to start from. */
    double working(double q);
  }

  /**
   * What the scan needs to know of a model.
   *
   * @param interiorParts how many parts describe the distribution inside (0, 1)
   * @param zero whether a response may be exactly 0
   * @param one whether it may be exactly 1
   * @param ordered whether the first part decides the masses of those ends
   * @param step the step to which exact values were rounded, or 0
   */
  public record Rules(
      WorkingScale link, int interiorParts, boolean zero, boolean one, boolean ordered, double step)
      implements Serializable {}

  private DesignScan(StreamingQr[] factors, StreamingQr firstInside, boolean[] hasEnds) {
    this.factors = factors;
    this.firstInside = firstInside;
    this.hasEnds = hasEnds;
  }

  public static Pass<DesignScan> of(Rules rules) {
    return (rows, from, to) -> {
      StreamingQr[] factors = new StreamingQr[rows.parts().size()];
      boolean[] hasEnds = new boolean[factors.length];
      for (int k = 0; k < factors.length; k++) {
        factors[k] = new StreamingQr(rows.parts().get(k).design().size() + EXTRA);
        hasEnds[k] = k == 0 ? rules.ordered() : k >= rules.interiorParts();
      }
      StreamingQr firstInside =
          hasEnds[0] ? new StreamingQr(factors[0].columns.length) : factors[0];
      DesignScan scan = new DesignScan(factors, firstInside, hasEnds);
      for (RowCursor block = new RowCursor(rules.step(), rows, from, to, false); block.next(); ) {
        scan.add(rules, rows, block);
      }
      return scan;
    };
  }

  private void add(Rules rules, Rows rows, RowCursor block) {
    double[] root = block.work.jets.block();
    double[] insideRoot = block.work.jets.block();
    double[] working = block.work.jets.block();
    WorkingScale link = rules.link();
    for (int i = 0; i < block.n; i++) {
      boolean inside = tally(rules, block.lower[i], block.upper[i], block.weights[i]);
      root[i] = Math.sqrt(block.weights[i]);
      insideRoot[i] = inside ? root[i] : 0;
      double middle = Math.min(Math.nextDown(1.0), block.lower[i] + block.width[i] / 2);
      working[i] = inside ? link.working(middle) * root[i] : 0;
    }
    for (int k = 0; k < factors.length; k++) {
      addTo(
          factors[k],
          rows.parts().get(k),
          block,
          hasEnds[k] ? root : insideRoot,
          k == 0 ? working : null);
    }
    if (hasEnds[0]) {
      addTo(firstInside, rows.parts().get(0), block, insideRoot, working);
    }
  }

  /** Adds a block to a part's factor, given the roots of its weights and any working response. */
  private static void addTo(
      StreamingQr factor, Rows.Part part, RowCursor block, double[] root, double[] working) {
    int p = part.design().size();
    double[][] columns = new double[p + EXTRA][];
    Arrays.setAll(columns, j -> block.read(j < p ? part.design().get(j) : extra(part, j - p)));
    // Identical rows act as one row with their summed weight.
    boolean identical = working == null && part.equals(Rows.Part.CONSTANT);
    double[] scale = identical ? new double[] {StreamingQr.norm(root, block.n)} : root;
    int n = identical ? 1 : block.n;
    for (double[] column : columns) {
      Blocks.multiply(column, scale, column, n);
    }
    if (working != null) {
      System.arraycopy(working, 0, columns[p + WORKING], 0, n);
    }
    factor.add(columns, n);
  }

  /** Returns the weight of the rows in a part's factor. */
  public double weightOf(int part) {
    return hasEnds[part] ? weight : insideWeight;
  }

  private static Rows.Column extra(Rows.Part part, int which) {
    return switch (which) {
      case ONES -> Rows.Column.ONES;
      case OFFSET -> part.offset();
      default -> Rows.Column.ZEROS;
    };
  }

  /** Counts a row, and returns whether it is inside. */
  private boolean tally(Rules rules, double lower, double upper, double w) {
    if (!(w > 0 && w < Double.POSITIVE_INFINITY)) {
      throw new InvalidDataException("a weight is " + w + ", not finite and non-negative");
    }
    if (!(lower >= 0 && lower <= upper && upper <= 1)) {
      throw new InvalidDataException(
          "a response is "
              + (lower < upper || lower > upper ? lower + " to " + upper : lower)
              + ", not a value or an interval in [0, 1]");
    }
    count++;
    weight += w;
    zeroWeight += lower == 0 ? w : 0;
    oneWeight += upper == 1 ? w : 0;
    if (upper == 0 || lower == 1) {
      if (!(upper == 0 ? rules.zero() : rules.one())) {
        throw new InvalidDataException(
            "a response is exactly " + (int) lower + ": give that end a mass, or a rounding step");
      }
      return false;
    }
    insideCount++;
    insideWeight += w;
    lowest = upper < lowest ? upper : lowest;
    highest = lower > highest ? lower : highest;
    return true;
  }

  /** Returns the scan of the same rows under a model that has some of these parts, by position. */
  public DesignScan ofParts(int[] parts) {
    DesignScan chosen =
        new DesignScan(new StreamingQr[parts.length], firstInside, new boolean[parts.length]);
    for (int k = 0; k < parts.length; k++) {
      chosen.factors[k] = factors[parts[k]];
      chosen.hasEnds[k] = hasEnds[parts[k]];
    }
    chosen.addTallies(this);
    return chosen;
  }

  private void addTallies(DesignScan other) {
    count += other.count;
    weight += other.weight;
    insideCount += other.insideCount;
    insideWeight += other.insideWeight;
    zeroWeight += other.zeroWeight;
    oneWeight += other.oneWeight;
    lowest = Math.min(lowest, other.lowest);
    highest = Math.max(highest, other.highest);
  }

  @Override
  public DesignScan merge(DesignScan other) {
    StreamingQr[] merged = new StreamingQr[factors.length];
    Arrays.setAll(merged, k -> factors[k].merge(other.factors[k]));
    DesignScan both =
        new DesignScan(
            merged, hasEnds[0] ? firstInside.merge(other.firstInside) : merged[0], hasEnds);
    both.addTallies(this);
    both.addTallies(other);
    return both;
  }
}
