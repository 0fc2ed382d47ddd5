package gkwjava.regression.average;

import gkwjava.math.Blocks;
import gkwjava.regression.design.Basis;
import gkwjava.regression.design.Design;
import gkwjava.regression.design.DesignScan;
import gkwjava.regression.design.LinearPredictors;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.RowCursor;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.smooth.Smooth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The rows of an average, as the beta regression with a varying spread takes them, and the one scan
 * of their designs that its members share.
 */
final class SharedRows {
  /** The position of the spread among the parts. */
  static final int SPREAD = 1;

  /** If under five rows support some direction of a design, one has more leverage than this. */
  private static final double MOST_LEVERAGE = 1 / 4.5;

  /** Rounding leaves less than this between a leverage of 1 and its computed value. */
  private static final double ROUNDING = 1e-8;

  final Model beta;
  final Rows rows;
  final List<Smooth> smooths;

  /** The scan of the parts of {@link Candidate#WIDEST}. */
  final DesignScan scan;

  private final int threads;

  SharedRows(Model beta, Rows rows, List<Smooth> smooths, int threads) {
    this.smooths = smooths;
    this.beta = beta;
    this.rows = rows;
    this.threads = threads;
    scan = Candidate.WIDEST.rows(beta, rows).sum(Candidate.WIDEST.model(beta).scan(), threads);
  }

  SharedRows with(Rows others, List<Smooth> theirs) {
    return new SharedRows(beta, others, theirs, threads);
  }

  boolean isInSmooth(int part, int column) {
    return smooths.stream()
        .anyMatch(s -> s.part == part && column >= s.first && column < s.first + s.width);
  }

  /** Returns the design of one part, less its smooths, which their penalties support. */
  Design design(int part) {
    double[] fixed = new double[rows.parts().get(part).design().size()];
    Arrays.setAll(fixed, j -> isInSmooth(part, j) ? 0 : Double.NaN);
    return new Design(scan.factors[scanned(part)], scan.weightOf(scanned(part)), fixed);
  }

  /** Returns which columns of a part are aliased, and in no smooth. */
  boolean[] aliased(int part) {
    boolean[] aliased = design(part).aliased;
    for (int j = 0; j < aliased.length; j++) {
      aliased[j] &= !isInSmooth(part, j);
    }
    return aliased;
  }

  /** Returns the number of a part's coefficients, in which a smooth counts as one. */
  long coefficients(int part) {
    return design(part).basis.free.length + smooths.stream().filter(s -> s.part == part).count();
  }

  private int scanned(int part) {
    return Candidate.VARYING_BETA.parts(beta)[part];
  }

  /** Returns a column's value at every row. */
  double[] values(Rows.Column column) {
    double[] values = new double[rows.count()];
    column.read(0, values.length, values);
    return values;
  }

  /** Returns the position of each row of positive weight. */
  int[] positions() {
    double[] weights = values(rows.weights());
    return IntStream.range(0, weights.length).filter(i -> weights[i] > 0).toArray();
  }

  /** Returns these rows with some columns of the spread set to 0, and so aliased. */
  SharedRows withoutSpreadColumns(IntPredicate leaves) {
    Rows.Part old = rows.parts().get(SPREAD);
    List<Rows.Column> kept =
        IntStream.range(0, old.design().size())
            .mapToObj(j -> leaves.test(j) ? Rows.Column.ZEROS : old.design().get(j))
            .toList();
    return with(withPart(rows, SPREAD, new Rows.Part(kept, old.offset())), smooths);
  }

  static Rows withPart(Rows rows, int position, Rows.Part part) {
    List<Rows.Part> parts = new ArrayList<>(rows.parts());
    parts.set(position, part);
    return new Rows(rows.count(), rows.lower(), rows.upper(), rows.weights(), parts);
  }

  static Rows withWeights(Rows rows, Rows.Column weights) {
    return new Rows(rows.count(), rows.lower(), rows.upper(), weights, rows.parts());
  }

  /**
   * Returns which columns of the spread too few rows support: those that are aliased once the rows
   * of high leverage are gone. That finds a rare level under any contrasts, and in any interaction.
   */
  boolean[] unsupportedInSpread() {
    double[] leverages = leverages(SPREAD);
    int[] high =
        IntStream.range(0, leverages.length).filter(i -> leverages[i] > MOST_LEVERAGE).toArray();
    if (high.length == 0 || high.length == scan.insideCount) {
      return aliased(SPREAD);
    }
    int[] positions = positions();
    double[] weights = values(rows.weights());
    Arrays.stream(high).forEach(i -> weights[positions[i]] = 0);
    Rows rest = withWeights(rows, Rows.Column.of(weights, 0));
    return with(rest, smooths).aliased(SPREAD);
  }

  /** Returns whether the spread's columns can add one constant to every row. */
  boolean spreadHasIntercept() {
    return Design.length(design(SPREAD).unitShift()) > 1 - ROUNDING;
  }

  /**
   * Returns which rows of positive weight alone determine a coefficient of the location or a mass.
   */
  boolean[] alone() {
    boolean[] alone = new boolean[Math.toIntExact(scan.count)];
    for (int part = 0; part < rows.parts().size(); part++) {
      if (part != SPREAD) {
        double[] leverages = leverages(part);
        for (int i = 0; i < alone.length; i++) {
          alone[i] |= leverages[i] > 1 - ROUNDING;
        }
      }
    }
    return alone;
  }

  /** Returns the leverage in one part of each row of positive weight, or of one unit of it. */
  private double[] leverages(int part) {
    double[] leverages = new double[Math.toIntExact(scan.count)];
    Rows own =
        new Rows(
            rows.count(),
            rows.lower(),
            rows.upper(),
            rows.weights(),
            List.of(rows.parts().get(part)));
    LinearPredictors orthonormal =
        new LinearPredictors(new Basis[] {design(part).basis}, new double[0]);
    double weight = scan.weightOf(scanned(part));
    boolean skipsEnds = weight < scan.weight;
    int done = 0;
    for (RowCursor block = new RowCursor(beta.step(), own, 0, own.count(), false);
        block.next();
        done += block.n) {
      double[] squares = new double[block.n];
      for (double[] z : orthonormal.columns(own, block)[0]) {
        Blocks.multiplyAdd(z, z, squares, squares, block.n);
      }
      for (int i = 0; i < block.n; i++) {
        boolean unused = skipsEnds && (block.upper[i] == 0 || block.lower[i] == 1);
        leverages[done + i] = unused ? 0 : Math.min(1, block.weights[i]) * squares[i] / weight;
      }
    }
    return leverages;
  }
}
