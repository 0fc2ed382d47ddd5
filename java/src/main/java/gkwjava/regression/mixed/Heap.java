package gkwjava.regression.mixed;

import gkwjava.regression.rows.Rows;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * What Laplace's method needs of Java's heap, so that a model too large for it is refused at once.
 *
 * <p>A search makes its lasting arrays before it begins. So a model is refused if their size is
 * over the limit, or else if making them fails, which allows for all else that is in the heap.
 */
public final class Heap {
  /**
   * The heap to advise, over what is counted here. Java's default collector rounds a large array up
   * to whole regions, which can double it.
   */
  private static final double MARGIN = 2;

  /** Room for classes, each thread's blocks of rows, and the collector's own needs. */
  private static final double BASE_BYTES = 64 * 0x1p20;

  /** A request from R holds a grouping's columns twice more, while it is decoded and answered. */
  private static final int REQUEST_COPIES = 2;

  /** The vectors, of rows and of effects, that one evaluation makes and drops. */
  private static final int PASSING_VECTORS = 6;

  /** The copies of each level's square matrix that reporting a fit makes. */
  private static final int PASSING_MATRICES = 4;

  /** About the most matrices in all coordinates that a search and its estimate have at once. */
  private static final int SEARCH_HESSIANS = 16;

  /** The size of one grouping, with its number of variances and covariances. */
  public record Size(int levels, int width, int variances) {
    /** Takes the term of each of a level's effects, as in {@link Grouping#term}. */
    public Size(int levels, int[] term) {
      this(
          levels,
          term.length,
          IntStream.range(0, term.length)
              .map(c -> (int) Arrays.stream(term, 0, c + 1).filter(t -> t == term[c]).count())
              .sum());
    }
  }

  /** Says that a model does not fit in the heap, and what would do. */
  public static final class TooSmallException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    /** A value for -Xmx, in megabytes. */
    public final long enough;

    TooSmallException(int rows, long enough) {
      super(
          "a fit with random effects or REML keeps its rows in memory, and a heap of "
              + Math.round(Runtime.getRuntime().maxMemory() / 0x1p20)
              + " MB has no room for this model of "
              + rows
              + " rows: start Java with -Xmx"
              + enough
              + "m");
      this.enough = enough;
    }
  }

  private final int rows;

  /** The number of doubles that last as long as the search, but for the Hessian's panels. */
  private double lasting;

  /** The number that it makes and drops. */
  private double passing;

  /** The most that its callers may have. */
  private double callers;

  /** The number in the panels of {@link BlockedCholesky}, which has as many for its inverse. */
  private double panels;

  /**
   * Takes a model's sizes.
   *
   * @param columns the number of columns in all parts
   * @param integrated how many of those REML integrates out
   */
  public Heap(int rows, int parts, int columns, int integrated, List<Size> groupings) {
    this.rows = rows;
    double effects = integrated;
    double coordinates = columns;
    // RowsInMemory and RowTerms, where the intercepts share an array.
    double perRow = 7.0 + columns + parts;
    for (int t = 0; t < groupings.size(); t++) {
      Size size = groupings.get(t);
      double count = (double) size.levels * size.width;
      effects += count;
      coordinates += size.variances;
      perRow += 3.0 * size.width + 2 + t / 2.0;
      passing += PASSING_MATRICES * count * size.width;
      callers += REQUEST_COPIES * (size.width + 1.0) * rows;
      panels += count * size.width;
      for (Size other : groupings.subList(0, t)) { // The links, and crossed effects, at most.
        double crossed = Math.min(count, (double) other.levels * other.width);
        panels += Math.min(rows, (double) size.levels * other.levels) * size.width * other.width;
        panels += Math.pow(Math.min(crossed, Sparsity.MOST_CROSSED), 2);
      }
    }
    lasting = perRow * rows + (ModeSlopes.KEPT * coordinates + integrated) * effects;
    passing += PASSING_VECTORS * (rows + 2 * effects) + (double) integrated * rows;
    callers += (3.0 + columns + parts) * rows + SEARCH_HESSIANS * coordinates * coordinates;
  }

  static Heap of(GroupedRows data, boolean reml) {
    List<Rows.Part> parts = data.rows().parts();
    return new Heap(
        data.rows().count(),
        parts.size(),
        parts.stream().mapToInt(part -> part.design().size()).sum(),
        reml ? parts.get(0).design().size() : 0,
        data.groupings().stream().map(of -> new Size(of.levels, of.term)).toList());
  }

  /** Replaces the guess at the Hessian's panels by their true number of entries. */
  void countPanels(int entries) {
    panels = entries;
    requireRoom(lasting + 2 * panels);
  }

  /** Returns a heap in which the model can be fitted, in megabytes: a round number. */
  public long enough() {
    double bytes = BASE_BYTES + MARGIN * Double.BYTES * (lasting + passing + callers + 2 * panels);
    // If the heap is that large already, something else has filled it.
    double limit = Runtime.getRuntime().maxMemory();
    double megabytes = (bytes > limit ? bytes : bytes + limit) / 0x1p20;
    return 100 * (long) Math.ceil(megabytes / 100);
  }

  /** Returns the result of work on the model, or refuses the model if the heap is too small. */
  <T> T within(Supplier<T> work) {
    requireRoom(lasting);
    try {
      return work.get();
    } catch (OutOfMemoryError e) {
      throw new TooSmallException(rows, enough());
    }
  }

  /** Makes as many numbers as a search makes and drops, so that it cannot run out of room later. */
  @SuppressWarnings("ReachabilityFenceUsage") // The fence only keeps the arrays from being elided.
  void tryPassingArrays() {
    Reference.reachabilityFence(within(() -> new double[(int) (passing / rows)][rows]));
  }

  private void requireRoom(double doubles) {
    if (Double.BYTES * doubles > Runtime.getRuntime().maxMemory()) {
      throw new TooSmallException(rows, enough());
    }
  }
}
