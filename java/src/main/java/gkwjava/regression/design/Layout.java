package gkwjava.regression.design;

import gkwjava.regression.rows.Rows;

/**
 * What one part of a fit needs from new rows.
 *
 * @param interceptOnly whether its design is one column of ones
 */
public record Layout(int columns, boolean interceptOnly, boolean hasOffset) {
  /** A column this near to 1 is an intercept, with room for the rounding of how it was made. */
  private static final double NEAR_ONE = 1e-9;

  /** Throws IllegalArgumentException unless a part of so many new rows has what was fitted. */
  public void check(String name, Rows.Part part, int count) {
    if (count == 0) {
      return; // With no rows, a design has no width.
    }
    boolean hasDesign = !part.design().equals(Rows.Part.CONSTANT.design());
    if (!hasDesign && !interceptOnly) {
      throw new IllegalArgumentException(
          "the rows lack the design that " + name + " was fitted with");
    }
    if (part.design().size() != columns) {
      throw new IllegalArgumentException(
          name + " has " + part.design().size() + " columns, but was fitted with " + columns);
    }
    if (hasDesign && interceptOnly) {
      requireOnes(name, part.design().get(0), count);
    }
    if (hasOffset && part.offset().equals(Rows.Column.ZEROS)) {
      throw new IllegalArgumentException(
          "the rows lack the offset that " + name + " was fitted with");
    }
  }

  /** Refuses a covariate in the intercept's place. NaN passes: it marks a row as missing. */
  private static void requireOnes(String name, Rows.Column column, int count) {
    double[] values = new double[count];
    column.read(0, count, values);
    for (int i = 0; i < count; i++) {
      if (Math.abs(values[i] - 1) > NEAR_ONE) {
        throw new IllegalArgumentException(
            "in row "
                + i
                + ", the design of "
                + name
                + " is "
                + values[i]
                + ", but that part was fitted with an intercept alone: give it no design");
      }
    }
  }
}
