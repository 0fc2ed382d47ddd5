package gkwjava;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.function.Executable;

/** Assertions that a call is refused, with certain words in its message. */
final class Refusals {
  private Refusals() {}

  static void refused(String words, Executable call) {
    refused(IllegalArgumentException.class, words, call);
  }

  static void refused(Class<? extends Exception> type, String words, Executable call) {
    String message = assertThrows(type, call, words).getMessage();
    assertTrue(message.contains(words), message);
  }
}
