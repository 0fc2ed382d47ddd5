package gkwjava.regression.predict;

import gkwjava.regression.response.Model;
import java.util.OptionalDouble;

/**
 * Finds the quantiles of a block's rows that are on or near the mass at an end.
 *
 * <p>Such a quantile is flat in the coefficients while the mass covers its level, and then leaves
 * the end steeply. So its slope says nothing of its error, and the delta method does not apply.
 */
final class MassReach {
  /** A mass is near a level if it reaches that within so many standard errors of its log odds. */
  private static final double NEAR = 2;

  private final OptionalDouble level;

  /** The most that each row's masses may be. Both are empty if the type is no such quantile. */
  private final double[] mostAtZero;

  private final double[] mostAtOne;

  MassReach(Member member, int from, int count, PredictionType type) {
    Model model = member.fit().model();
    level =
        switch (type) {
          case RESPONSE -> model.target().tau();
          case MEDIAN -> OptionalDouble.of(0.5);
          default -> OptionalDouble.empty();
        };
    boolean quantile = level.isPresent() || type == PredictionType.QUANTILE;
    mostAtZero = most(quantile && model.zero(), member, from, count, PredictionType.ZERO);
    mostAtOne = most(quantile && model.one(), member, from, count, PredictionType.ONE);
  }

  private static double[] most(
      boolean wanted, Member member, int from, int count, PredictionType end) {
    return wanted
        ? new DeltaMethod(member, from, count, end).at(new double[count], NEAR)[2]
        : new double[0];
  }

  /** Returns whether a row's prediction at a point is such a quantile. Those at 0 and 1 are not. */
  boolean reaches(int row, double point) {
    double p = level.orElse(point);
    boolean atZero = mostAtZero.length > 0 && mostAtZero[row] >= p;
    boolean atOne = mostAtOne.length > 0 && mostAtOne[row] >= 1 - p;
    return p > 0 && p < 1 && (atZero || atOne);
  }
}
