package gkwjava.regression.design;

import gkwjava.regression.rows.Rows;

/**
 * What one part of a fit needs from new rows.
 *
 * @param interceptOnly whether its design is one column of ones
 */
public record Layout(int columns, boolean interceptOnly, boolean hasOffset) {
  /** Throws IllegalArgumentException unless a part of new rows has what was fitted. */
  public void check(String name, Rows.Part part) {
    if (part.design().equals(Rows.Part.CONSTANT.design()) && !interceptOnly) {
      throw new IllegalArgumentException(
          "the rows lack the design that " + name + " was fitted with");
    }
    if (part.design().size() != columns) {
      throw new IllegalArgumentException(
          name + " has " + part.design().size() + " columns, but was fitted with " + columns);
    }
    if (hasOffset && part.offset().equals(Rows.Column.ZEROS)) {
      throw new IllegalArgumentException(
          "the rows lack the offset that " + name + " was fitted with");
    }
  }
}
