package gkwjava.likelihood;

import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * One chunk of a plain vector, made ready for repeated evaluation.
 *
 * <p>A long chunk always goes through its summary, and directly only where the error estimate
 * demands it. Remembering a chunk therefore saves time but never changes a bit of a result.
 */
public final class Observations {
  /** The most observations in a chunk. R's bridge cuts vectors at the same places. */
  public static final int CHUNK = 1 << 20;

  /** From this length, building a summary costs little more than one direct evaluation. */
  private static final int SUMMARY_FROM = 20_000;

  /** The chunks last seen at each of the first places of a vector, in a quarter of the heap. */
  private static final AtomicReferenceArray<SoftReference<Observations>> RECENT =
      new AtomicReferenceArray<>(
          (int) Math.max(1, Math.min(16, Runtime.getRuntime().maxMemory() / (4L * 8 * CHUNK))));

  private final double[] x;
  private final boolean valid;
  private final Nodes nodes;

  private Observations(double[] x, int threads) {
    this.x = x;
    valid = firstInvalid(x) < 0;
    if (valid && x.length >= SUMMARY_FROM) {
      nodes = Summary.of(x, new double[0], threads).nodes;
    } else {
      nodes = valid ? new StoredNodes(new RawNodes(x)) : new RawNodes(x);
    }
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
    Observations recent = recall(place, data, from, to);
    return recent != null ? recent : remember(place, Arrays.copyOfRange(data, from, to), threads);
  }

  /** Returns the chunk at one place of a vector, from an array that nobody will change. */
  public static Observations adopt(double[] chunk, int place, int threads) {
    Observations recent = recall(place, chunk, 0, chunk.length);
    return recent != null ? recent : remember(place, chunk, threads);
  }

  private static Observations recall(int place, double[] data, int from, int to) {
    SoftReference<Observations> slot = place < RECENT.length() ? RECENT.get(place) : null;
    Observations recent = slot == null ? null : slot.get();
    boolean same = recent != null && Arrays.equals(recent.x, 0, recent.x.length, data, from, to);
    return same ? recent : null;
  }

  private static Observations remember(int place, double[] chunk, int threads) {
    Observations prepared = new Observations(chunk, threads);
    if (place < RECENT.length()) {
      RECENT.set(place, new SoftReference<>(prepared));
    }
    return prepared;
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
    Evaluation evaluation = Kernel.evaluate(family, point, order, nodes);
    if (evaluation.relativeError() > Evaluation.TOLERANCE) {
      evaluation = Kernel.evaluate(family, point, order, new RawNodes(x));
    }
    return evaluation.result();
  }
}
