package gkwjava.bridge;

/** R's calls for moments. */
final class MomentCalls {
  private MomentCalls() {}

  static Reply answer(Request request) {
    throw new IllegalArgumentException("this jar has no moments");
  }
}
