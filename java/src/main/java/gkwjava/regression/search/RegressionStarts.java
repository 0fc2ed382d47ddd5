package gkwjava.regression.search;

import gkwjava.math.Blocks;
import gkwjava.model.Parameters;
import gkwjava.regression.design.Design;
import gkwjava.regression.design.DesignScan;
import gkwjava.regression.target.MomentStart;
import gkwjava.regression.target.Target;
import java.util.Arrays;

/** Where a search begins, in the coordinates of a problem. */
final class RegressionStarts {
  private RegressionStarts() {}

  /**
   * Returns a start from least squares on the link's scale, or else one with no slope. Its extra
   * shapes are as near neutral as their parts allow.
   */
  static double[] guess(RegressionProblem problem, boolean slopes) {
    return guess(problem, slopes, 1);
  }

  /** Returns that start with only a share of the spread that least squares leaves. */
  static double[] guess(RegressionProblem problem, boolean slopes, double share) {
    Target target = problem.model.target();
    Design location = problem.firstInside();
    boolean fitted = slopes && target.hasLocation();
    double centre = location.centre();
    double spread = share * (fitted ? residualSpread(problem) : location.spread());
    double[] constants = target.start(MomentStart.of(target.link(), centre, spread));
    return problem.byPart(
        part -> {
          Design design = problem.designs[part];
          if (part == 0 && fitted) {
            double[] least = location.project(location.shortfall(constants[0] - centre, 1));
            return problem.model.ordered()
                ? design.project(design.combination(location.basis.toCoefficients(least, 0)))
                : least;
          }
          double constant =
              part < constants.length ? constants[part] : ofEnd(problem, part, constants[0]);
          return design.project(design.shortfall(constant, 0));
        });
  }

  /** Returns the standard deviation of the residuals of least squares, on the link's scale. */
  static double residualSpread(RegressionProblem problem) {
    Design location = problem.firstInside();
    return Design.length(location.residual(location.shortfall(0, 1)));
  }

  /** Returns the coordinates nearest to some coefficients. */
  static double[] given(RegressionProblem problem, double[] coefficients) {
    return problem.byPart(
        part -> {
          Design design = problem.designs[part];
          double[] free = problem.ofPart(coefficients, part);
          Blocks.subtract(free, design.basis.fixed, free, free.length);
          return design.project(design.combination(free));
        });
  }

  /** Returns the parameters of a row whose linear predictors are the means of all the rows'. */
  static Parameters typicalRow(RegressionProblem problem, double[] coordinates) {
    double[] eta = new double[problem.model.interiorParts()];
    Arrays.setAll(eta, k -> problem.designs[k].meanPredictor(coordinates, problem.first[k]));
    return problem.model.target().parameters(eta);
  }

  /**
   * Returns coordinates with the same slopes, and intercepts that give the typical row some
   * parameters.
   */
  static double[] withTypicalRow(
      RegressionProblem problem, double[] coordinates, Parameters typical) {
    double[] wanted = problem.model.target().predictors(typical);
    double[] moved = coordinates.clone();
    for (int part = 0; part < wanted.length; part++) {
      Design design = problem.designs[part];
      int first = problem.first[part];
      double change = wanted[part] - design.meanPredictor(coordinates, first);
      double[] shift = design.unitShift();
      for (int j = 0; j < shift.length; j++) {
        moved[first + j] += change * shift[j];
      }
    }
    return moved;
  }

  /**
   * Returns the log odds of an end, as if it had half a row more; or the cutpoint that gives it
   * that share where the first predictor is at its centre.
   */
  private static double ofEnd(RegressionProblem problem, int part, double centre) {
    DesignScan scan = problem.scan;
    boolean zero = problem.model.zero() && part == problem.model.interiorParts();
    double weight = (zero ? scan.zeroWeight : scan.oneWeight) + 0.5 / problem.scale;
    if (!problem.model.ordered()) {
      return Math.log(weight / scan.insideWeight);
    }
    double rest =
        scan.insideWeight + (zero ? scan.oneWeight : scan.zeroWeight) + 0.5 / problem.scale;
    return centre + Math.log(zero ? weight / rest : rest / weight);
  }
}
