package gkwjava.regression.search;

import gkwjava.distribution.CutOff;
import gkwjava.model.Parameters;
import gkwjava.regression.response.RowBatch;
import gkwjava.regression.rows.RowCursor;
import java.io.Serializable;
import java.util.Arrays;

/** The rows that lie furthest out in each tail of their own distributions. */
record ExtremeRows(Row lowest, Row highest) implements Serializable {
  private static final Row NONE = new Row(Double.POSITIVE_INFINITY, Parameters.NEUTRAL, 0.5, false);
  static final ExtremeRows EMPTY = new ExtremeRows(NONE, NONE);

  /**
   * One row.
   *
   * @param score a number that falls with the probability of the row's tail
   * @param x the value of the variable that the parameters describe
   * @param bounded false for an interval that runs to 0 or 1, which leaves no tail beyond it
   */
  record Row(double score, Parameters point, double x, boolean bounded) implements Serializable {
    Row further(Row other) {
      return other.score < score ? other : this;
    }
  }

  static ExtremeRows of(RowPositions positions, RowCursor block) {
    return new ExtremeRows(furthest(positions, block, 1), furthest(positions, block, -1));
  }

  /** Returns a block's row of lowest score for a sign of 1, and of highest score for -1. */
  private static Row furthest(RowPositions positions, RowCursor block, int sign) {
    int found = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < block.n; i++) {
      if (sign * positions.scores[i] < least) {
        least = sign * positions.scores[i];
        found = i;
      }
    }
    if (found < 0) {
      return NONE;
    }
    int i = found;
    RowBatch batch = positions.batch;
    double[] units = Arrays.stream(batch.units).mapToDouble(unit -> unit.value()[i]).toArray();
    double y = positions.responses[i];
    return new Row(
        least,
        Parameters.ofLogUnits(units),
        batch.mirrored ? Math.min(1 - y, Math.nextDown(1.0)) : y,
        block.lower[i] > 0 && block.upper[i] < 1);
  }

  ExtremeRows merge(ExtremeRows other) {
    return new ExtremeRows(lowest.further(other.lowest), highest.further(other.highest));
  }

  /** Returns whether the density drops to zero just beyond either row. */
  boolean cutOff() {
    return (lowest.bounded && CutOff.below(lowest.point, lowest.x))
        || (highest.bounded && CutOff.above(highest.point, highest.x));
  }
}
