package gkwjava.bridge;

import gkwjava.likelihood.Evaluation;
import gkwjava.likelihood.Observations;
import gkwjava.likelihood.Order;
import gkwjava.likelihood.Summary;
import gkwjava.likelihood.SummaryFormat;
import gkwjava.model.Family;
import gkwjava.model.Parameters;

/** R's calls on data. The last data is held, so that R need not send it again. */
final class SampleCalls {
  // Where a likelihood call's data is. R/likelihood.R has the same codes.
  private static final int HELD = 0;
  private static final int SUMMARY = 1;
  private static final int WHOLE_VECTOR = 2;

  private static final Order[] ORDERS = Order.values();
  private static final Data NOTHING = (family, point, order) -> Reply.empty(Reply.NO_DATA);

  private Data held = NOTHING;

  private interface Data {
    Reply evaluate(Family family, Parameters point, Order order);
  }

  void forget() {
    held = NOTHING;
  }

  /** Head: family, order, par, source; then for a vector, threads and the chunk's place. */
  Reply likelihood(Request request) {
    Family family = request.family();
    Order order = ORDERS[request.integer()];
    Parameters point = family.expand(request.numbers(family.size()));
    int source = request.integer();
    if (source == HELD) {
      return held.evaluate(family, point, order);
    }
    forget();
    Data data = source == SUMMARY ? ofSummary(request) : ofChunk(request);
    if (source == SUMMARY || source == WHOLE_VECTOR) {
      held = data;
    }
    return data.evaluate(family, point, order);
  }

  private static Data ofChunk(Request request) {
    int threads = request.threads();
    Observations chunk = Observations.adopt(request.body, request.integer(), threads);
    int status = chunk.isValid() ? Reply.OK : Reply.INVALID_DATA;
    return (family, point, order) -> new Reply(status, 0, chunk.evaluate(family, point, order));
  }

  private static Data ofSummary(Request request) {
    Summary summary = SummaryFormat.read(request.body);
    return (family, point, order) -> {
      if (!point.isValid()) {
        return Reply.of(Evaluation.undefined(family, order));
      }
      Evaluation evaluation = summary.evaluate(family, point, order);
      double error = evaluation.relativeError();
      int status = error > Evaluation.TOLERANCE ? Reply.INEXACT : Reply.OK;
      return new Reply(status, error, evaluation.result());
    };
  }

  /** Head: threads, then the weights if any. Body: observations. */
  static Reply summarise(Request request) {
    if (Observations.firstInvalid(request.body) >= 0) {
      return Reply.empty(Reply.INVALID_DATA);
    }
    int threads = request.threads();
    return Reply.of(SummaryFormat.write(Summary.of(request.body, request.rest(), threads)));
  }

  /** Head: a length, then one summary. Body: the other. */
  static Reply merge(Request request) {
    Summary first = SummaryFormat.read(request.vector());
    return Reply.of(SummaryFormat.write(first.merge(SummaryFormat.read(request.body))));
  }

  /** Body: a summary. Replies with its count, weight, number of nodes and whether it is exact. */
  static Reply describe(Request request) {
    Summary summary = SummaryFormat.read(request.body);
    return Reply.of(
        new double[] {
          (double) summary.count(), summary.weight(), summary.nodeCount(), summary.isExact() ? 1 : 0
        });
  }
}
