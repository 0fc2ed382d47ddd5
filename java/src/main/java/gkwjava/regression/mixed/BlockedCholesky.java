package gkwjava.regression.mixed;

import gkwjava.math.Workers;
import java.util.Arrays;

/**
 * The Hessian H = A'WA + I of the effects, factored a block at a time. The leading grouping's
 * levels are eliminated one by one, which leaves a dense matrix for each cluster of the other
 * effects. See {@link Sparsity} for these terms.
 */
final class BlockedCholesky {
  private final RandomDesign design;
  private final Sparsity pattern;
  private final Grouping leader;

  /** The number of effects of a leading level. */
  private final int width;

  /** The factor of each leading level's block, H11. */
  private final double[] blocks;

  /** For each link, its column of inverse(H11) H12. */
  private final double[] links;

  /** The factor of each cluster's H22 - H21 inverse(H11) H12. */
  private final double[] clusters;

  /** The entries of the inverse of H that stand where those three do. */
  private final double[] inverseBlocks;

  private final double[] inverseLinks;
  private final double[] inverseClusters;

  BlockedCholesky(RandomDesign design) {
    this.design = design;
    pattern = new Sparsity(design);
    leader = design.groupings[pattern.leader];
    width = leader.width();
    blocks = new double[Math.multiplyExact(leader.effects(), width)];
    links = new double[Math.multiplyExact(pattern.linked.length, width)];
    clusters = new double[pattern.matrixStart[pattern.matrixStart.length - 1]];
    inverseBlocks = new double[blocks.length];
    inverseLinks = new double[links.length];
    inverseClusters = new double[clusters.length];
  }

  /** Factors H for a W, and returns log det H. That is not finite unless H is positive definite. */
  double factor(double[] curvature) {
    assemble(curvature);
    double logDeterminant = 0;
    double[] column = new double[width];
    for (int j = 0; j < leader.levels; j++) {
      logDeterminant += PackedCholesky.factor(blocks, j * width * width, width);
      for (int a = pattern.linkStart[j]; a < pattern.linkStart[j + 1]; a++) {
        System.arraycopy(links, a * width, column, 0, width);
        PackedCholesky.solve(blocks, j * width * width, width, links, a * width);
        int row = pattern.entry(pattern.linked[a], 0);
        for (int b = pattern.linkStart[j]; b <= a; b++) {
          clusters[row + pattern.linked[b]] -=
              PackedCholesky.dot(column, 0, links, b * width, width);
        }
      }
    }
    for (int k = 0; k < pattern.clusterStart.length - 1; k++) {
      Workers.checkCancelled();
      logDeterminant += PackedCholesky.factor(clusters, pattern.matrixStart[k], clusterSize(k));
    }
    return logDeterminant;
  }

  private int clusterSize(int k) {
    return pattern.clusterStart[k + 1] - pattern.clusterStart[k];
  }

  private void assemble(double[] w) {
    Arrays.fill(blocks, 0);
    Arrays.fill(links, 0);
    Arrays.fill(clusters, 0);
    for (int effect = 0; effect < leader.effects(); effect++) {
      blocks[effect * width + effect % width] = 1;
    }
    for (int place = 0; place < pattern.clusterOf.length; place++) {
      clusters[pattern.entry(place, place)] = 1;
    }
    double[][] leading = design.loadings[pattern.leader];
    for (int c = 0; c < width; c++) {
      for (int k = 0; k <= c; k++) {
        for (int i = 0; i < w.length; i++) {
          blocks[(leader.level[i] * width + c) * width + k] += w[i] * leading[c][i] * leading[k][i];
        }
      }
    }
    for (int t : pattern.others) {
      for (int c = 0; c < design.loadings[t].length; c++) {
        assembleOther(t, c, w);
      }
    }
  }

  /** Adds the entries of one column of a grouping that does not lead. */
  private void assembleOther(int t, int c, double[] w) {
    double[][] leading = design.loadings[pattern.leader];
    for (int i = 0; i < w.length; i++) {
      double weighted = w[i] * design.loadings[t][c][i];
      int link = pattern.rowLink[t][i] + c;
      for (int k = 0; k < width; k++) {
        links[link * width + k] += weighted * leading[k][i];
      }
      int row = pattern.entry(pattern.linked[link], 0);
      for (int s : pattern.others) {
        int place = pattern.linked[pattern.rowLink[s][i]];
        for (int k = 0; k < design.loadings[s].length; k++) {
          clusters[row + place + k] += weighted * design.loadings[s][k][i];
        }
      }
    }
  }

  /** Overwrites the effects at the front of a vector with their product with the inverse of H. */
  void solve(double[] x) {
    int start = design.first[pattern.leader];
    double[] rest = new double[pattern.clusterOf.length];
    for (int t : pattern.others) {
      for (int effect = design.first[t]; effect < design.first[t + 1]; effect++) {
        rest[pattern.place[effect]] = x[effect];
      }
    }
    for (int j = 0; j < leader.levels; j++) {
      for (int a = pattern.linkStart[j]; a < pattern.linkStart[j + 1]; a++) {
        rest[pattern.linked[a]] -=
            PackedCholesky.dot(links, a * width, x, start + j * width, width);
      }
      PackedCholesky.solve(blocks, j * width * width, width, x, start + j * width);
    }
    for (int k = 0; k < pattern.clusterStart.length - 1; k++) {
      PackedCholesky.solve(
          clusters, pattern.matrixStart[k], clusterSize(k), rest, pattern.clusterStart[k]);
    }
    for (int j = 0; j < leader.levels; j++) {
      for (int a = pattern.linkStart[j]; a < pattern.linkStart[j + 1]; a++) {
        for (int c = 0; c < width; c++) {
          x[start + j * width + c] -= links[a * width + c] * rest[pattern.linked[a]];
        }
      }
    }
    for (int t : pattern.others) {
      for (int effect = design.first[t]; effect < design.first[t + 1]; effect++) {
        x[effect] = rest[pattern.place[effect]];
      }
    }
  }

  /** Computes the entries of the inverse where H has its own. The methods below need them. */
  void invert() {
    for (int k = 0; k < pattern.clusterStart.length - 1; k++) {
      Workers.checkCancelled();
      PackedCholesky.invert(clusters, pattern.matrixStart[k], clusterSize(k), inverseClusters);
    }
    for (int j = 0; j < leader.levels; j++) {
      int block = j * width * width;
      PackedCholesky.invert(blocks, block, width, inverseBlocks);
      for (int a = pattern.linkStart[j]; a < pattern.linkStart[j + 1]; a++) {
        for (int c = 0; c < width; c++) {
          double covariance = acrossBlocks(j, c, pattern.linked[a]);
          inverseLinks[a * width + c] = covariance;
          for (int k = 0; k < width; k++) {
            inverseBlocks[block + c * width + k] -= covariance * links[a * width + k];
          }
        }
      }
    }
  }

  /** Returns the inverse's entry for effect c of leading level j, and any place. */
  private double acrossBlocks(int j, int c, int place) {
    int start = pattern.linkStart[j];
    int end = pattern.linkStart[j + 1];
    if (start == end || pattern.clusterOf[pattern.linked[start]] != pattern.clusterOf[place]) {
      return 0;
    }
    int row = pattern.entry(place, 0);
    double sum = 0;
    for (int b = start; b < end; b++) {
      sum -= links[b * width + c] * inverseClusters[row + pattern.linked[b]];
    }
    return sum;
  }

  /** Returns the inverse's entry for any two effects. Two of the leader must share a level. */
  double inverse(int effect, int other) {
    int place = pattern.place[effect];
    int otherPlace = pattern.place[other];
    int within = effect - design.first[pattern.leader];
    if (place < 0) {
      return otherPlace < 0
          ? inverseBlocks[within * width + (other - design.first[pattern.leader]) % width]
          : acrossBlocks(within / width, within % width, otherPlace);
    }
    if (otherPlace < 0) {
      return inverse(/* effect= */ other, /* other= */ effect);
    }
    return pattern.clusterOf[place] == pattern.clusterOf[otherPlace]
        ? inverseClusters[pattern.entry(place, otherPlace)]
        : 0;
  }

  /**
   * For each row's own row a of A, sets out to the entry of inverse(H) a that belongs to effect c
   * of that row's level in grouping t.
   */
  void solveRows(int t, int c, double[] out) {
    Arrays.fill(out, 0);
    for (int s = 0; s < design.groupings.length; s++) {
      for (int k = 0; k < design.loadings[s].length; k++) {
        double[] loading = design.loadings[s][k];
        for (int i = 0; i < out.length; i++) {
          out[i] += loading[i] * inverseInRow(i, t, c, s, k);
        }
      }
    }
  }

  private double inverseInRow(int i, int t, int c, int s, int k) {
    if (t == pattern.leader) {
      return s == t
          ? inverseBlocks[(leader.level[i] * width + c) * width + k]
          : inverseLinks[(pattern.rowLink[s][i] + k) * width + c];
    }
    int link = pattern.rowLink[t][i] + c;
    return s == pattern.leader
        ? inverseLinks[link * width + k]
        : inverseClusters[
            pattern.entry(pattern.linked[link], pattern.linked[pattern.rowLink[s][i] + k])];
  }
}
