package gkwjava.fit;

import gkwjava.distribution.CutOff;
import gkwjava.likelihood.Summary;
import gkwjava.model.InvalidDataException;
import gkwjava.model.Parameters;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/**
 * Where a fitted density is cut off.
 *
 * @param below whether it drops to zero just below the smallest observation
 * @param above whether it does so just above the largest
 */
public record Ends(boolean below, boolean above) {
  /** Checks a point at a sample's outermost nodes, which are its extremes or next to them. */
  public static Ends of(Summary sample, Parameters point) {
    DoubleSummaryStatistics t0 = Arrays.stream(sample.positions()).summaryStatistics();
    if (t0.getCount() == 0) {
      throw new InvalidDataException("the sample holds no observation of positive weight");
    }
    return new Ends(
        CutOff.below(point, Math.exp(-t0.getMax())), CutOff.above(point, Math.exp(-t0.getMin())));
  }
}
