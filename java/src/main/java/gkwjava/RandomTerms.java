package gkwjava;

import gkwjava.regression.design.Layout;
import gkwjava.regression.mixed.Grouping;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.rows.Rows.Column;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The random terms that some {@link GkwRows} have for one grouping. Arrays are not copied. */
final class RandomTerms {
  final String name;

  /** Each row's group, or null if it has none. */
  final String[] labels;

  /** The columns of each term. A plain intercept has none. */
  private final double[][][] terms;

  RandomTerms(String name, String[] labels, double[][][] terms) {
    this.name = name;
    this.labels = labels;
    this.terms = terms;
  }

  /** Returns the number of effects that one level has. */
  int width() {
    return Arrays.stream(terms).mapToInt(term -> Math.max(1, term.length)).sum();
  }

  /** Refuses a row to fit that has no group, or a covariate that is not finite. */
  void check(RowChecks checks) {
    checks.labels(labels, name);
    for (int t = 0; t < terms.length; t++) {
      for (int j = 0; j < terms[t].length; j++) {
        checks.finite(terms[t][j], "column " + j + " of " + termName(t));
      }
    }
  }

  /** Returns the distinct labels of the rows that a fit uses, in order. */
  List<String> levels(RowChecks checks) {
    return checks.used().mapToObj(i -> labels[i]).distinct().sorted().toList();
  }

  /** Returns what each term of a fit to these rows needs from new ones. */
  List<Layout> layouts(RowChecks checks) {
    return Arrays.stream(terms)
        .map(
            term ->
                new Layout(
                    Math.max(1, term.length),
                    term.length == 0
                        || (term.length == 1 && checks.used().allMatch(i -> term[0][i] == 1)),
                    false))
        .toList();
  }

  /** Refuses new rows whose terms are not those of a fit. */
  void require(List<Layout> layouts) {
    if (terms.length != layouts.size()) {
      throw new IllegalArgumentException(
          name + " has " + terms.length + " random terms, but was fitted with " + layouts.size());
    }
    for (int t = 0; t < terms.length; t++) {
      List<Column> design = Arrays.stream(terms[t]).map(z -> Column.of(z, 0)).toList();
      Rows.Part part = design.isEmpty() ? Rows.Part.CONSTANT : new Rows.Part(design, Column.ZEROS);
      layouts.get(t).check(termName(t), part, labels.length);
    }
  }

  private String termName(int term) {
    return "random term " + term + " of " + name;
  }

  /** Returns the position of each of some levels. */
  static Map<String, Integer> positions(List<String> levels) {
    Map<String, Integer> positions = new HashMap<>();
    for (int j = 0; j < levels.size(); j++) {
      positions.put(levels.get(j), j);
    }
    return positions;
  }

  /** Returns the grouping with the levels at these positions. Any other label is unknown. */
  Grouping grouping(Map<String, Integer> positions) {
    int[] level = new int[labels.length];
    Arrays.setAll(level, i -> positions.getOrDefault(labels[i], Grouping.UNKNOWN));
    double[] ones = new double[labels.length];
    Arrays.fill(ones, 1);
    double[][][] designs = new double[terms.length][][];
    Arrays.setAll(designs, t -> terms[t].length == 0 ? new double[][] {ones} : terms[t]);
    return new Grouping(
        name,
        positions.size(),
        level,
        Arrays.stream(designs).flatMap(Arrays::stream).toArray(double[][]::new),
        IntStream.range(0, designs.length)
            .flatMap(t -> Arrays.stream(designs[t]).mapToInt(column -> t))
            .toArray());
  }
}
