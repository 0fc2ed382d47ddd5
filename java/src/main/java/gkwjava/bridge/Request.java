package gkwjava.bridge;

import gkwjava.math.Workers;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.nio.DoubleBuffer;

/** What R sent: a head of settings, read in order, and a body of data. Both are doubles. */
final class Request {
  private static final Family[] FAMILIES = Family.values();

  final double[] body;
  private final DoubleBuffer head;

  Request(double[] head, double[] body) {
    this.head = DoubleBuffer.wrap(head);
    this.body = body;
  }

  double number() {
    return head.get();
  }

  int integer() {
    return (int) head.get();
  }

  boolean flag() {
    return head.get() != 0;
  }

  /** Reads a thread count, where 0 means the default. */
  int threads() {
    int threads = integer();
    return threads > 0 ? threads : Workers.defaultThreads();
  }

  Family family() {
    return FAMILIES[integer()];
  }

  Parameters parameters() {
    return Parameters.of(numbers(Parameters.COUNT));
  }

  double[] numbers(int count) {
    double[] numbers = new double[count];
    head.get(numbers);
    return numbers;
  }

  /** Reads a length, then that many numbers. */
  double[] vector() {
    return numbers(integer());
  }

  double[] rest() {
    return numbers(head.remaining());
  }
}
