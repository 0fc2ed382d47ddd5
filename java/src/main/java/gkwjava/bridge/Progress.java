package gkwjava.bridge;

import gkwjava.math.Workers;

/** How slow work tells R how far it has come. */
final class Progress {
  private Progress() {}

  /**
   * Reports a count, from a job's thread or any task that it gave to {@link Workers}. R sees the
   * largest so far at its next poll. Outside a job this does nothing.
   */
  static void report(int count) {
    Workers.progress().accumulateAndGet(count, Math::max);
  }
}
