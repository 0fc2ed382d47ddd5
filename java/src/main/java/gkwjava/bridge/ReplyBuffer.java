package gkwjava.bridge;

/** Where R reads the last reply: a header, then the values if they fit. */
final class ReplyBuffer {
  // The header's cells. R/bridge-protocol.R has the same names.
  static final int SEQUENCE = 0;
  static final int STATUS = 1;
  static final int DETAIL = 2;
  static final int LENGTH = 3;
  static final int HEADER = 4;

  /** The largest Hessian fits, so a likelihood never needs a second read. */
  static final int INLINE = 25;

  private static final double[] NONE = {};

  final double[] cells = new double[HEADER + INLINE];

  /**
   * The last long result. rJava pins every array it has read until R collects garbage, so results
   * of one length share one array.
   */
  private double[] overflow = NONE;

  /** Writes the sequence number last, so that it never vouches for part of a reply. */
  void publish(double sequence, Reply reply) {
    double[] values = reply.values;
    cells[SEQUENCE] = 0;
    cells[STATUS] = reply.status;
    cells[DETAIL] = reply.detail;
    cells[LENGTH] = values.length;
    if (values.length <= INLINE) {
      System.arraycopy(values, 0, cells, HEADER, values.length);
    } else if (values.length == overflow.length) {
      System.arraycopy(values, 0, overflow, 0, values.length);
    } else {
      overflow = values;
    }
    cells[SEQUENCE] = sequence;
  }

  /** Returns the last reply's values if they did not fit, and otherwise none. */
  double[] overflow() {
    return cells[LENGTH] > INLINE ? overflow : NONE;
  }

  /**
   * Returns an array for a result. It is shared again only once it is published, so work that is
   * pending, cancelled or failed never writes into another call's reply.
   */
  double[] take(int length) {
    if (length != overflow.length) {
      return new double[length];
    }
    double[] taken = overflow;
    forget();
    return taken;
  }

  void forget() {
    overflow = NONE;
  }
}
