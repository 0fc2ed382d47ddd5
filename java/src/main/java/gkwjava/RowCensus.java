package gkwjava;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * Which rows a sum is over, whatever their order and however they are cut into blocks.
 *
 * @param fingerprint the sum of a 64-bit hash of each row, which any change of a value alters
 * @param columns the number of columns in each part, in words
 */
record RowCensus(long count, long fingerprint, String columns) implements Serializable {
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
    return new RowCensus(count + other.count, fingerprint + other.fingerprint, columns);
  }

  /** Refuses a later pass, or a block of it, whose columns are not those of this first pass. */
  void requireColumns(RowCensus later) {
    if (!columns.equals(later.columns)) {
      throw changed("their columns were " + columns + ", and then " + later.columns);
    }
  }

  /** Refuses a later pass whose rows are not those of this first pass. Null stands for no rows. */
  void requireSame(RowCensus later) {
    long laterCount = later == null ? 0 : later.count;
    if (laterCount != count) {
      throw changed("there were " + count + " rows, and then " + laterCount);
    }
    if (!equals(later)) {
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
