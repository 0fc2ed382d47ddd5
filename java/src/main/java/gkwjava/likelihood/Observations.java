package gkwjava.likelihood;

import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;

/**
 * One chunk of a plain vector, made ready for repeated evaluation.
 *
 * <p>A chunk that is not short always goes through its summary, and directly only where the error
 * estimate demands it. Remembering a chunk therefore saves time but never changes a bit of a
 * result.
 */
public final class Observations {
  /** The most observations in a chunk. R's bridge cuts vectors at the same places. */
  public static final int CHUNK = 1 << 20;

  /** From this length, building a full summary costs little more than one direct evaluation. */
  private static final int FULL_SUMMARY_FROM = 20_000;

  /** From this length, a rough summary has far fewer nodes than there are observations. */
  private static final int ROUGH_SUMMARY_FROM = 500;

  /** The first slots hold the chunks last seen at each place, in at most a quarter of the heap. */
  private static final int PLACES =
      (int) Math.max(1, Math.min(16, Runtime.getRuntime().maxMemory() / (4L * 8 * CHUNK)));

  /** The other slots hold short vectors, for likelihoods that take turns over several groups. */
  private static final int SHORT_SLOTS = 61;

  private static final AtomicReferenceArray<SoftReference<Observations>> RECENT =
      new AtomicReferenceArray<>(PLACES + SHORT_SLOTS);

  private final double[] x;
  private final boolean valid;
  private final int threads;

  /** Made at first need. Threads that race to make them get the same nodes. */
  private volatile Nodes nodes;

  private Observations(double[] x, int threads) {
    this.x = x;
    this.threads = threads;
    valid = firstInvalid(x) < 0;
  }

  private Nodes nodes() {
    if (nodes == null) {
      nodes = prepare(x, threads);
    }
    return nodes;
  }

  private static Nodes prepare(double[] x, int threads) {
    if (x.length >= FULL_SUMMARY_FROM) {
      return Summary.of(x, new double[0], threads).nodes;
    }
    if (x.length >= ROUGH_SUMMARY_FROM) {
      return RoughNodes.of(x, Math.min(100, x.length / 40));
    }
    return new StoredNodes(new RawNodes(x));
  }

  /** Returns the index of the first value that is not strictly inside (0, 1), or -1. */
  public static int firstInvalid(double[] x) {
    for (int i = 0; i < x.length; i++) {
      if (!(x[i] > 0 && x[i] < 1)) {
        return i;
      }
    }
    return -1;
  }

  /** Returns the chunk at one place of a vector, copying it unless its contents are remembered. */
  public static Observations copyOf(double[] data, int place, int threads) {
    int from = place * CHUNK;
    int to = from + Math.min(CHUNK, data.length - from);
    return find(data, from, to, place, () -> Arrays.copyOfRange(data, from, to), threads);
  }

  /** Returns the chunk at one place of a vector, from an array that nobody will change. */
  public static Observations adopt(double[] chunk, int place, int threads) {
    return find(chunk, 0, chunk.length, place, () -> chunk, threads);
  }

  private static Observations find(
      double[] data, int from, int to, int place, Supplier<double[]> owned, int threads) {
    boolean isShort = to - from < FULL_SUMMARY_FROM;
    if (!isShort && place >= PLACES) {
      return new Observations(owned.get(), threads);
    }
    int hash = Double.hashCode(data[from] + 3 * data[to - 1]) + (to - from);
    int slot = isShort ? PLACES + Math.floorMod(hash, SHORT_SLOTS) : place;
    SoftReference<Observations> reference = RECENT.get(slot);
    Observations recent = reference == null ? null : reference.get();
    if (recent == null || !Arrays.equals(recent.x, 0, recent.x.length, data, from, to)) {
      recent = new Observations(owned.get(), threads);
      RECENT.set(slot, new SoftReference<>(recent));
    }
    return recent;
  }

  /** Returns whether every observation is strictly inside (0, 1). */
  public boolean isValid() {
    return valid;
  }

  /** Returns what {@link Evaluation#result} does, or {@link Evaluation#undefined} for bad input. */
  public double[] evaluate(Family family, Parameters point, Order order) {
    if (!valid || !point.isValid()) {
      return Evaluation.undefined(family, order);
    }
    if (family == Family.BETA_ && order == Order.HESSIAN) {
      // This Hessian is that of n log B, so it reads no sum over the observations.
      return Evaluation.forResult(family, point, order, new Sums(false), x.length).result();
    }
    Evaluation evaluation = evaluate(family, point, order, nodes());
    if (evaluation.relativeError() > Evaluation.TOLERANCE) {
      evaluation = evaluate(family, point, order, new RawNodes(x));
    }
    return evaluation.result();
  }

  private static Evaluation evaluate(Family family, Parameters point, Order order, Nodes over) {
    Sums sums = Kernel.sums(family, point, order, over);
    return Evaluation.forResult(family, point, order, sums, over.weight());
  }
}
