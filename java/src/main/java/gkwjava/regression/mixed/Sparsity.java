package gkwjava.regression.mixed;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Where the Cholesky factor of the effects' Hessian can differ from 0.
 *
 * <p>The groupings are eliminated in turn, which gives each effect a <em>place</em>. Levels of one
 * grouping form a <em>block</em> if rows join them through the levels of earlier groupings. So in
 * the first grouping, and all the way up a nest, each level is a block of its own, while a crossed
 * grouping is one large block. A block has a <em>link</em> to each later effect of those rows.
 *
 * <p>A block's <em>panel</em> has a column for each of its effects. It holds their square matrix,
 * then a row for each link. All panels lie in one array, by rows.
 */
final class Sparsity {
  /** Crossed effects are a dense matrix, whose work grows as its cube: so many take minutes. */
  static final int MOST_CROSSED = 2000;

  /** The indices of the groupings, in the order of elimination. */
  final int[] order;

  /** The place of each effect. A level's places are consecutive, and so are a block's. */
  final int[] place;

  /** The block of each place. */
  final int[] blockOf;

  final int blocks;

  /** The first place of each block, then the number of places. */
  final int[] blockStart;

  /** The first link of each block, then the number of links. */
  final int[] linkStart;

  /** The place that each link leads to. They rise within a block. */
  final int[] linked;

  /** Where each block's panel begins. */
  final int[] panelStart;

  /** The number of entries in all panels. */
  final int entries;

  private final RandomDesign design;

  Sparsity(RandomDesign design) {
    this.design = design;
    order = eliminationOrder(design.groupings);
    place = new int[design.effects()];
    blockOf = new int[place.length];
    blockStart = findBlocks();
    blocks = blockStart.length - 1;
    linkStart = new int[blocks + 1];
    linked = findLinks();
    panelStart = new int[blocks];
    long total = 0;
    for (int k = 0; k < blocks; k++) {
      int height = size(k) + linkStart[k + 1] - linkStart[k];
      if (height > MOST_CROSSED && blockStart[k] >= design.groupings[order[0]].effects()) {
        throw tooCrossed(height + " effects that are crossed with one another", MOST_CROSSED);
      }
      panelStart[k] = (int) total;
      total += (long) height * size(k);
    }
    if (total > Integer.MAX_VALUE) {
      throw tooCrossed(total + " pairs of crossed effects", Integer.MAX_VALUE);
    }
    entries = (int) total;
  }

  private IllegalArgumentException tooCrossed(String found, int limit) {
    return new IllegalArgumentException(
        "besides "
            + design.groupings[order[0]].name
            + ", the groupings have "
            + found
            + ", and the limit is "
            + limit
            + ": drop a grouping, or merge some of its levels");
  }

  /**
   * Puts the groupings with the most effects first, since those then cost the least, but each after
   * all that are nested in it.
   */
  private static int[] eliminationOrder(Grouping[] groupings) {
    int[] largestAround = new int[groupings.length];
    for (int t = 0; t < groupings.length; t++) {
      for (Grouping outer : groupings) {
        if (outer.effects() > largestAround[t] && isNested(groupings[t], outer)) {
          largestAround[t] = outer.effects();
        }
      }
    }
    return IntStream.range(0, groupings.length)
        .boxed()
        .sorted(
            Comparator.<Integer>comparingInt(t -> -largestAround[t])
                .thenComparingInt(t -> -groupings[t].levels))
        .mapToInt(t -> t)
        .toArray();
  }

  /** Returns whether all rows of each inner level share an outer level. */
  private static boolean isNested(Grouping inner, Grouping outer) {
    int[] around = new int[inner.levels];
    for (int i = 0; i < inner.level.length; i++) {
      around[inner.level[i]] = outer.level[i];
    }
    return IntStream.range(0, inner.level.length)
        .allMatch(i -> around[inner.level[i]] == outer.level[i]);
  }

  /** Fills in place and blockOf, and returns where the blocks start. */
  private int[] findBlocks() {
    // Union-find on levels, each known by its first effect.
    int[] parent = IntStream.range(0, place.length).toArray();
    IntStream.Builder starts = IntStream.builder();
    int next = 0;
    int block = -1;
    for (int t : order) {
      Grouping grouping = design.groupings[t];
      for (int i = 0; t != order[0] && i < grouping.level.length; i++) {
        parent[find(parent, design.effectOf(order[0], i))] = find(parent, design.effectOf(t, i));
      }
      long[] byRoot = new long[grouping.levels];
      for (int j = 0; j < byRoot.length; j++) {
        int effect = design.first[t] + j * grouping.width();
        byRoot[j] = pair(find(parent, effect), effect);
      }
      Arrays.sort(byRoot);
      for (int j = 0; j < byRoot.length; j++) {
        if (j == 0 || firstOf(byRoot[j]) != firstOf(byRoot[j - 1])) {
          starts.add(next);
          block++;
        }
        for (int c = 0; c < grouping.width(); c++) {
          place[(int) byRoot[j] + c] = next;
          blockOf[next++] = block;
        }
      }
    }
    return starts.add(next).build().toArray();
  }

  private static int find(int[] parent, int effect) {
    int at = effect;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  /** Fills in linkStart, and returns the place of each link. */
  private int[] findLinks() {
    LongStream.Builder links = LongStream.builder();
    for (int a = 0; a < order.length; a++) {
      for (int b = a + 1; b < order.length; b++) {
        Grouping later = design.groupings[order[b]];
        long[] ofRows = new long[later.level.length];
        for (int i = 0; i < ofRows.length; i++) {
          ofRows[i] = pair(blockOf[placeOf(order[a], i)], placeOf(order[b], i));
        }
        Arrays.sort(ofRows);
        for (int i = 0; i < ofRows.length; i++) {
          for (int c = 0; c < later.width() && (i == 0 || ofRows[i] != ofRows[i - 1]); c++) {
            links.add(ofRows[i] + c);
            linkStart[firstOf(ofRows[i]) + 1]++;
          }
        }
      }
    }
    for (int k = 0; k < blocks; k++) {
      linkStart[k + 1] += linkStart[k];
    }
    return links.build().sorted().mapToInt(link -> (int) link).toArray();
  }

  /** Packs two indices so that they sort by the first. A cast to int gives back the second. */
  private static long pair(int first, int second) {
    return ((long) first << Integer.SIZE) | second;
  }

  private static int firstOf(long pair) {
    return (int) (pair >> Integer.SIZE);
  }

  /** Returns the place of a row's first effect in a grouping. */
  int placeOf(int grouping, int row) {
    return place[design.effectOf(grouping, row)];
  }

  /** Returns a block's number of effects. */
  int size(int block) {
    return blockStart[block + 1] - blockStart[block];
  }

  /** Returns where the row of one of a block's links begins. */
  int linkRow(int block, int link) {
    return panelStart[block] + (size(block) + link - linkStart[block]) * size(block);
  }

  /**
   * Returns the position of an entry, or -1 if no panel has it.
   *
   * @param row a place in the block of the column, or after it
   */
  int entry(int row, int column) {
    int k = blockOf[column];
    if (row < blockStart[k + 1]) {
      return panelStart[k] + (row - blockStart[k]) * size(k) + column - blockStart[k];
    }
    int link = Arrays.binarySearch(linked, linkStart[k], linkStart[k + 1], row);
    return link < 0 ? -1 : linkRow(k, link) + column - blockStart[k];
  }

  /** Finds the entries where one link's place meets those of its block's links, up to itself. */
  void entriesOfLink(int block, int link, int[] positions) {
    int first = linkStart[block];
    for (int b = first; b <= link; ) {
      int origin = entry(linked[link], linked[b]) - linked[b];
      for (int end = blockStart[blockOf[linked[b]] + 1]; b <= link && linked[b] < end; b++) {
        positions[b - first] = origin + linked[b];
      }
    }
  }
}
