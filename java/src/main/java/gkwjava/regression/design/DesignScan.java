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
 */
public final class DesignScan implements Pass.Total<DesignScan> {
  /** The columns that follow a design. */
  static final int ONES = 0;

  static final int OFFSET = 1;
  static final int WORKING = 2;
  public static final int EXTRA = 3;

  private static final long serialVersionUID = 1;

  public final StreamingQr[] factors;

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
   * @param step the step to which exact values were rounded, or 0
   */
  public record Rules(WorkingScale link, int interiorParts, boolean zero, boolean one, double step)
      implements Serializable {}

  private DesignScan(StreamingQr[] factors) {
    this.factors = factors;
  }

  public static Pass<DesignScan> of(Rules rules) {
    return (rows, from, to) -> {
      DesignScan scan =
          new DesignScan(
              rows.parts().stream()
                  .map(part -> new StreamingQr(part.design().size() + EXTRA))
                  .toArray(StreamingQr[]::new));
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
      double[] scale = k < rules.interiorParts() ? insideRoot : root;
      Rows.Part part = rows.parts().get(k);
      int p = part.design().size();
      double[][] columns = new double[p + EXTRA][];
      Arrays.setAll(columns, j -> block.read(j < p ? part.design().get(j) : extra(part, j - p)));
      int n = block.n;
      if (k > 0 && part.equals(Rows.Part.CONSTANT)) {
        // Identical rows act as one row with their summed weight.
        scale = new double[] {StreamingQr.norm(scale, n)};
        n = 1;
      }
      for (double[] column : columns) {
        Blocks.multiply(column, scale, column, n);
      }
      if (k == 0) {
        columns[p + WORKING] = working;
      }
      factors[k].add(columns, n);
    }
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
        new DesignScan(Arrays.stream(parts).mapToObj(k -> factors[k]).toArray(StreamingQr[]::new));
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
    DesignScan both = new DesignScan(new StreamingQr[factors.length]);
    Arrays.setAll(both.factors, k -> factors[k].merge(other.factors[k]));
    both.addTallies(this);
    both.addTallies(other);
    return both;
  }
}
