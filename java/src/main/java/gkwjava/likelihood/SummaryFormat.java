package gkwjava.likelihood;

import static gkwjava.likelihood.Chebyshev.NODES;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * A summary as one array of doubles: the stored form in both R and Java.
 *
 * <p>Version 1 is: the version, level, count, weight, number of exact nodes and number of dense
 * panels; the exact nodes' t0; their weights; each dense panel's centre; each one's 16 moments; and
 * a checksum. Every later release must still read it.
 */
public final class SummaryFormat {
  private static final int VERSION = 1;
  private static final int HEADER = 6;

  /** No double inside (0, 1) has a t0 outside this range, nor does its panel's centre. */
  private static final double LEAST_T0 = 0x1p-54;

  private static final double GREATEST_T0 = 1024;

  private SummaryFormat() {}

  /** A stored form that no release wrote. */
  public static final class DamagedException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private DamagedException(String problem) {
      super("the sample is damaged: " + problem);
    }
  }

  /** A stored form that a later release wrote. */
  public static final class NewerFormatException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private NewerFormatException(long version) {
      super("the sample has a newer format (version " + version + "): upgrade gkwjava");
    }
  }

  /** Returns the stored form. */
  public static double[] write(Summary summary) {
    List<Panel> exact = summary.panels.stream().filter(panel -> !panel.isDense()).toList();
    List<Panel> dense = summary.panels.stream().filter(Panel::isDense).toList();
    double[] positions = Panel.concatenate(exact, Panel::positions);
    DoubleBuffer out = DoubleBuffer.allocate((int) length(positions.length, dense.size()));
    out.put(VERSION).put(summary.level).put((double) summary.count()).put(summary.weight());
    out.put(positions.length).put(dense.size());
    out.put(positions).put(Panel.concatenate(exact, Panel::weights));
    dense.forEach(panel -> out.put(panel.centre()));
    out.put(Panel.concatenate(dense, Panel::moments));
    return out.put(checksum(out.array())).array();
  }

  /** Returns the summary, or throws one of this class's two exceptions. */
  public static Summary read(double[] state) {
    require(state.length > HEADER, "it is cut short");
    if (state[0] > VERSION && isCount(state[0])) {
      throw new NewerFormatException((long) state[0]);
    }
    require(state[0] == VERSION, "its version is wrong");
    int level = (int) state[1];
    int exact = (int) state[4];
    int dense = (int) state[5];
    require(
        isCount(state[4]) && isCount(state[5]) && state.length == length(exact, dense),
        "its length is wrong");
    double sum = checksum(state);
    double slack = 2e-14 * (Math.abs(sum) + state.length);
    require(
        Double.isFinite(sum) && Math.abs(sum - state[state.length - 1]) <= slack,
        "its checksum does not match");
    require(
        level == state[1] && level >= SummaryBuilder.COARSEST && level <= SummaryBuilder.FINEST,
        "its level is wrong");
    boolean empty = exact + dense == 0;
    require(
        isCount(state[2])
            && (empty ? state[2] == 0 && state[3] == 0 : state[2] > 0 && state[3] > 0),
        "its count or weight is impossible");
    SummaryBuilder builder = new SummaryBuilder(level);
    for (int i = HEADER; i < HEADER + exact; i++) {
      requireNode(state[i], state[i + exact]);
      builder.add(state[i], state[i + exact]);
    }
    int centres = HEADER + 2 * exact;
    for (int k = 0; k < dense; k++) {
      int from = centres + dense + k * NODES;
      requireNode(state[centres + k], state[from]);
      Panel panel = new Panel(Panel.keyOf(state[centres + k], level), level);
      panel.addMoments(Arrays.copyOfRange(state, from, from + NODES));
      builder.add(panel);
    }
    return builder.build((long) state[2], state[3]);
  }

  private static boolean isCount(double number) {
    return number >= 0 && number < Long.MAX_VALUE && number == Math.rint(number);
  }

  private static void requireNode(double t0, double weight) {
    require(t0 >= LEAST_T0 && t0 <= GREATEST_T0 && weight > 0, "a node is impossible");
  }

  private static long length(long exact, long dense) {
    return HEADER + 2 * exact + (1 + NODES) * dense + 1;
  }

  /**
   * Sums the logarithms of all but the last number, each with its own multiplier. Unlike a hash of
   * the bits, it survives being written as 15-digit text, as by R's dput().
   */
  static double checksum(double[] state) {
    double sum = 0;
    for (int i = 0; i < state.length - 1; i++) {
      double size = state[i] == 0 ? -Math.E : StrictMath.log(Math.abs(state[i]));
      sum += (1 + i * 0.6180339887498949 % 1) * (state[i] < 0 ? size + Math.PI : size);
    }
    return sum;
  }

  private static void require(boolean condition, String problem) {
    if (!condition) {
      throw new DamagedException(problem);
    }
  }
}
