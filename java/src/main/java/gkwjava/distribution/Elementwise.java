package gkwjava.distribution;

import gkwjava.math.Blocks;
import gkwjava.math.Workers;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A function of one value and its parameters, applied along a vector in blocks.
 *
 * <p>This class owns what all such functions share: a NaN passes through with its payload, which
 * keeps R's NA distinct, and an invalid parameter or value gives NaN.
 */
public abstract class Elementwise {
  /** The elements in one thread's task. */
  private static final int PIECE = 16 * Blocks.SIZE;

  private final double low;
  private final double high;

  /** Creates a function whose {@link #block} sees only inputs from low to high. */
  Elementwise(double low, double high) {
    this.low = low;
    this.high = high;
  }

  /** Returns the result for a value beyond those limits. */
  double outside(double value) {
    return Double.NaN;
  }

  /** Sets the chain's output from its input and parameters. */
  abstract void block(Chain chain, Columns columns, int n);

  /**
   * Sets each element of {@code out} from the same element of {@code in}, a different array.
   *
   * @return how many results are NaN although none of their arguments was
   */
  public final int apply(Columns columns, double[] in, double[] out, int threads) {
    if (in.length <= PIECE) {
      return applyToPiece(columns, in, out, 0);
    }
    AtomicInteger produced = new AtomicInteger();
    Workers.run(
        Blocks.pieces(in.length, PIECE),
        threads,
        piece -> produced.addAndGet(applyToPiece(columns, in, out, piece * PIECE)));
    return produced.get();
  }

  private int applyToPiece(Columns columns, double[] in, double[] out, int start) {
    Chain chain = Chain.ofThread();
    int length = Math.min(PIECE, in.length - start);
    int produced = 0;
    boolean valid = true;
    for (int done = 0; done < length; done += Blocks.SIZE) {
      Workers.checkCancelled();
      int from = start + done;
      int n = Math.min(Blocks.SIZE, length - done);
      if (done == 0 || !columns.isConstant()) {
        valid = columns.load(chain, from, n);
      }
      boolean inside = loadInput(in, from, chain.input, n);
      block(chain, columns, n);
      System.arraycopy(chain.output, 0, out, from, n);
      if (!(valid && inside) || Double.isNaN(Blocks.sum(chain.output, n))) {
        produced += overrule(columns, in, out, from, from + n);
      }
    }
    return produced;
  }

  private boolean loadInput(double[] in, int from, double[] block, int n) {
    boolean inside = true;
    System.arraycopy(in, from, block, 0, n);
    for (int i = 0; i < n; i++) {
      if (!(block[i] >= low && block[i] <= high)) {
        block[i] = high;
        inside = false;
      }
    }
    return inside;
  }

  private int overrule(Columns columns, double[] in, double[] out, int from, int to) {
    int produced = 0;
    for (int i = from; i < to; i++) {
      double missing = columns.missing(i, in[i]);
      if (Double.isNaN(missing)) {
        out[i] = missing;
        continue;
      }
      if (!columns.isValid(i)) {
        out[i] = Double.NaN;
      } else if (in[i] < low || in[i] > high) {
        out[i] = outside(in[i]);
      }
      produced += Double.isNaN(out[i]) ? 1 : 0;
    }
    return produced;
  }
}
