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

  /**
   * So many incomplete betas take well under a second, whatever their shapes. src/channel.c counts
   * on an answer at once for this many.
   */
  private static final int SURELY_QUICK = 2048;

  private static final Kind[] KINDS = Kind.values();

  private final Elementwise function;
  private final Columns columns;
  private final boolean iterates;
  private final int threads;
  private final double[] in;
  private final double[] out;

  /** Head: family, kind, three flags, threads, each parameter's length, then their values. */
  ElementwiseCall(Request request, double[] out) {
    Family family = request.family();
    Kind kind = request.choice(KINDS, "kind of function");
    boolean lower = request.flag();
    boolean log = request.flag();
    boolean proper = request.flag();
    threads = request.threads();
    double[][] values = readColumns(request, request.numbers(family.size()), out.length);
    in = request.body;
    this.out = out;
    columns = proper ? Columns.proper(family, values) : Columns.of(family, values);
    function =
        switch (kind) {
          case DENSITY -> new Density(log);
          case TAIL -> new Tail(lower, log);
          case QUANTILE -> new Quantile(lower, log);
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
