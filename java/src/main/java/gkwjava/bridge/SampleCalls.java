package gkwjava.bridge;

import gkwjava.likelihood.Evaluation;
import gkwjava.likelihood.Observations;
import gkwjava.likelihood.Order;
import gkwjava.likelihood.Summary;
import gkwjava.likelihood.SummaryFormat;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.util.Arrays;

/** R's calls on data. The last data is cached, so that R need not send it again. */
final class SampleCalls {
  private static final Order[] ORDERS = Order.values();
  private static final Source[] SOURCES = Source.values();
  private static final Reply NO_DATA = Reply.empty(Reply.NO_DATA);
  private static final Data NOTHING = (family, point, order) -> NO_DATA;

  private Data cached = NOTHING;

  /** R's number for the cached data. R may have sent newer data elsewhere, or failed to send it. */
  private double label;

  /** Where a likelihood call's data is. R/bridge-protocol.R has the same names. */
  enum Source {
    CACHED,
    SUMMARY,
    VECTOR,
    CHUNK
  }

  private interface Data {
    Reply evaluate(Family family, Parameters point, Order order);
  }

  void forget() {
    cached = NOTHING;
  }

  /** Head: family, order, source, label, threads, the chunk's place, then the parameters. */
  Reply likelihood(Request request) {
    Family family = request.family();
    Order order = request.choice(ORDERS, "order");
    Source source = request.choice(SOURCES, "source");
    double wanted = request.number();
    int threads = request.threads();
    int place = request.integer();
    Parameters point = family.expand(request.rest());
    if (source == Source.CACHED) {
      return wanted == label ? cached.evaluate(family, point, order) : NO_DATA;
    }
    forget();
    Data data =
        source == Source.SUMMARY ? ofSummary(request) : ofChunk(request.body, place, threads);
    if (source != Source.CHUNK) {
      cached = data;
      label = wanted;
    }
    return data.evaluate(family, point, order);
  }

  private static Data ofChunk(double[] chunk, int place, int threads) {
    if (place < 0 || chunk.length == 0) {
      throw new IllegalArgumentException("the request has no chunk of observations");
    }
    Observations observations = Observations.adopt(chunk, place, threads);
    int status = observations.isValid() ? Reply.OK : Reply.INVALID_DATA;
    return (family, point, order) ->
        new Reply(status, 0, observations.evaluate(family, point, order));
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
    double[] weights = request.rest();
    if ((weights.length > 0 && weights.length != request.body.length)
        || !Arrays.stream(weights).allMatch(weight -> weight >= 0)) {
      throw new IllegalArgumentException("the request's weights do not suit its observations");
    }
    return Reply.of(SummaryFormat.write(Summary.of(request.body, weights, threads)));
  }

  /** Head: a length, then one summary. Body: the other. */
  static Reply merge(Request request) {
    Summary first = SummaryFormat.read(request.vector());
    return Reply.of(SummaryFormat.write(first.merge(SummaryFormat.read(request.body))));
  }

  /** Body: a summary. */
  static Reply describe(Request request) {
    Summary summary = SummaryFormat.read(request.body);
    return new Fields.Writer()
        .put("count", (double) summary.count())
        .put("weight", summary.weight())
        .put("nodes", summary.nodeCount())
        .put("exact", summary.isExact() ? 1 : 0)
        .toReply();
  }
}
