package gkwjava.bridge;

import gkwjava.distribution.Columns;
import gkwjava.distribution.Density;
import gkwjava.distribution.Draw;
import gkwjava.distribution.Elementwise;
import gkwjava.distribution.Quantile;
import gkwjava.distribution.Tail;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.util.Arrays;

/** One chunk of a d*, p*, q* or r* call. */
final class ElementwiseCall {
  /** So many incomplete betas take well under a second, whatever their shapes. */
  private static final int SURELY_QUICK = 2048;

  private final Elementwise function;
  private final Columns columns;
  private final boolean iterates;
  private final int threads;
  private final double[] in;
  private final double[] out;

  /**
   * Head: family, kind, lower, log, proper, threads, each parameter's length, then their values.
   */
  ElementwiseCall(Request request, double[] out) {
    Family family = request.family();
    int kind = request.integer();
    boolean lower = request.flag();
    boolean log = request.flag();
    boolean proper = request.flag();
    threads = request.threads();
    double[] lengths = request.numbers(family.size());
    double[][] values = new double[lengths.length][];
    Arrays.setAll(values, k -> request.numbers((int) lengths[k]));
    boolean betaShapes = family.has(Parameters.GAMMA);
    function =
        switch (kind) {
          case 0 -> new Density(log);
          case 1 -> new Tail(lower, log);
          case 2 -> new Quantile(lower, log);
          default -> new Draw(betaShapes);
        };
    columns = proper ? Columns.proper(family, values) : Columns.of(family, values);
    iterates = betaShapes && (function instanceof Tail || function instanceof Quantile);
    in = request.body;
    this.out = out;
  }

  boolean mayBeSlow() {
    return iterates && in.length > SURELY_QUICK;
  }

  Reply run() {
    int produced = function.apply(columns, in, out, threads);
    return new Reply(produced > 0 ? Reply.NAN_PRODUCED : Reply.OK, produced, out);
  }
}
