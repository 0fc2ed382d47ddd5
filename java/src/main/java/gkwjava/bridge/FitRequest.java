package gkwjava.bridge;

import gkwjava.fit.Problem;
import gkwjava.likelihood.Summary;
import gkwjava.likelihood.SummaryFormat;
import gkwjava.math.Workers;
import gkwjava.model.Family;
import gkwjava.model.FitMethod;
import gkwjava.model.Parameters;
import java.util.Arrays;

/** The fields of a request about a fit, each checked as it is read. A point is five values. */
final class FitRequest {
  final Fields fields;
  final FitMethod method;

  /** The held values, with NaN for the others. */
  final Parameters fixed;

  final int threads;
  private final double[] body;

  FitRequest(Request request) {
    fields = new Fields(request);
    body = request.body;
    method = fields.choice("method", FitMethod.class);
    fixed = point("fixed", true);
    threads = fields.number("threads") >= 1 ? fields.integer("threads") : Workers.defaultThreads();
  }

  Summary sample() {
    return SummaryFormat.read(body);
  }

  Problem problem() {
    return Problem.of(sample(), fixed, method, positive("strength"));
  }

  Family family() {
    return Family.named(fields.text("family"));
  }

  Parameters estimate() {
    return point("estimate", false);
  }

  /** Reads a point of the method's range. A partial one may hold NaN. */
  Parameters point(String name, boolean partial) {
    double[] values = fields.numbers(name);
    require(values.length == Parameters.COUNT, name, "five numbers");
    for (int i = 0; i < values.length; i++) {
      require(
          method.allows(i, values[i]) || (partial && Double.isNaN(values[i])), name, "in range");
    }
    return Parameters.of(values);
  }

  /** Reads the name of a free parameter, and returns its index. */
  int freeIndex(String name) {
    String parameter = fields.text(name);
    int[] found =
        Arrays.stream(family().indices())
            .filter(i -> Parameters.name(i).equals(parameter) && Double.isNaN(fixed.toArray()[i]))
            .toArray();
    require(found.length == 1, name, "a free parameter");
    return found[0];
  }

  double positive(String name) {
    double value = fields.number(name);
    require(value > 0 && Double.isFinite(value), name, "a positive number");
    return value;
  }

  static void require(boolean condition, String name, String wanted) {
    if (!condition) {
      throw new IllegalArgumentException("the request's " + name + " is not " + wanted);
    }
  }
}
