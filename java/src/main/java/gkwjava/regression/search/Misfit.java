package gkwjava.regression.search;

/**
 * A {@link FitCheck} that a regression fails.
 *
 * @param part the position of the part whose share of rows is wrong: the quantile, or an end
 * @param weight the total weight of the rows where the miss is clearest
 * @param observed the share of those that are below the quantile, or at the end
 * @param expected the share that the model gives them
 * @param pValue a conservative p-value, from all the rows
 */
public record Misfit(int part, double weight, double observed, double expected, double pValue) {
  /** The length of {@link #toArray}. */
  public static final int SIZE = 5;

  /** Returns the components in order, as they are stored and sent to R. */
  public double[] toArray() {
    return new double[] {part, weight, observed, expected, pValue};
  }
}
