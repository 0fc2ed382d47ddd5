package gkwjava;

import gkwjava.regression.response.Model;
import java.util.stream.IntStream;

/**
 * Finds the first row that a likelihood cannot have, and names it by its index. A row of weight 0
 * is left out of every sum, so it may hold anything.
 */
final class RowChecks {
  private final int count;
  private final double[] weights;

  /** Takes a weight for each row, or none at all. */
  RowChecks(int count, double[] weights) {
    this.count = count;
    this.weights = weights;
  }

  void weights() {
    for (int i = 0; i < weights.length; i++) {
      if (!(weights[i] >= 0 && Double.isFinite(weights[i]))) {
        throw refusal(i, "the weight is " + weights[i] + ", not finite and non-negative");
      }
    }
  }

  /** Checks a covariate or an offset. */
  void finite(double[] values, String what) {
    for (int i = 0; i < count; i++) {
      if (!Double.isFinite(values[i]) && isUsed(i)) {
        throw refusal(i, what + " is " + values[i] + ", not finite");
      }
    }
  }

  /** Checks that each row has a group. */
  void labels(String[] labels, String grouping) {
    for (int i = 0; i < count; i++) {
      if (labels[i] == null && isUsed(i)) {
        throw refusal(i, "the label of " + grouping + " is null");
      }
    }
  }

  void responses(Model model, double[] lower, double[] upper) {
    boolean allowsZero = model.zero() || model.step() > 0;
    boolean allowsOne = model.one() || model.step() > 0;
    for (int i = 0; i < count; i++) {
      if (!(lower[i] >= 0 && lower[i] <= upper[i] && upper[i] <= 1) && isUsed(i)) {
        String response =
            lower[i] + (Double.compare(lower[i], upper[i]) == 0 ? "" : " to " + upper[i]);
        throw refusal(i, "the response is " + response + ", not a value or an interval in [0, 1]");
      }
      if (((upper[i] == 0 && !allowsZero) || (lower[i] == 1 && !allowsOne)) && isUsed(i)) {
        throw refusal(
            i,
            "the response is exactly "
                + (int) lower[i]
                + ": give the model a mass at that end (withOrderedEnds or withMasses), or a"
                + " rounding step (withRounding)");
      }
    }
  }

  /** Returns the indices of the rows that are not left out. */
  IntStream used() {
    return IntStream.range(0, count).filter(this::isUsed);
  }

  private boolean isUsed(int row) {
    return weights.length == 0 || weights[row] != 0;
  }

  private static IllegalArgumentException refusal(int row, String problem) {
    return new IllegalArgumentException("in row " + row + ", " + problem);
  }
}
