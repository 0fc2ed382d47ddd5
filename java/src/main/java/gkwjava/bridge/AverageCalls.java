package gkwjava.bridge;

import gkwjava.regression.average.Average;
import gkwjava.regression.average.Candidate;
import gkwjava.regression.average.Curve;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.search.Specification;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;

/** R's calls on an average, as R/average.R and R/average-members.R make them. */
final class AverageCalls {
  private AverageCalls() {}

  /** Replies with nested fields for each member in rank order, and then for each one left out. */
  static Reply fit(Fields fields, Model beta, Rows rows, int threads) {
    AtomicInteger passes = new AtomicInteger();
    Average average =
        new Average(
            new Specification(beta).withSmooths(SmoothFields.read(fields)),
            rows,
            fields.choice("spread", Average.Spread.class),
            fields.flag("twins"),
            threads,
            () -> Progress.report(passes.incrementAndGet()));
    Fields.Writer out =
        new Fields.Writer()
            .put("members", average.members.size())
            .put("left_out", average.leftOut.size())
            .put("depleted", average.isDepleted() ? 1 : 0)
            .put(
                "not_in_spread",
                Arrays.stream(average.notInSpread).mapToDouble(j -> j + 1).toArray())
            .put("curve_parts", average.curves.stream().mapToDouble(c -> c.part() + 1).toArray())
            .put(
                "curve_columns", average.curves.stream().mapToDouble(c -> c.column() + 1).toArray())
            .put(
                "curve_knots",
                average.curves.stream().flatMapToDouble(c -> Arrays.stream(c.knots())).toArray())
            .put("bends", Curve.BENDS)
            .put("gain", average.gainOfCurves.value(), average.gainOfCurves.error())
            .put("loo", average.score.value(), average.score.error());
    int number = 0;
    for (Average.Kept member : average.members) {
      Fields.Writer own =
          describe(member.candidate(), RegressionCalls.describe(member.estimate(), member.far()))
              .put("weight", member.weight())
              .put("loo", member.score().value(), member.score().error())
              .put("gap", member.gap().value(), member.gap().error());
      out.put("member" + ++number, own.toArray());
    }
    for (Average.LeftOut other : average.leftOut) {
      Fields.Writer own = describe(other.candidate(), new Fields.Writer());
      out.put("member" + ++number, own.put("reason", other.reason()).toArray());
    }
    return out.toReply();
  }

  private static Fields.Writer describe(Candidate candidate, Fields.Writer out) {
    return out.put("name", candidate.name())
        .put("shape", candidate.shape())
        .put("mirrored", candidate.mirrored() ? 1 : 0)
        .put("varying", candidate.varying() ? 1 : 0)
        .put("smooth", candidate.smooth() ? 1 : 0);
  }

  /** Replies with the columns of one curve's bends, in turn. */
  static Reply bends(Fields fields) {
    double[][] columns = new Curve(0, 0, fields.numbers("knots")).bends(fields.numbers("x"));
    return new Fields.Writer()
        .put("columns", Arrays.stream(columns).flatMapToDouble(Arrays::stream).toArray())
        .toReply();
  }
}
