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

  private final Elementwise function;
  private final Columns columns;
  private final boolean iterates;
  private final int threads;
  private final double[] in;
  private final double[] out;

  /** Head: family, kind, lower, log, proper, threads, each parameter's length, then the values. */
  ElementwiseCall(Request request, double[] out) {
    Family family = request.family();
    Kind kind = request.choice(Kind.values(), "kind of function");
    boolean lower = request.flag();
    boolean log = request.flag();
    boolean proper = request.flag();
    threads = request.threads();
    in = request.body;
    this.out = out;
    double[][] values = readColumns(request, family.size());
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
  private static double[][] readColumns(Request request, int count) {
    double[] lengths = request.numbers(count);
    double[][] columns = new double[count][];
    for (int k = 0; k < count; k++) {
      if (lengths[k] != 1 && lengths[k] != request.body.length) {
        throw new IllegalArgumentException(
            "malformed request: a parameter's length is neither 1 nor " + request.body.length);
      }
      columns[k] = request.numbers((int) lengths[k]);
    }
    if (request.rest().length > 0) {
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
