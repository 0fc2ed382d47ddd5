package gkwjava;

import static gkwjava.Arguments.notNull;

import gkwjava.regression.mixed.Grouping;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.rows.Rows.Column;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An immutable block of rows for a {@link GkwModel}: responses, weights, each part's design and
 * offset, and any random terms. A part with no design has an intercept alone. Every array is
 * copied.
 *
 * <p>Values are checked when a model uses them, and an error names the first bad row by its index,
 * from 0. A row of weight 0 is left out of a fit, whatever it holds.
 */
public final class GkwRows implements Serializable {
  private static final long serialVersionUID = 1;
  private static final double[] NONE = {};

  /** The number of rows. */
  private final int count;

  /** The lower limit of each response, or none at all. */
  private double[] lower = NONE;

  /** The upper limit of each response, or none at all. */
  private double[] upper = NONE;

  /** The weight of each row, or none at all. */
  private double[] weights = NONE;

  /** The columns of each part that has a design. */
  private final HashMap<String, double[][]> designs = new HashMap<>();

  /** The offset of each part that has one. */
  private final HashMap<String, double[]> offsets = new HashMap<>();

  /** Each row's group, in each grouping. */
  private final HashMap<String, String[]> labels = new HashMap<>();

  /** The columns of each grouping's random terms. A plain intercept has none. */
  private final HashMap<String, double[][][]> terms = new HashMap<>();

  /** What need not be done again at each pass of a fit. */
  private transient volatile boolean covariatesChecked;

  private transient volatile Long fingerprint;

  private GkwRows(int count) {
    if (count < 0) {
      throw new IllegalArgumentException("the count must not be negative, but is " + count);
    }
    this.count = count;
  }

  /**
   * Returns rows with exact responses.
   *
   * @param y the responses, in [0, 1]. An exact 0 or 1 needs a model with a mass or rounding.
   * @return a row for each response
   * @throws IllegalArgumentException if {@code y} is null
   */
  public static GkwRows of(double[] y) {
    GkwRows rows = new GkwRows(notNull(y, "y").length);
    rows.lower = y.clone();
    rows.upper = rows.lower;
    return rows;
  }

  /**
   * Returns rows whose responses lie between limits in [0, 1]. Equal limits are an exact value.
   *
   * @param lower the lower limits, of which 0 is left censoring
   * @param upper the upper limits, of which 1 is right censoring
   * @return a row for each pair of limits
   * @throws IllegalArgumentException if an array is null, or their lengths differ
   */
  public static GkwRows ofIntervals(double[] lower, double[] upper) {
    GkwRows rows = of(notNull(lower, "lower"));
    rows.upper = rows.checked(notNull(upper, "upper"), "upper limits");
    return rows;
  }

  /**
   * Returns rows with no response, to predict for.
   *
   * @param count the number of rows, which may be 0
   * @return so many rows
   * @throws IllegalArgumentException if the count is negative
   */
  public static GkwRows ofCount(int count) {
    return new GkwRows(count);
  }

  /**
   * Gives the rows weights, which are counts: a weight of 2 is two rows.
   *
   * @param values a finite, non-negative weight for each row
   * @return rows like these, with those weights
   * @throws IllegalArgumentException if {@code values} is null, or has not one for each row
   */
  public GkwRows withWeights(double[] values) {
    GkwRows rows = copy();
    rows.weights = checked(notNull(values, "values"), "weights");
    return rows;
  }

  /**
   * Gives a part its covariates.
   *
   * @param part one of the {@link GkwModel#parts}
   * @param x an array for each row, with a 1 for any intercept
   * @return rows like these, with that design
   * @throws IllegalArgumentException if an argument or a row is null, the rows differ in length, or
   *     there is not one for each of these rows
   */
  public GkwRows withDesign(String part, double[][] x) {
    notNull(part, "part");
    GkwRows rows = copy();
    rows.designs.put(part, transposed(x, part));
    return rows;
  }

  private double[][] transposed(double[][] x, String what) {
    requireCount(notNull(x, "x").length, "rows of " + what);
    for (int i = 0; i < count; i++) {
      if (x[i] == null) {
        throw new IllegalArgumentException(
            "row " + i + " of " + what + ", x[" + i + "], must not be null");
      }
    }
    double[][] columns = new double[count == 0 ? 0 : x[0].length][count];
    for (int i = 0; i < count; i++) {
      if (x[i].length != columns.length) {
        throw new IllegalArgumentException(
            "row " + i + " of " + what + " has " + x[i].length + " columns, not " + columns.length);
      }
      for (int j = 0; j < columns.length; j++) {
        columns[j][i] = x[i][j];
      }
    }
    return columns;
  }

  /**
   * Adds a known term to a part's linear predictor.
   *
   * @param part one of the {@link GkwModel#parts}
   * @param offset the term at each row
   * @return rows like these, with that offset
   * @throws IllegalArgumentException if an argument is null, or there is not one offset for each
   *     row
   */
  public GkwRows withOffset(String part, double[] offset) {
    GkwRows rows = copy();
    rows.offsets.put(
        notNull(part, "part"), checked(notNull(offset, "offset"), "offsets of " + part));
    return rows;
  }

  /**
   * Adds a random intercept for each group, which is {@code (1 | g)} in R. See {@link
   * #withRandomTerm}.
   *
   * @param grouping a name for the factor, such as "school"
   * @param groups the label of each row's group
   * @return rows like these, with one more random term
   * @throws IllegalArgumentException if an argument is null, there is not one label for each row,
   *     or the grouping already has other labels, a random intercept or 20 effects
   */
  public GkwRows withRandomIntercept(String grouping, String[] groups) {
    double[][][] earlier = earlierTerms(grouping, groups);
    if (Arrays.stream(earlier).anyMatch(term -> term.length == 0) && count > 0) {
      throw new IllegalArgumentException(grouping + " already has a random intercept");
    }
    return withTerm(grouping, groups, earlier, new double[0][]);
  }

  /**
   * Adds a random term to the first part's linear predictor. Each group has a normal effect for
   * each column. The effects of one term are correlated, and those of different terms independent,
   * even on the same grouping.
   *
   * <p>Groupings may be crossed or nested. Equal labels are one group, so a class that is nested in
   * a school needs a label that names its school too. A null label is a missing group, which a fit
   * refuses.
   *
   * @param grouping a name for the factor, such as "school"
   * @param groups the label of each row's group
   * @param x an array for each row, with a 1 for any intercept
   * @return rows like these, with one more random term
   * @throws IllegalArgumentException if an argument or a row of x is null, there is not one label
   *     and one such row for each row, those rows are empty or differ in length, the grouping
   *     already has other labels, or a group would have over 20 effects
   */
  public GkwRows withRandomTerm(String grouping, String[] groups, double[][] x) {
    double[][][] earlier = earlierTerms(grouping, groups);
    double[][] columns = transposed(x, "a random term of " + grouping);
    if (columns.length == 0 && count > 0) {
      throw new IllegalArgumentException("a random term of " + grouping + " has no columns");
    }
    return withTerm(grouping, groups, earlier, columns);
  }

  /** Returns a grouping's terms so far, after checking that a further one has the same groups. */
  private double[][][] earlierTerms(String grouping, String[] groups) {
    notNull(grouping, "grouping");
    requireCount(notNull(groups, "groups").length, "labels of " + grouping);
    if (!Arrays.equals(groups, labels.getOrDefault(grouping, groups))) {
      throw new IllegalArgumentException(
          "an earlier term of " + grouping + " has other labels: give this grouping another name");
    }
    return terms.getOrDefault(grouping, new double[0][][]);
  }

  private GkwRows withTerm(
      String grouping, String[] groups, double[][][] earlier, double[][] columns) {
    double[][][] all = Arrays.copyOf(earlier, earlier.length + 1);
    all[earlier.length] = columns;
    int width = new RandomTerms(grouping, groups, all).width();
    if (width > Grouping.MOST_EFFECTS) {
      throw new IllegalArgumentException(
          "each level of "
              + grouping
              + " would have "
              + width
              + " random effects, above the limit of "
              + Grouping.MOST_EFFECTS);
    }
    GkwRows rows = copy();
    rows.labels.put(grouping, groups.clone());
    rows.terms.put(grouping, all);
    return rows;
  }

  /** Returns the terms of each grouping, in the order of their names. */
  List<RandomTerms> randomTerms() {
    return terms.keySet().stream()
        .sorted()
        .map(name -> new RandomTerms(name, labels.get(name), terms.get(name)))
        .toList();
  }

  /** Returns these rows, unless they have random terms, which the named use cannot take. */
  GkwRows independent(String use) {
    if (!terms.isEmpty()) {
      throw new IllegalArgumentException(
          use + " takes rows to be independent: random terms need GkwModel.fit(GkwRows)");
    }
    return this;
  }

  RowChecks checks() {
    return new RowChecks(count, weights);
  }

  /** Returns the columns for a likelihood, or names the first row that it cannot have. */
  Rows withResponse(Model model) {
    if (lower.length != count) {
      throw new IllegalArgumentException("the rows have no response");
    }
    Rows columns = columns(model);
    RowChecks checks = checks();
    if (!covariatesChecked) {
      checks.weights();
      designs.forEach(
          (part, design) -> {
            for (int j = 0; j < design.length; j++) {
              checks.finite(design[j], "column " + j + " of " + part);
            }
          });
      offsets.forEach((part, offset) -> checks.finite(offset, "the offset of " + part));
      covariatesChecked = true;
    }
    checks.responses(model, lower, upper);
    return columns;
  }

  /** Returns what tells these {@link #independent} rows, which have responses, from any others. */
  RowCensus census(Model model) {
    if (fingerprint == null) {
      List<double[]> given = new ArrayList<>(List.of(lower, upper));
      if (weights.length > 0) {
        given.add(weights);
      }
      new TreeMap<>(designs).values().forEach(design -> given.addAll(Arrays.asList(design)));
      given.addAll(new TreeMap<>(offsets).values());
      fingerprint = RowCensus.fingerprint(count, given);
    }
    String columns =
        model.parts().stream()
            .map(name -> name + " " + part(name).design().size())
            .collect(Collectors.joining(", ", "[", "]"));
    return new RowCensus(
        count,
        fingerprint,
        columns,
        model.parts().stream().filter(name -> !designs.containsKey(name)).toList(),
        designs.keySet().stream().filter(this::isOneCovariate).toList());
  }

  private boolean isOneCovariate(String part) {
    double[][] design = designs.get(part);
    return design.length == 1 && Arrays.stream(design[0]).anyMatch(value -> value != 1);
  }

  Rows columns(Model model) {
    List<String> names = model.parts();
    Stream.concat(designs.keySet().stream(), offsets.keySet().stream())
        .filter(name -> !names.contains(name))
        .findAny()
        .ifPresent(
            name -> {
              throw new IllegalArgumentException(
                  "the model has no part " + name + ": it has " + names);
            });
    if (model.ordered() && (has("zero") || has("one"))) {
      throw new IllegalArgumentException(
          "the cutpoint of an ordered end takes no design or offset: for those, use withMasses");
    }
    List<Rows.Part> parts = names.stream().map(this::part).toList();
    return new Rows(
        count,
        column(lower, Column.ZEROS),
        column(upper, Column.ZEROS),
        column(weights, Column.ONES),
        parts);
  }

  private Rows.Part part(String name) {
    List<Column> design =
        designs.containsKey(name)
            ? Arrays.stream(designs.get(name)).map(values -> Column.of(values, 0)).toList()
            : Rows.Part.CONSTANT.design();
    return new Rows.Part(design, column(offsets.getOrDefault(name, NONE), Column.ZEROS));
  }

  private static Column column(double[] values, Column otherwise) {
    return values.length == 0 ? otherwise : Column.of(values, 0);
  }

  /** Returns whether a part has been given a design or an offset. */
  boolean has(String part) {
    return designs.containsKey(part) || offsets.containsKey(part);
  }

  /** Returns rows with no response, whose designs and offsets are those that each map names. */
  GkwRows renamed(Map<String, String> designSources, Map<String, String> offsetSources) {
    GkwRows rows = new GkwRows(count);
    designSources.forEach(
        (part, source) -> rows.designs.compute(part, (k, v) -> designs.get(source)));
    offsetSources.forEach(
        (part, source) -> rows.offsets.compute(part, (k, v) -> offsets.get(source)));
    return rows;
  }

  /** Returns these rows with more columns in a part's design, made from one that it has. */
  GkwRows extended(String part, int source, Function<double[], double[][]> columns) {
    GkwRows rows = copy();
    double[][] old = designs.get(part);
    if (count > 0) {
      Stream<double[]> all = Stream.concat(Stream.of(old), Stream.of(columns.apply(old[source])));
      rows.designs.put(part, all.toArray(double[][]::new));
    }
    return rows;
  }

  private GkwRows copy() {
    GkwRows rows = new GkwRows(count);
    rows.lower = lower;
    rows.upper = upper;
    rows.weights = weights;
    rows.designs.putAll(designs);
    rows.offsets.putAll(offsets);
    rows.labels.putAll(labels);
    rows.terms.putAll(terms);
    return rows;
  }

  private double[] checked(double[] values, String what) {
    requireCount(values.length, what);
    return values.clone();
  }

  private void requireCount(int length, String what) {
    if (length != count) {
      throw new IllegalArgumentException(
          "there are " + length + " " + what + " for " + count + " rows");
    }
  }
}
