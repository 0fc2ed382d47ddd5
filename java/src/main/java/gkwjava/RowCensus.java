package gkwjava;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Which rows a sum is over, whatever their order and however they are cut into blocks.
 *
 * @param fingerprint the sum of a 64-bit hash of each row, which any change of a value alters
 * @param columns the number of columns in each part, in words
 * @param undesigned the parts to which some block gave no design, and so an intercept alone
 * @param varying the parts whose one column is not all ones in some block
 */
record RowCensus(
    long count, long fingerprint, String columns, List<String> undesigned, List<String> varying)
    implements Serializable {
  /** An odd multiplier with well-mixed bits: 2^64 over the golden ratio. */
  private static final long MULTIPLIER = 0x9e3779b97f4a7c15L;

  /** Returns the fingerprint of so many rows with these columns of values. */
  static long fingerprint(int count, List<double[]> columns) {
    long[] hashes = new long[count];
    for (double[] column : columns) {
      for (int i = 0; i < count; i++) {
        hashes[i] = mix(hashes[i] + Double.doubleToLongBits(column[i]));
      }
    }
    return Arrays.stream(hashes).map(RowCensus::mix).sum();
  }

  /** Spreads each bit over the others, one to one. */
  private static long mix(long bits) {
    long product = (bits ^ bits >>> 32) * MULTIPLIER;
    return product ^ product >>> 29;
  }

  RowCensus merge(RowCensus other) {
    if (!columns.equals(other.columns)) {
      throw new IllegalArgumentException(
          "the blocks differ in their columns: one has " + columns + ", another " + other.columns);
    }
    RowCensus both =
        new RowCensus(
            count + other.count,
            fingerprint + other.fingerprint,
            columns,
            union(undesigned, other.undesigned),
            union(varying, other.varying));
    for (String part : both.varying) {
      if (both.undesigned.contains(part)) {
        throw new IllegalArgumentException(
            "the blocks differ in their columns: one has a covariate for "
                + part
                + ", another an intercept alone");
      }
    }
    return both;
  }

  private static List<String> union(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).distinct().toList();
  }

  /** Refuses a later pass, or a block of it, whose columns are not those of this first pass. */
  void requireColumns(RowCensus later) {
    if (!columns.equals(later.columns)) {
      throw changed("their columns were " + columns + ", and then " + later.columns);
    }
  }

  /** Refuses a later pass whose rows are not those of this first pass. Null stands for no rows. */
  void requireSame(RowCensus later) {
    if (later == null || later.count != count) {
      throw changed("there were " + count + " rows, and then " + (later == null ? 0 : later.count));
    }
    if (later.fingerprint != fingerprint) {
      throw changed("some of the " + count + " rows have other values");
    }
  }

  private static IllegalArgumentException changed(String how) {
    return new IllegalArgumentException(
        "the source's rows changed between passes: "
            + how
            + ". It must give the same rows each time: cache any that are sampled, or read from"
            + " a stream or a live table");
  }
}
