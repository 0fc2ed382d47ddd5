package gkwjava.regression.search;

import gkwjava.math.Blocks;
import gkwjava.regression.design.Design;
import gkwjava.regression.design.DesignScan;
import gkwjava.regression.target.MomentStart;
import gkwjava.regression.target.Target;

/** Where a search begins. Each start has the extra shapes as near neutral as their parts allow. */
final class RegressionStarts {
  private RegressionStarts() {}

  /** Returns a start from least squares on the link's scale, or else one with no slope. */
  static double[] guess(RegressionProblem problem, boolean slopes) {
    Target target = problem.model.target();
    Design location = problem.designs[0];
    boolean fitted = slopes && target.hasLocation();
    double centre = location.centre();
    double spread =
        fitted ? Design.length(location.residual(location.aim(0, 1))) : location.spread();
    double[] constants = target.start(MomentStart.of(target.link(), centre, spread));
    return problem.byPart(
        part -> {
          Design design = problem.designs[part];
          if (part == 0 && fitted) {
            return design.project(design.aim(constants[0] - centre, 1));
          }
          double constant = part < constants.length ? constants[part] : logOdds(problem, part);
          return design.project(design.aim(constant, 0));
        });
  }

  /** Returns the coordinates nearest to some coefficients. */
  static double[] given(RegressionProblem problem, double[] coefficients) {
    return problem.byPart(
        part -> {
          Design design = problem.designs[part];
          double[] free = problem.ofPart(coefficients, part);
          Blocks.subtract(free, design.basis.held, free, free.length);
          return design.project(design.combination(free));
        });
  }

  /** Returns the log odds of an end, as if it had half a row more. */
  private static double logOdds(RegressionProblem problem, int part) {
    DesignScan scan = problem.scan;
    boolean zero = problem.model.zero() && part == problem.model.interiorParts();
    double weight = (zero ? scan.zeroWeight : scan.oneWeight) + 0.5 / problem.scale;
    return Math.log(weight / scan.insideWeight);
  }
}
