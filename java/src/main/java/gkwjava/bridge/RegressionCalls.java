package gkwjava.bridge;

/** R's calls for regression. */
final class RegressionCalls {
  private RegressionCalls() {}

  static Reply answer(Request request) {
    throw new IllegalArgumentException("this jar has no regression");
  }
}
