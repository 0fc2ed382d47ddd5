package gkwjava;

import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.rows.Rows.Column;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.stream.Stream;

/**
 * An immutable block of rows for a {@link GkwModel}: responses, weights, and each part's design and
 * offset. A part with no design has an intercept alone. Every array is copied.
 */
public final class GkwRows implements Serializable {
  private static final long serialVersionUID = 1;
  private static final double[] NONE = {};

  private final int count;
  private double[] lower = NONE;
  private double[] upper = NONE;
  private double[] weights = NONE;
  private final HashMap<String, double[][]> designs = new HashMap<>();
  private final HashMap<String, double[]> offsets = new HashMap<>();

  private GkwRows(int count) {
    if (count < 0) {
      throw new IllegalArgumentException("the count must not be negative, but is " + count);
    }
    this.count = count;
  }

  /** Returns rows with these responses. An exact 0 or 1 needs a model with a mass or rounding. */
  public static GkwRows of(double[] y) {
    GkwRows rows = new GkwRows(y.length);
    rows.lower = y.clone();
    rows.upper = rows.lower;
    return rows;
  }

  /**
   * Returns rows whose responses lie between limits in [0, 1]. Equal limits are an exact value, a
   * lower limit of 0 is left censoring, and an upper limit of 1 right censoring.
   */
  public static GkwRows ofIntervals(double[] lower, double[] upper) {
    GkwRows rows = of(lower);
    rows.upper = rows.checked(upper, "upper limits");
    return rows;
  }

  /** Returns so many rows with no response, to predict for. */
  public static GkwRows ofCount(int count) {
    return new GkwRows(count);
  }

  /** Returns these rows with finite, non-negative weights, which are counts. */
  public GkwRows withWeights(double[] values) {
    GkwRows rows = copy();
    rows.weights = checked(values, "weights");
    return rows;
  }

  /** Returns these rows with a part's design: an array for each row, with a 1 for any intercept. */
  public GkwRows withDesign(String part, double[][] x) {
    requireCount(x.length, "rows of " + part);
    double[][] columns = new double[count == 0 ? 0 : x[0].length][count];
    for (int i = 0; i < count; i++) {
      if (x[i].length != columns.length) {
        throw new IllegalArgumentException(
            "row " + i + " of " + part + " has " + x[i].length + " columns, not " + columns.length);
      }
      for (int j = 0; j < columns.length; j++) {
        columns[j][i] = x[i][j];
      }
    }
    GkwRows rows = copy();
    rows.designs.put(part, columns);
    return rows;
  }

  /** Returns these rows with a known term in a part's linear predictor. */
  public GkwRows withOffset(String part, double[] offset) {
    GkwRows rows = copy();
    rows.offsets.put(part, checked(offset, "offsets of " + part));
    return rows;
  }

  Rows withResponse(Model model) {
    if (lower.length != count) {
      throw new IllegalArgumentException("the rows have no response");
    }
    return columns(model);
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

  private GkwRows copy() {
    GkwRows rows = new GkwRows(count);
    rows.lower = lower;
    rows.upper = upper;
    rows.weights = weights;
    rows.designs.putAll(designs);
    rows.offsets.putAll(offsets);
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
