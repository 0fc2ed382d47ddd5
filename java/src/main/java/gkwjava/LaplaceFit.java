package gkwjava;

import gkwjava.math.Workers;
import gkwjava.regression.mixed.GroupedRows;
import gkwjava.regression.mixed.Grouping;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.search.LaplaceEstimate;
import gkwjava.regression.search.LaplaceSearch;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Fits a {@link GkwModel} that integrates something out: random effects, or under REML. */
final class LaplaceFit {
  private LaplaceFit() {}

  /** Takes some rows, and the columns that {@link GkwRows#withResponse} gave of them. */
  static GkwRegression of(Model model, boolean reml, GkwRows rows, Rows columns) {
    try {
      return new GkwRegression(search(model, reml, rows, columns));
    } catch (OutOfMemoryError e) {
      throw new IllegalStateException(
          "a fit with random effects or REML holds its rows in memory, and a heap of "
              + Math.round(Runtime.getRuntime().maxMemory() / 0x1p20)
              + " MB has no room for these "
              + columns.count()
              + ": start Java with a larger -Xmx",
          e);
    }
  }

  private static byte[] search(Model model, boolean reml, GkwRows rows, Rows columns) {
    RowChecks checks = rows.checks();
    List<RandomTerms> terms = rows.randomTerms();
    terms.forEach(grouping -> grouping.check(checks));
    List<List<String>> levels = terms.stream().map(grouping -> grouping.levels(checks)).toList();
    List<Grouping> groupings =
        IntStream.range(0, terms.size())
            .mapToObj(t -> terms.get(t).grouping(RandomTerms.positions(levels.get(t))))
            .toList();
    GroupedRows data =
        new GroupedRows(columns, groupings, Workers.defaultThreads(), Workers::checkCancelled);
    LaplaceEstimate found = new LaplaceSearch(model, data, reml).fit(new double[0]);
    List<byte[]> effects =
        IntStream.range(0, terms.size())
            .mapToObj(
                t ->
                    StoredEffects.write(
                        found.effects.get(t), levels.get(t), terms.get(t).layouts(checks)))
            .toList();
    double ofTests = terms.isEmpty() ? residualWeight(found, checks) : Double.POSITIVE_INFINITY;
    return StoredRegression.write(model, reml, found.fixed, ofTests, effects);
  }

  /** Returns the total weight less the number of estimable coefficients in the first part. */
  private static double residualWeight(LaplaceEstimate found, RowChecks checks) {
    long estimable =
        Arrays.stream(found.fixed.coefficients, 0, found.fixed.layouts.get(0).columns())
            .filter(coefficient -> !Double.isNaN(coefficient))
            .count();
    double weight = checks.totalWeight();
    if (weight <= estimable) {
      throw new IllegalArgumentException(
          "REML needs more rows than the first part's "
              + estimable
              + " coefficients, but the weights, which are counts, sum to "
              + weight);
    }
    return weight - estimable;
  }
}
