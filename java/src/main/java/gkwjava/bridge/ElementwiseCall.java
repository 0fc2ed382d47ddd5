package gkwjava.bridge;

import gkwjava.distribution.Columns;
import gkwjava.distribution.Density;
import gkwjava.distribution.Draw;
import gkwjava.distribution.Elementwise;
import gkwjava.distribution.Quantile;
import gkwjava.distribution.Tail;
import gkwjava.model.Family;
import gkwjava.model.Parameters;

/** One chunk of a d*, p*, q* or r* call. */
final class ElementwiseCall {
  /** What is asked for. R's elementwise_kind has the same names, in the same order. */
  enum Kind {
    DENSITY,
    TAIL,
    QUANTILE,
    BETA_DRAW,
    UNIFORM_DRAW
  }

  /** So many incomplete betas take well under a second, whatever their shapes. */
  private static final int SURELY_QUICK = 2048;

  private static final Kind[] KINDS = Kind.values();

  private final Elementwise function;
  private final Columns columns;
  private final boolean iterates;
  private final int threads;
  private final double[] in;
  private final double[] out;

  /** How every such head begins. */
  private record Settings(Family family, Kind kind, boolean lower, boolean log, boolean proper) {
    static Settings read(Request request) {
      Family family = request.family();
      Kind kind = request.choice(KINDS, "kind of function");
      return new Settings(family, kind, request.flag(), request.flag(), request.flag());
    }
  }

  /** Head: the settings, threads, each parameter's length, then their values. */
  static ElementwiseCall ofBody(Request request, double[] out) {
    Settings settings = Settings.read(request);
    int threads = request.threads();
    double[][] values = readColumns(request, request.numbers(settings.family.size()), out.length);
    return new ElementwiseCall(settings, values, request.body, out, threads);
  }

  /** Head: the settings, the lengths of the input and of each parameter, then all their values. */
  static ElementwiseCall ofHead(Request request) {
    Settings settings = Settings.read(request);
    int n = request.integer();
    if (n < 1 || n > ReplyBuffer.INLINE) {
      throw new IllegalArgumentException("malformed request: " + n + " values are not a few");
    }
    double[] lengths = request.numbers(settings.family.size());
    double[] in = request.numbers(n);
    return new ElementwiseCall(settings, readColumns(request, lengths, n), in, new double[n], 1);
  }

  private ElementwiseCall(
      Settings settings, double[][] values, double[] in, double[] out, int threads) {
    this.in = in;
    this.out = out;
    this.threads = threads;
    Family family = settings.family;
    Kind kind = settings.kind;
    columns = settings.proper ? Columns.proper(family, values) : Columns.of(family, values);
    function =
        switch (kind) {
          case DENSITY -> new Density(settings.log);
          case TAIL -> new Tail(settings.lower, settings.log);
          case QUANTILE -> new Quantile(settings.lower, settings.log);
          case BETA_DRAW -> new Draw(true);
          case UNIFORM_DRAW -> new Draw(false);
        };
    iterates = family.has(Parameters.GAMMA) && kind != Kind.DENSITY && kind != Kind.BETA_DRAW;
  }

  /** Reads the rest of the head: for each parameter one value, or one for each element. */
  private static double[][] readColumns(Request request, double[] lengths, int n) {
    double[][] columns = new double[lengths.length][];
    for (int k = 0; k < lengths.length; k++) {
      if (lengths[k] != 1 && lengths[k] != n) {
        throw new IllegalArgumentException(
            "malformed request: a parameter's length is neither 1 nor " + n);
      }
      columns[k] = request.numbers((int) lengths[k]);
    }
    if (request.hasMore()) {
      throw new IllegalArgumentException("malformed request: values follow the last parameter");
    }
    return columns;
  }

  boolean mayBeSlow() {
    return iterates && in.length > SURELY_QUICK;
  }

  Reply run() {
    int produced = function.apply(columns, in, out, threads);
    return new Reply(produced > 0 ? Reply.NAN_PRODUCED : Reply.OK, produced, out);
  }
}
