package gkwjava.bridge;

import gkwjava.fit.Fit;
import gkwjava.fit.ModerateStart;
import gkwjava.fit.Problem;
import gkwjava.fit.Profile;
import gkwjava.fit.Search;
import gkwjava.fit.Surface;
import gkwjava.likelihood.SummaryFormat;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * R's calls on the optimiser. In each the body is a summary, and the head begins with the thread
 * count and five held values, NaN where free. A point is always five values.
 */
final class FitCalls {
  private FitCalls() {}

  /**
   * Head: a start, the number of families, each family. Replies for each with its status, value and
   * relative error, then its estimates, standard errors, ridge flags and covariance root by rows.
   */
  @SuppressWarnings("EnumOrdinal") // R reads the status by position.
  static Reply fit(Request request) {
    int threads = request.threads();
    Search search = new Search(problem(request), request.parameters(), Search.FINALISTS, threads);
    DoubleStream.Builder out = DoubleStream.builder();
    for (int left = request.integer(); left > 0; left--) {
      Fit fit = search.fit(request.family());
      out.add(fit.status.ordinal()).add(fit.value).add(fit.relativeError);
      Arrays.stream(fit.parameters.toArray()).forEach(out);
      Arrays.stream(Family.GKW.indices()).mapToDouble(fit::standardError).forEach(out);
      for (boolean onRidge : fit.onRidge) {
        out.add(onRidge ? 1 : 0);
      }
      Arrays.stream(fit.root).flatMapToDouble(Arrays::stream).forEach(out);
    }
    return Reply.of(out.build().toArray());
  }

  /**
   * Head: family, estimate, index, cut-off. Replies with both limits, then value-deviance pairs.
   */
  static Reply profile(Request request) {
    int threads = request.threads();
    Profile profile =
        new Profile(
            problem(request),
            request.family(),
            request.parameters(),
            request.integer(),
            request.number(),
            threads);
    DoubleStream.Builder out = DoubleStream.builder().add(profile.lower).add(profile.upper);
    profile.deviance.forEach((value, deviance) -> out.add(value).add(deviance));
    return Reply.of(out.build().toArray());
  }

  /** Head: family, estimate, then for each of two axes an index, a length and the values. */
  static Reply surface(Request request) {
    int threads = request.threads();
    return Reply.of(
        Surface.deviance(
            problem(request),
            request.family(),
            request.parameters(),
            new Surface.Axis(request.integer(), request.vector()),
            new Surface.Axis(request.integer(), request.vector()),
            threads));
  }

  /** Head: family, the number of starts to follow. Replies with a point. */
  static Reply start(Request request) {
    int threads = request.threads();
    Parameters start =
        ModerateStart.of(problem(request), request.family(), request.integer(), threads);
    return Reply.of(start.toArray());
  }

  private static Problem problem(Request request) {
    return Problem.of(SummaryFormat.read(request.body), request.parameters());
  }
}
