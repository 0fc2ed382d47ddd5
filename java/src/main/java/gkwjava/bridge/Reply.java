package gkwjava.bridge;

/** What goes back to R: a status, a number that qualifies it, and the values. */
final class Reply {
  // The statuses. R/bridge-protocol.R has the same names.
  static final int OK = 0;
  static final int BUSY = 1;
  static final int ERROR = 2;
  static final int OUT_OF_MEMORY = 3;
  static final int NO_DATA = 4;
  static final int INVALID_DATA = 5;
  static final int INEXACT = 6;
  static final int NAN_PRODUCED = 7;
  static final int DAMAGED = 8;
  static final int NEWER_FORMAT = 9;
  static final int UNFIT_DATA = 10;

  final int status;
  final double detail;
  final double[] values;

  Reply(int status, double detail, double[] values) {
    this.status = status;
    this.detail = detail;
    this.values = values;
  }

  static Reply of(double[] values) {
    return new Reply(OK, 0, values);
  }

  static Reply empty(int status) {
    return new Reply(status, 0, new double[0]);
  }

  /** Returns text as its code points. */
  static Reply text(int status, String text) {
    return new Reply(status, 0, codePoints(text));
  }

  static double[] codePoints(String text) {
    double[] points = new double[text.codePointCount(0, text.length())];
    for (int k = 0, at = 0; k < points.length; k++, at = text.offsetByCodePoints(at, 1)) {
      points[k] = text.codePointAt(at);
    }
    return points;
  }
}
