package gkwjava.model;

import static gkwjava.model.Parameters.ALPHA;
import static gkwjava.model.Parameters.BETA;
import static gkwjava.model.Parameters.DELTA;
import static gkwjava.model.Parameters.GAMMA;
import static gkwjava.model.Parameters.LAMBDA;

import java.util.Arrays;
import java.util.Locale;

/** The seven families. A family is nothing but the set of its free parameters. */
public enum Family {
  GKW(ALPHA, BETA, GAMMA, DELTA, LAMBDA),
  BKW(ALPHA, BETA, GAMMA, DELTA),
  KKW(ALPHA, BETA, DELTA, LAMBDA),
  EKW(ALPHA, BETA, LAMBDA),
  MC(GAMMA, DELTA, LAMBDA),
  KW(ALPHA, BETA),
  BETA_(GAMMA, DELTA);

  private final int mask;

  Family(int... free) {
    int bits = 0;
    for (int index : free) {
      bits |= 1 << index;
    }
    mask = bits;
  }

  /** Returns the family with this label, in any case. */
  public static Family named(String label) {
    for (Family family : values()) {
      if (family.label().equalsIgnoreCase(label)) {
        return family;
      }
    }
    throw new IllegalArgumentException(
        "Invalid family \""
            + label
            + "\": choose from "
            + Arrays.stream(values()).map(Family::label).toList());
  }

  /** Returns the smallest family whose free parameters cover all values that are not neutral. */
  public static Family smallestHolding(double[] values) {
    double[] neutral = Parameters.NEUTRAL.toArray();
    int needed = 0;
    for (int index = 0; index < values.length; index++) {
      needed |= values[index] == neutral[index] ? 0 : 1 << index;
    }
    Family smallest = GKW;
    for (Family family : values()) {
      if ((needed & ~family.mask) == 0 && family.size() < smallest.size()) {
        smallest = family;
      }
    }
    return smallest;
  }

  /** Returns the suffix of this family's likelihood functions, such as "kw". */
  public String label() {
    return name().replace("_", "").toLowerCase(Locale.ROOT);
  }

  /** Returns the number of free parameters. */
  public int size() {
    return Integer.bitCount(mask);
  }

  /** Returns whether the parameter at an index of {@link Parameters} is free. */
  public boolean has(int index) {
    return (mask >> index & 1) != 0;
  }

  /** Returns whether a parameter is one that the family's two-parameter member lacks. */
  public boolean isExtra(int index) {
    return has(index) && !(hasInnerLinks() ? KW : BETA_).has(index);
  }

  /** Returns the indices of the free parameters, in order. */
  public int[] indices() {
    int[] indices = new int[size()];
    for (int index = 0, k = 0; k < indices.length; index++) {
      if (has(index)) {
        indices[k++] = index;
      }
    }
    return indices;
  }

  /** Returns whether every parameter free in the other family is free in this one. */
  public boolean includes(Family other) {
    return (other.mask & ~mask) == 0;
  }

  /** Returns whether alpha and beta are free. If not, w = x and two links drop out. */
  public boolean hasInnerLinks() {
    return has(ALPHA);
  }

  /** Returns whether anything depends on log w. Only Kumaraswamy's density does not. */
  public boolean hasOuterLink() {
    return has(GAMMA) || has(LAMBDA);
  }

  /** Returns the full point for this family's parameters, given in its own order. */
  public Parameters expand(double[] par) {
    int[] indices = indices();
    if (par.length != indices.length) {
      throw new IllegalArgumentException(
          "par must have length "
              + indices.length
              + " "
              + Arrays.stream(indices).mapToObj(Parameters::name).toList()
              + ", not "
              + par.length);
    }
    double[] values = Parameters.NEUTRAL.toArray();
    for (int k = 0; k < indices.length; k++) {
      values[indices[k]] = par[k];
    }
    return Parameters.of(values);
  }

  /** Returns this family's elements of five values, in its own order. */
  public double[] restrict(double[] values) {
    return Arrays.stream(indices()).mapToDouble(index -> values[index]).toArray();
  }
}
