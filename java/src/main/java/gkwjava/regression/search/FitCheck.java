package gkwjava.regression.search;

import gkwjava.math.BlockJet;
import gkwjava.math.Blocks;
import gkwjava.regression.design.Design;
import gkwjava.regression.design.DesignScan;
import gkwjava.regression.response.Model;
import gkwjava.regression.response.ShareResiduals;
import gkwjava.regression.rows.Pass;
import gkwjava.regression.rows.RowCursor;
import gkwjava.regression.rows.Rows;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/**
 * Checks that a fit puts the right share of rows below its quantile, or at an end, everywhere.
 *
 * <p>One pass regresses the {@link ShareResiduals} r on some columns X, which gives each row's miss
 * m. If those are large, a second pass finds T = (m'r)^2 / var(m'r). For a quantile and unit
 * weights, that is at most r'X(X'X)^-1 X'r / (tau (1 - tau)). Under the model it is conservative
 * against chi-squared on the rank of X, since the estimates have absorbed part of r.
 */
final class FitCheck implements Serializable {
  private static final long serialVersionUID = 1;

  /** A fit has up to three checks, which together should fail under 0.5% of right models. */
  private static final double LEVEL = 0.001;

  /**
   * Large samples find misses that matter to nobody. One that does is at least this many standard
   * deviations of r, in root mean square: 5 points in the share below a median, 3 below a decile.
   */
  private static final double LEAST_SIZE = 0.1;

  /** The rows that are reported are those whose miss is over this share of the typical one. */
  private static final double REPORTED = 0.5;

  /** A response that makes a scan take every row. */
  private static final Rows.Column INSIDE = (from, n, out) -> Arrays.fill(out, 0, n, 0.5);

  // Places in the sums of the two passes. A side has its rows' weight, and then the observed and
  // the expected weight of the event.
  private static final int VARIANCE = 0;
  private static final int NOT_COUNTS = 1;
  private static final int SQUARES = 1;
  private static final int TOO_MANY = 2;
  private static final int TOO_FEW = 5;

  private final Model model;

  /** The first part, for the check of its quantile, or the part of an end. */
  private final int part;

  private final double[] coefficients;

  /** What to add to each row's first linear predictor, or nothing. */
  private final double[] draws;

  private FitCheck(Model model, int part, double[] coefficients, double[] draws) {
    this.model = model;
    this.part = part;
    this.coefficients = coefficients;
    this.draws = draws;
  }

  /**
   * Returns the checks that some coefficients fail.
   *
   * @param problem the rows, with the modes of any random effects as an offset
   * @param variances the variance of each row's random effects given the data, or none
   */
  static List<Misfit> of(RegressionProblem problem, double[] coefficients, double[] variances) {
    Model model = problem.model;
    Pass.Source source = problem.source;
    // Modes fit their own rows too well, while effects drawn given the data do not. The seed is
    // fixed, so that a fit always gives the same result.
    Random random = new Random(1);
    double[] draws = new double[variances.length];
    Arrays.setAll(draws, i -> Math.sqrt(Math.max(0, variances[i])) * random.nextGaussian());
    List<Misfit> found = new ArrayList<>();
    if (model.target().tau().isPresent()) {
      new FitCheck(model, 0, coefficients, draws)
          .run(source, problem.firstInside(), problem.scan.insideWeight)
          .ifPresent(found::add);
    }
    if (model.zero() || model.one()) {
      Design design = designOfEnds(model, source);
      for (int end = model.interiorParts(); end < model.parts().size(); end++) {
        new FitCheck(model, end, coefficients, draws)
            .run(source, design, problem.scan.weight)
            .ifPresent(found::add);
      }
    }
    return List.copyOf(found);
  }

  /** The masses are checked along the covariates of every part of the inside, on all rows. */
  private static Design designOfEnds(Model model, Pass.Source source) {
    Pass<DesignScan> scan = model.scan();
    DesignScan joint =
        source.sum(
            (rows, from, to) -> {
              Rows.Part all = new Rows.Part(columnsOfEnds(model, rows), Rows.Column.ZEROS);
              Rows one = new Rows(rows.count(), INSIDE, INSIDE, rows.weights(), List.of(all));
              return scan.over(one, from, to);
            });
    double[] free = new double[joint.factors[0].columns.length - DesignScan.EXTRA];
    Arrays.fill(free, Double.NaN);
    return new Design(joint.factors[0], joint.weight, free);
  }

  private static List<Rows.Column> columnsOfEnds(Model model, Rows rows) {
    return rows.parts().stream()
        .limit(model.interiorParts())
        .flatMap(own -> own.design().stream())
        .toList();
  }

  private List<Rows.Column> columns(Rows rows) {
    return part == 0 ? rows.parts().get(0).design() : columnsOfEnds(model, rows);
  }

  /** Takes the design of this check's columns, and the weight of the rows that it was made from. */
  private Optional<Misfit> run(Pass.Source source, Design design, double weight) {
    int rank = design.basis.free.length;
    double[] first = source.<Sums>sum(this::products).values;
    double[] products = Arrays.copyOfRange(first, 2, first.length);
    Blocks.scale(1 / weight, products, products, products.length);
    double[] slopes = design.basis.toCoefficients(design.basis.weightsOf(products), 0);
    double meanSquare = Blocks.dot(slopes, products, slopes.length);
    double squaredSize = meanSquare / (first[VARIANCE] / weight);
    if (!(squaredSize > LEAST_SIZE * LEAST_SIZE)) {
      return Optional.empty();
    }
    boolean counts = first[NOT_COUNTS] == 0;
    double far = REPORTED * Math.sqrt(meanSquare);
    double[] sums =
        source.<Sums>sum((rows, from, to) -> along(rows, from, to, slopes, far, counts)).values;
    // A rare event in a row of high leverage would pass for many, but for the observed squares.
    double variance = Math.max(sums[VARIANCE], (sums[VARIANCE] + sums[SQUARES]) / 2);
    double statistic = Math.pow(meanSquare * weight, 2) / variance;
    // Noise alone would give a statistic of about the rank.
    double size = Math.sqrt(squaredSize * (1 - rank / statistic));
    double p = RegularizedGamma.Q.value(rank / 2.0, statistic / 2);
    if (!(p < LEVEL && size > LEAST_SIZE)) {
      return Optional.empty();
    }
    int side = gap(sums, TOO_MANY) > gap(sums, TOO_FEW) ? TOO_MANY : TOO_FEW;
    return Optional.of(
        new Misfit(part, sums[side], sums[side + 1] / sums[side], sums[side + 2] / sums[side], p));
  }

  /** Returns how badly one side's rows miss, as a difference of angles, whose variance is even. */
  private static double gap(double[] sums, int side) {
    double observed = Math.asin(Math.sqrt(sums[side + 1] / sums[side]));
    double expected = Math.asin(Math.sqrt(sums[side + 2] / sums[side]));
    return sums[side] > 0 ? Math.abs(observed - expected) * Math.sqrt(sums[side]) : 0;
  }

  /** Sums the residuals' variances; the rows whose weight is no count; and then X'r. */
  private Sums products(Rows rows, int from, int to) {
    List<Rows.Column> columns = columns(rows);
    double[] sums = new double[2 + columns.size()];
    for (RowCursor block = new RowCursor(model.step(), rows, from, to, false); block.next(); ) {
      ShareResiduals found = residuals(rows, block);
      double[] weighted = block.work.jets.block();
      Blocks.multiply(block.weights, found.residuals, weighted, block.n);
      sums[VARIANCE] += Blocks.dot(block.weights, found.variances, block.n);
      for (int i = 0; i < block.n; i++) {
        if (!isCount(block, i)) {
          sums[NOT_COUNTS]++;
        }
      }
      for (int j = 0; j < columns.size(); j++) {
        sums[2 + j] += Blocks.dot(block.read(columns.get(j)), weighted, block.n);
      }
    }
    return new Sums(sums);
  }

  /**
   * Independent draws can share an end or an interval, but never an exact value inside. Data that
   * weights such a value, or has a fraction for a weight, is taken to have one draw in each row.
   */
  private static boolean isCount(RowCursor block, int i) {
    double weight = block.weights[i];
    boolean recurs = block.width[i] > 0 || block.lower[i] == 0 || block.upper[i] == 1;
    return weight == 1 || (recurs && weight == Math.rint(weight));
  }

  /** Sums the variance and the squares of m'r, and the rows whose miss is far to either side. */
  private Sums along(Rows rows, int from, int to, double[] slopes, double far, boolean counts) {
    double[] sums = new double[TOO_FEW + 3];
    for (RowCursor block = new RowCursor(model.step(), rows, from, to, false); block.next(); ) {
      ShareResiduals found = residuals(rows, block);
      double[] miss = combination(block, Rows.Column.ZEROS, columns(rows), slopes, 0);
      for (int i = 0; i < block.n; i++) {
        double weight = block.weights[i];
        double factor = miss[i] * miss[i] * (counts ? weight : weight * weight);
        sums[VARIANCE] += factor * found.variances[i];
        sums[SQUARES] += factor * found.residuals[i] * found.residuals[i];
        if (Math.abs(miss[i]) > far) {
          int side = miss[i] > 0 ? TOO_MANY : TOO_FEW;
          sums[side] += weight * found.applies[i];
          sums[side + 1] += weight * found.observed[i];
          sums[side + 2] += weight * found.applies[i] * found.expected[i];
        }
      }
    }
    return new Sums(sums);
  }

  private ShareResiduals residuals(Rows rows, RowCursor block) {
    double[][] eta = new double[rows.parts().size()][];
    for (int k = 0, first = 0; k < eta.length; first += rows.parts().get(k++).design().size()) {
      Rows.Part own = rows.parts().get(k);
      eta[k] = combination(block, own.offset(), own.design(), coefficients, first);
    }
    if (draws.length > 0) {
      Blocks.add(eta[0], block.read(Rows.Column.of(draws, 0)), eta[0], block.n);
    }
    BlockJet[] predictors = block.variables(eta);
    return part == 0
        ? ShareResiduals.belowQuantile(model, block, predictors)
        : ShareResiduals.atEnd(model, block, predictors, model.parts().get(part).equals("zero"));
  }

  /** Adds to an offset some columns, times the values from a position on. NaN counts as 0. */
  private static double[] combination(
      RowCursor block, Rows.Column offset, List<Rows.Column> columns, double[] values, int first) {
    double[] sum = block.read(offset);
    for (int j = 0; j < columns.size(); j++) {
      if (!Double.isNaN(values[first + j])) {
        Blocks.addScaled(values[first + j], block.read(columns.get(j)), sum, block.n);
      }
    }
    return sum;
  }

  private static final class Sums implements Pass.Total<Sums> {
    private static final long serialVersionUID = 1;
    final double[] values;

    Sums(double[] values) {
      this.values = values;
    }

    @Override
    public Sums merge(Sums other) {
      double[] both = new double[values.length];
      Blocks.add(values, other.values, both, both.length);
      return new Sums(both);
    }
  }
}
