package gkwjava.regression.mixed;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Where the Hessian of the effects can differ from 0.
 *
 * <p>The grouping with the most effects <em>leads</em>: no row has two of its levels, so its block
 * is block diagonal. The other groupings' effects fall into <em>clusters</em>, which no row or
 * leading level links to one another. Nested groupings give many small clusters, and crossed ones
 * one large one. Each such effect has a <em>place</em> in an order that keeps clusters together. A
 * <em>link</em> joins a leading level to another grouping's effect that shares a row with it.
 */
final class Sparsity {
  /**
   * A cluster is a dense matrix, whose work grows as its cube: at this size a fit takes minutes.
   */
  static final int LARGEST_CLUSTER = 2000;

  /** The index of the leading grouping. */
  final int leader;

  /** The indices of the others. */
  final int[] others;

  /** The place of each effect, or -1 for the leader's. A level's places are consecutive. */
  final int[] place;

  /** The first place of each cluster, then the number of places. */
  final int[] clusterStart;

  /** The cluster of each place. */
  final int[] clusterOf;

  /**
   * Where each cluster's matrix begins when all are packed in one array, then that one's length.
   */
  final int[] matrixStart;

  /** The first link of each leading level, then the number of links. */
  final int[] linkStart;

  /** The place that each link leads to. They rise within a leading level. */
  final int[] linked;

  /** For each grouping but the leader, each row's link to its level's first effect. */
  final int[][] rowLink;

  private final RandomDesign design;

  Sparsity(RandomDesign design) {
    this.design = design;
    Grouping[] groupings = design.groupings;
    leader =
        IntStream.range(0, groupings.length)
            .reduce((s, t) -> groupings[t].effects() > groupings[s].effects() ? t : s)
            .orElseThrow();
    others = IntStream.range(0, groupings.length).filter(t -> t != leader).toArray();
    int[] root = roots();
    int[] size = new int[root.length];
    int[] effects = otherEffects().toArray();
    Arrays.stream(effects).forEach(effect -> size[root[effect]]++);
    int[] roots = IntStream.range(0, size.length).filter(r -> size[r] > 0).toArray();
    clusterStart = new int[roots.length + 1];
    matrixStart = new int[roots.length + 1];
    clusterOf = new int[effects.length];
    int[] next = new int[root.length];
    for (int k = 0; k < roots.length; k++) {
      int count = checkedSize(size[roots[k]]);
      next[roots[k]] = clusterStart[k];
      clusterStart[k + 1] = clusterStart[k] + count;
      matrixStart[k + 1] = Math.addExact(matrixStart[k], count * count);
      Arrays.fill(clusterOf, clusterStart[k], clusterStart[k + 1], k);
    }
    place = new int[root.length];
    Arrays.fill(place, -1);
    Arrays.stream(effects).forEach(effect -> place[effect] = next[root[effect]]++);
    linkStart = new int[groupings[leader].levels + 1];
    rowLink = new int[groupings.length][];
    linked = others.length == 0 ? new int[0] : findLinks();
  }

  private IntStream otherEffects() {
    return Arrays.stream(others)
        .flatMap(t -> IntStream.range(design.first[t], design.first[t + 1]));
  }

  private int checkedSize(int size) {
    if (size > LARGEST_CLUSTER) {
      throw new IllegalArgumentException(
          "besides "
              + design.groupings[leader].name
              + ", the groupings have "
              + size
              + " effects that are crossed with one another, and the limit is "
              + LARGEST_CLUSTER
              + ": drop a grouping, or merge some of its levels");
    }
    return size;
  }

  /** Returns the index of a row's first effect in a grouping. */
  int effectOf(int grouping, int row) {
    Grouping of = design.groupings[grouping];
    return design.first[grouping] + of.level[row] * of.width();
  }

  /** Returns the position of the entry for two places of one cluster, among the packed matrices. */
  int entry(int row, int column) {
    int k = clusterOf[row];
    int start = clusterStart[k];
    return matrixStart[k] + (row - start) * (clusterStart[k + 1] - start) + column - start;
  }

  /** Returns one representative effect for each set of effects that rows link, by union-find. */
  private int[] roots() {
    int[] parent = IntStream.range(0, design.effects()).toArray();
    for (int t : others) {
      int width = design.groupings[t].width();
      for (int effect = design.first[t]; effect < design.first[t + 1]; effect++) {
        parent[effect] = effect - (effect - design.first[t]) % width;
      }
    }
    for (int t : others) {
      for (int i = 0; i < design.groupings[t].level.length; i++) {
        parent[find(parent, effectOf(leader, i))] = find(parent, effectOf(t, i));
      }
    }
    return IntStream.range(0, parent.length).map(effect -> find(parent, effect)).toArray();
  }

  private static int find(int[] parent, int effect) {
    int at = effect;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  /** Fills in linkStart and rowLink, and returns the place of each link. */
  private int[] findLinks() {
    int[] leading = design.groupings[leader].level;
    LongStream.Builder pairs = LongStream.builder();
    for (int t : others) {
      for (int i = 0; i < leading.length; i++) {
        for (int c = 0; c < design.groupings[t].width(); c++) {
          pairs.add((long) leading[i] << Integer.SIZE | place[effectOf(t, i) + c]);
        }
      }
    }
    long[] sorted = pairs.build().sorted().toArray();
    int[] places = new int[sorted.length];
    int count = 0;
    for (int k = 0; k < sorted.length; k++) {
      if (k == 0 || sorted[k] != sorted[k - 1]) {
        places[count++] = (int) sorted[k];
        linkStart[(int) (sorted[k] >> Integer.SIZE) + 1]++;
      }
    }
    for (int j = 1; j < linkStart.length; j++) {
      linkStart[j] += linkStart[j - 1];
    }
    for (int t : others) {
      rowLink[t] = new int[leading.length];
      Arrays.setAll(
          rowLink[t],
          i ->
              Arrays.binarySearch(
                  places, linkStart[leading[i]], linkStart[leading[i] + 1], place[effectOf(t, i)]));
    }
    return Arrays.copyOf(places, count);
  }
}
