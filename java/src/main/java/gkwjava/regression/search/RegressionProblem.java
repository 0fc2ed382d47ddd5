package gkwjava.regression.search;

import gkwjava.model.InvalidDataException;
import gkwjava.regression.design.Basis;
import gkwjava.regression.design.Design;
import gkwjava.regression.design.DesignScan;
import gkwjava.regression.design.FarRows;
import gkwjava.regression.design.LinearPredictors;
import gkwjava.regression.design.StreamingQr;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Pass;
import gkwjava.regression.smooth.Roughness;
import gkwjava.regression.smooth.Smooth;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A model with its rows, surveyed: the coordinates of every part, and the penalty's strength. */
final class RegressionProblem {
  /**
   * Each slope lets one more row sit on a cut-off, so the penalty grows by this over n for each.
   */
  private static final double PER_SLOPE = 200;

  final Model model;
  final Pass.Source source;
  final DesignScan scan;
  final Design[] designs;

  /** Where each part's coordinates begin, then their number. */
  final int[] first;

  /** Where each part's coefficients begin, then their number. */
  final int[] firstColumn;

  final int dimension;

  /** The estimable coefficients of the inside, beyond one for each part. */
  final int slopes;

  /** How many times stronger the penalty is than usual. */
  final double strength;

  /** The penalty's multiplier for each unit of weight, or 0 if no shape takes one. */
  final double penalty;

  /** The penalties of any smooths. */
  final Roughness roughness;

  /** The inverse of the mean weight. */
  final double scale;

  /** Each coefficient's fixed value, which is NaN for a free one; or none at all. */
  private final double[] fixed;

  /** Takes the scan of the rows, and fixes no coefficient. */
  RegressionProblem(Specification wanted, Pass.Source source, DesignScan scan) {
    this(wanted.model(), wanted.smooths(), source, scan, new double[0]);
  }

  private RegressionProblem(
      Model model, List<Smooth> smooths, Pass.Source source, DesignScan scan, double[] fixed) {
    this.model = model;
    this.source = source;
    this.scan = scan;
    this.fixed = fixed;
    strength = 1;
    checkResponse();
    designs = new Design[scan.factors.length];
    first = new int[designs.length + 1];
    firstColumn = new int[designs.length + 1];
    for (int k = 0; k < designs.length; k++) {
      firstColumn[k + 1] = firstColumn[k] + scan.factors[k].columns.length - DesignScan.EXTRA;
    }
    int estimable = 0;
    int beyondOne = 0;
    for (int k = 0; k < designs.length; k++) {
      boolean inside = k < model.interiorParts();
      designs[k] = design(smooths, k, scan.factors[k], scan.weightOf(k));
      first[k + 1] = first[k] + designs[k].basis.free.length;
      estimable += inside ? designs[k].rank() : 0;
      beyondOne += inside ? Math.max(0, designs[k].rank() - 1) : 0;
    }
    roughness = Roughness.of(smooths, designs, scan.weight);
    estimable -= (int) roughness.shrunk(model.interiorParts());
    if (Math.max((double) scan.insideCount, scan.insideWeight) < estimable) {
      throw new InvalidDataException(
          "there are fewer rows inside (0, 1), "
              + scan.insideCount
              + ", than the "
              + estimable
              + " coefficients to fit: drop some terms, or choose a smaller family");
    }
    dimension = first[designs.length];
    slopes = beyondOne;
    penalty = shapePenalty();
    scale = scan.count / scan.weight;
  }

  /** Copies a problem's coordinates. */
  private RegressionProblem(
      RegressionProblem other, Pass.Source source, double strength, Roughness roughness) {
    model = other.model;
    scan = other.scan;
    fixed = other.fixed;
    designs = other.designs;
    first = other.first;
    firstColumn = other.firstColumn;
    dimension = other.dimension;
    slopes = other.slopes;
    scale = other.scale;
    this.source = source;
    this.strength = strength;
    this.roughness = roughness;
    penalty = shapePenalty();
  }

  private Design design(List<Smooth> smooths, int part, StreamingQr factor, double weight) {
    double[] values = ofPart(fixed, part);
    return new Design(
        Roughness.regularised(smooths, part, factor, values.length, weight), weight, values);
  }

  /** A smooth counts among the slopes by its effective degrees of freedom. */
  private double shapePenalty() {
    double n = scan.insideWeight;
    double effective = Math.max(0, slopes - roughness.shrunk(model.interiorParts()));
    return model.target().penalised(slopes).length == 0
        ? 0
        : strength * (1 + PER_SLOPE * effective / n) / n;
  }

  /** Returns this problem with its penalty so many times stronger than usual. */
  RegressionProblem withStrength(double times) {
    return new RegressionProblem(this, source, times, roughness);
  }

  /** Returns this problem with other lambdas. */
  RegressionProblem with(Roughness other) {
    return new RegressionProblem(this, source, strength, other);
  }

  /** Returns this problem in the same coordinates, on rows with other offsets or on a subsample. */
  RegressionProblem reading(Pass.Source shifted) {
    return new RegressionProblem(this, shifted, strength, roughness);
  }

  /** Returns this model's problem on other rows, or nothing if those cannot be fitted. */
  Optional<RegressionProblem> onOtherRows(Pass.Source others) {
    DesignScan theirs = others.sum(model.scan());
    try {
      return Optional.of(surveying(others, theirs, fixed));
    } catch (InvalidDataException tooFewOrConstant) {
      return Optional.empty();
    }
  }

  /** Returns this problem with other coefficients fixed: those that are not NaN here. */
  RegressionProblem fixing(double[] values) {
    return surveying(source, scan, values);
  }

  /** Returns a problem with the same penalties, in coordinates of its own. */
  private RegressionProblem surveying(Pass.Source rows, DesignScan theirs, double[] values) {
    RegressionProblem other = new RegressionProblem(model, roughness.smooths, rows, theirs, values);
    return new RegressionProblem(other, rows, strength, roughness.in(other.designs, theirs.weight));
  }

  private void checkResponse() {
    if (Double.isInfinite(scan.weight)) {
      throw new InvalidDataException("the sum of the weights overflows: rescale them");
    }
    if (scan.insideCount == 0) {
      throw new InvalidDataException("no row of positive weight is inside (0, 1)");
    }
    if (scan.highest <= scan.lowest && !(scan.highest == scan.lowest && model.step() > 0)) {
      throw new InvalidDataException(
          "the response is constant inside (0, 1), or all its intervals share a point: with no "
              + "spread, the likelihood has no maximum");
    }
  }

  /** Returns one part's share of a value for every coefficient; NaN throughout if there is none. */
  double[] ofPart(double[] values, int part) {
    int all = firstColumn[designs.length];
    if (values.length != 0 && values.length != all) {
      throw new IllegalArgumentException(
          "there are " + values.length + " values for " + all + " coefficients");
    }
    double[] share = new double[firstColumn[part + 1] - firstColumn[part]];
    Arrays.setAll(share, j -> values.length == 0 ? Double.NaN : values[firstColumn[part] + j]);
    return share;
  }

  /**
   * Returns the coordinates that the penalty is on; none if some penalised shape is no coordinate.
   */
  int[] penalisedCoordinates() {
    int[] penalised = model.target().penalised(slopes);
    int[] found =
        IntStream.range(0, model.interiorParts())
            .filter(k -> Arrays.stream(penalised).anyMatch(u -> u == model.target().units()[k]))
            .filter(k -> designs[k].isConstant())
            .map(k -> first[k])
            .toArray();
    return found.length == penalised.length ? found : new int[0];
  }

  /** Returns how many coordinates the penalty can shrink. A shape that is no part counts as one. */
  int shrinkable() {
    int[] units = model.target().units();
    return Arrays.stream(model.target().penalised(slopes))
        .map(
            unit ->
                IntStream.range(0, units.length)
                    .filter(k -> units[k] == unit)
                    .map(k -> first[k + 1] - first[k])
                    .findAny()
                    .orElse(1))
        .sum();
  }

  /** Returns the first part's design on the rows inside, which have a working response. */
  Design firstInside() {
    return model.ordered()
        ? design(roughness.smooths, 0, scan.firstInside, scan.insideWeight)
        : designs[0];
  }

  /**
   * Looks for rows far from the rest, which make least squares a bad start. A smooth's columns are
   * left out: each is large in a few rows by design, and can bend to them.
   */
  Optional<FarRows> farRows() {
    double[] values = byPart(part -> ofPart(fixed, part));
    for (Smooth smooth : roughness.smooths) {
      int from = firstColumn[smooth.part] + smooth.first;
      Arrays.fill(values, from, from + smooth.width, 0);
    }
    Design[] linear = designs.clone();
    for (Smooth smooth : roughness.smooths) {
      int k = smooth.part;
      linear[k] = new Design(scan.factors[k], scan.weightOf(k), ofPart(values, k));
    }
    return FarRows.find(source, scan, linear, model.interiorParts());
  }

  int partOf(int coordinate) {
    int part = 0;
    while (coordinate >= first[part + 1]) {
      part++;
    }
    return part;
  }

  LinearPredictors predictors(double[] coordinates) {
    return new LinearPredictors(
        Arrays.stream(designs).map(design -> design.basis).toArray(Basis[]::new), coordinates);
  }

  /** Returns the coefficients at some coordinates: fixed ones too, and NaN for aliased ones. */
  double[] coefficients(double[] coordinates) {
    return byPart(
        part -> {
          Design design = designs[part];
          double[] free = design.basis.toCoefficients(coordinates, first[part]);
          Arrays.setAll(
              free, j -> design.aliased[j] ? Double.NaN : free[j] + design.basis.fixed[j]);
          return free;
        });
  }

  /** Returns the change in every coefficient that a change in the coordinates makes. */
  double[] toCoefficients(double[] coordinates) {
    return byPart(k -> designs[k].basis.toCoefficients(coordinates, first[k]));
  }

  /** Returns the weight of each coordinate in a coefficient: all 0 if it is aliased or fixed. */
  double[] weightsOf(int column) {
    return byPart(k -> designs[k].basis.weightsOf(column - firstColumn[k]));
  }

  /** Joins an array from each part. */
  double[] byPart(IntFunction<double[]> ofPart) {
    return IntStream.range(0, designs.length)
        .mapToObj(ofPart)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }
}
