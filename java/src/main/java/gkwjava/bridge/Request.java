package gkwjava.bridge;

import gkwjava.math.Workers;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.nio.DoubleBuffer;

/**
 * What R sent: a head of settings, read in order, and a body of data. Both are doubles. Reading
 * what is not there throws IllegalArgumentException, before any memory is set aside for it.
 */
final class Request {
  private static final Family[] FAMILIES = Family.values();

  final double[] body;
  private final DoubleBuffer head;

  Request(double[] head, double[] body) {
    this.head = DoubleBuffer.wrap(head);
    this.body = body;
  }

  double number() {
    requireLeft(1);
    return head.get();
  }

  int integer() {
    return whole(number());
  }

  /** Returns a whole number, or the nearest int to one that is too large. */
  static int whole(double number) {
    if (number != Math.rint(number)) {
      throw new IllegalArgumentException("the request has " + number + " for a whole number");
    }
    return (int) number;
  }

  /** Reads a code, which is a position among the choices. */
  <T> T choice(T[] choices, String what) {
    int code = integer();
    if (code < 0 || code >= choices.length) {
      throw new IllegalArgumentException("the request has an unknown " + what + ", " + code);
    }
    return choices[code];
  }

  boolean flag() {
    return integer() != 0;
  }

  /** Reads a thread count, where 0 means the default. */
  int threads() {
    int threads = integer();
    return threads > 0 ? threads : Workers.defaultThreads();
  }

  Family family() {
    return choice(FAMILIES, "family");
  }

  Parameters parameters() {
    return Parameters.of(numbers(Parameters.COUNT));
  }

  double[] numbers(int count) {
    requireLeft(count);
    double[] numbers = new double[count];
    head.get(numbers);
    return numbers;
  }

  /** Reads a length, then that many numbers. */
  double[] vector() {
    return numbers(integer());
  }

  boolean hasMore() {
    return head.hasRemaining();
  }

  double[] rest() {
    return numbers(head.remaining());
  }

  private void requireLeft(int count) {
    if (count < 0 || count > head.remaining()) {
      throw new IllegalArgumentException("the request is cut short");
    }
  }
}
