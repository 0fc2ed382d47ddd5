package gkwjava.likelihood;

import java.util.Arrays;

/**
 * Rescales a summary's weights to a mean of 1, so that their unit cannot matter to a search.
 *
 * <p>Along a ridge the last bit of a weight changes where a search ends. So the weights of exact
 * nodes are also rounded, and all multiples of one set of weights give the same bits.
 */
public final class UnitWeights {
  /** Of 52 binary digits: far more than scaling disturbs, and it moves a weight by only 1e-10. */
  private static final int DROPPED_DIGITS = 20;

  private UnitWeights() {}

  /** Returns the rescaled summary, which is the same object if there is nothing to change. */
  public static Summary of(Summary sample) {
    if (sample.weight() == (double) sample.count()
        && sample.panels.stream().allMatch(UnitWeights::isRounded)) {
      return sample;
    }
    double mean = sample.weight() / (double) sample.count();
    SummaryBuilder builder = new SummaryBuilder(sample.level);
    double total = 0;
    for (Panel panel : sample.panels) {
      Panel scaled =
          panel.isDense() ? dense(panel, sample.level, mean) : exact(panel, sample.level, mean);
      total += Arrays.stream(scaled.isDense() ? scaled.denseWeight() : scaled.weights()).sum();
      builder.add(scaled);
    }
    return builder.build(sample.count(), total);
  }

  private static Panel dense(Panel panel, int level, double mean) {
    Panel scaled = new Panel(panel.key, level);
    scaled.addMoments(Arrays.stream(panel.moments()).map(moment -> moment / mean).toArray());
    return scaled;
  }

  private static Panel exact(Panel panel, int level, double mean) {
    Panel scaled = new Panel(panel.key, level);
    double[] positions = panel.positions();
    double[] weights = panel.weights();
    for (int i = 0; i < positions.length; i++) {
      scaled.add(positions[i], round(weights[i] / mean));
    }
    return scaled;
  }

  private static boolean isRounded(Panel panel) {
    return panel.isDense() || Arrays.stream(panel.weights()).allMatch(w -> w == round(w));
  }

  private static double round(double weight) {
    long bits = Double.doubleToRawLongBits(weight) + (1L << (DROPPED_DIGITS - 1));
    return Double.longBitsToDouble(bits >>> DROPPED_DIGITS << DROPPED_DIGITS);
  }
}
