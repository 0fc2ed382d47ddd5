package gkwjava.distribution;

import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.util.Arrays;

/** A family's parameters along a vector: each is one value, or one value per element. */
public final class Columns {
  final Family family;

  /** Whether the parameters describe 1 - x. Only densities, tails and quantiles heed this. */
  final boolean mirrored;

  private final int[] indices;
  private final double[][] columns;
  private final boolean constant;
  private final boolean negativeDelta;

  private Columns(Family family, double[][] columns, boolean negativeDelta, boolean mirrored) {
    this.mirrored = mirrored;
    this.negativeDelta = negativeDelta;
    this.family = family;
    this.columns = columns;
    indices = family.indices();
    boolean single = true;
    for (double[] column : columns) {
      single &= column.length == 1;
    }
    constant = single;
  }

  /** Returns columns in the family's own order. They are not copied. */
  public static Columns of(Family family, double[][] columns) {
    return new Columns(family, columns, false, false);
  }

  /** Returns columns as {@link #of} does, in which delta need only exceed -1. */
  public static Columns proper(Family family, double[][] columns) {
    return new Columns(family, columns, true, false);
  }

  /** Returns the distributions of 1 - x, which keep the digits of an x near 0. */
  public Columns mirror() {
    return new Columns(family, columns, negativeDelta, !mirrored);
  }

  /** Returns the same parameters for every element. */
  public static Columns constant(Family family, double[] par) {
    double[] checked = family.restrict(family.expand(par).toArray());
    return of(
        family, Arrays.stream(checked).mapToObj(v -> new double[] {v}).toArray(double[][]::new));
  }

  /** Returns whether every element has the same parameters. */
  boolean isConstant() {
    return constant;
  }

  /** Returns the parameters of one element. */
  Parameters at(int element) {
    double[] values = Parameters.NEUTRAL.toArray();
    for (int k = 0; k < indices.length; k++) {
      values[indices[k]] = value(k, element);
    }
    return Parameters.of(values);
  }

  /** Returns a NaN among a value and its parameters, or else a number. R's NA outranks NaN. */
  double missing(int element, double value) {
    double missing = value;
    for (int k = 0; k < indices.length; k++) {
      boolean hasPayload = Double.isNaN(missing) && (int) Double.doubleToRawLongBits(missing) != 0;
      if (Double.isNaN(value(k, element)) && !hasPayload) {
        missing = value(k, element);
      }
    }
    return missing;
  }

  /** Loads n elements into a chain, with neutral values for invalid ones; false if it met any. */
  boolean load(Chain chain, int from, int n) {
    boolean valid = true;
    chain.setParameters(Parameters.NEUTRAL, n);
    for (int k = 0; k < indices.length; k++) {
      double[] block = chain.parameters[indices[k]];
      if (columns[k].length == 1 && allows(indices[k], columns[k][0])) {
        Arrays.fill(block, 0, n, columns[k][0]);
        continue;
      }
      for (int i = 0; i < n; i++) {
        double value = value(k, from + i);
        if (allows(indices[k], value)) {
          block[i] = value;
        } else {
          valid = false;
        }
      }
    }
    return valid;
  }

  /** Returns whether all of one element's parameters are in range. */
  boolean isValid(int element) {
    return negativeDelta ? at(element).isProper() : at(element).isValid();
  }

  private boolean allows(int index, double value) {
    return negativeDelta ? Parameters.keepsProper(index, value) : Parameters.allows(index, value);
  }

  private double value(int k, int element) {
    return columns[k][columns[k].length == 1 ? 0 : element];
  }
}
