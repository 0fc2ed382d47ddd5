package gkwjava.math;

/**
 * A quantity at each row of a block, with its first two derivatives in a few variables of that row.
 * A derivative that is zero throughout is null. Jets share arrays, so nobody may change one.
 */
public final class BlockJet {
  /** The value, then the first derivatives, then the lower triangle of the second by rows. */
  final double[][] cells;

  private final int variables;

  BlockJet(double[] value, int variables) {
    this.variables = variables;
    cells = new double[1 + variables * (variables + 3) / 2][];
    cells[0] = value;
  }

  /** Returns the value at each row. */
  public double[] value() {
    return cells[0];
  }

  /** Returns the derivative in a variable, or null. */
  public double[] first(int a) {
    return cells[cell(a)];
  }

  /** Returns the second derivative in variables a and b, where b is at most a; or null. */
  public double[] second(int a, int b) {
    return cells[cell(a, b)];
  }

  /** Returns whether the first n rows are alike. */
  public boolean isUniform(int n) {
    for (double[] cell : cells) {
      if (cell != null && !Blocks.isUniform(cell, n)) {
        return false;
      }
    }
    return true;
  }

  int cell(int a) {
    return 1 + a;
  }

  int cell(int a, int b) {
    return 1 + variables + a * (a + 1) / 2 + b;
  }
}
