package gkwjava.bridge;

import gkwjava.likelihood.Evaluation;
import gkwjava.likelihood.Observations;
import gkwjava.likelihood.Order;
import gkwjava.likelihood.Summary;
import gkwjava.likelihood.SummaryFormat;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.util.Arrays;

/** R's calls on data. The last data is held, so that R need not send it again. */
final class SampleCalls {
  private static final Order[] ORDERS = Order.values();
  private static final Source[] SOURCES = Source.values();
  private static final Reply NO_DATA = Reply.empty(Reply.NO_DATA);
  private static final Data NOTHING = (family, point, order) -> NO_DATA;

  private Data held = NOTHING;

  /** R's number for the held data. R may have sent newer data elsewhere, or failed to send it. */
  private double label;

  /** Where a likelihood call's data is. R/bridge-protocol.R has the same names. */
  enum Source {
    HELD,
    SUMMARY,
    VECTOR,
    CHUNK,
    /** Held, and R expects to ask for the gradient at the point of this value. */
    HELD_IN_SEARCH
  }

  private interface Data {
    Reply evaluate(Family family, Parameters point, Order order);

    /** Returns the value, followed by the gradient if that adds little. */
    default Reply valueInSearch(Family family, Parameters point) {
      return evaluate(family, point, Order.VALUE);
    }
  }

  private record Chunk(Observations observations) implements Data {
    @Override
    public Reply evaluate(Family family, Parameters point, Order order) {
      return reply(observations.evaluate(family, point, order));
    }

    @Override
    public Reply valueInSearch(Family family, Parameters point) {
      return reply(observations.valueInSearch(family, point));
    }

    private Reply reply(double[] values) {
      return new Reply(observations.isValid() ? Reply.OK : Reply.INVALID_DATA, 0, values);
    }
  }

  void forget() {
    held = NOTHING;
  }

  /** Head: family, order, par, source, label; then for observations, threads and their place. */
  Reply likelihood(Request request) {
    Family family = request.family();
    Order order = request.choice(ORDERS, "order");
    Parameters point = family.expand(request.numbers(family.size()));
    Source source = request.choice(SOURCES, "source");
    double wanted = request.number();
    if (source == Source.HELD) {
      return wanted == label ? held.evaluate(family, point, order) : NO_DATA;
    }
    if (source == Source.HELD_IN_SEARCH) {
      return wanted == label ? held.valueInSearch(family, point) : NO_DATA;
    }
    forget();
    Data data = source == Source.SUMMARY ? ofSummary(request) : ofChunk(request);
    if (source != Source.CHUNK) {
      held = data;
      label = wanted;
    }
    return data.evaluate(family, point, order);
  }

  private static Data ofChunk(Request request) {
    int threads = request.threads();
    int place = request.integer();
    if (place < 0 || request.body.length == 0) {
      throw new IllegalArgumentException("the request has no chunk of observations");
    }
    return new Chunk(Observations.adopt(request.body, place, threads));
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
