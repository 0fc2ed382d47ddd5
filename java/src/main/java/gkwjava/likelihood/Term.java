package gkwjava.likelihood;

import static gkwjava.model.Parameters.ALPHA;
import static gkwjava.model.Parameters.BETA;
import static gkwjava.model.Parameters.DELTA;
import static gkwjava.model.Parameters.GAMMA;
import static gkwjava.model.Parameters.LAMBDA;

import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.util.List;

/**
 * One term of a derivative of -log f in parameters i and j, scaled by their units: a sign, times a
 * factor, times a {@link Sum}. With those of log B, the lists here are all the derivatives there
 * are.
 *
 * @param j {@link #FIRST} for a first derivative, or else at least i
 */
record Term(int i, int j, int sign, Factor factor, Sum sum) {
  static final int FIRST = -1;

  /** The functions of the parameters that multiply sums. The power is gamma lambda. */
  enum Factor {
    ONE,
    OF_ALPHA,
    OF_BETA,
    BETA_LESS_ONE,
    POWER,
    POWER_LESS_ONE,
    OF_DELTA,
    DELTA_PLUS_ONE;

    double at(Parameters point) {
      return switch (this) {
        case ONE -> 1;
        case OF_ALPHA -> point.alpha();
        case OF_BETA -> point.beta();
        case BETA_LESS_ONE -> point.beta() - 1;
        case POWER -> point.gamma() * point.lambda();
        case POWER_LESS_ONE -> point.gamma() * point.lambda() - 1;
        case OF_DELTA -> point.delta();
        case DELTA_PLUS_ONE -> point.delta() + 1;
      };
    }
  }

  static final List<Term> GRADIENT =
      List.of(
          new Term(ALPHA, FIRST, -1, Factor.ONE, Sum.WEIGHT),
          new Term(ALPHA, FIRST, 1, Factor.OF_ALPHA, Sum.T0),
          new Term(ALPHA, FIRST, -1, Factor.BETA_LESS_ONE, Sum.T1_ALPHA),
          new Term(ALPHA, FIRST, 1, Factor.POWER_LESS_ONE, Sum.T2_ALPHA),
          new Term(ALPHA, FIRST, -1, Factor.OF_DELTA, Sum.T3_ALPHA),
          new Term(BETA, FIRST, -1, Factor.ONE, Sum.WEIGHT),
          new Term(BETA, FIRST, 1, Factor.OF_BETA, Sum.T1),
          new Term(BETA, FIRST, -1, Factor.POWER_LESS_ONE, Sum.T2_BETA),
          new Term(BETA, FIRST, 1, Factor.OF_DELTA, Sum.T3_BETA),
          new Term(GAMMA, FIRST, 1, Factor.POWER, Sum.T2),
          new Term(DELTA, FIRST, 1, Factor.DELTA_PLUS_ONE, Sum.T3),
          new Term(LAMBDA, FIRST, -1, Factor.ONE, Sum.WEIGHT),
          new Term(LAMBDA, FIRST, 1, Factor.POWER, Sum.T2),
          new Term(LAMBDA, FIRST, -1, Factor.OF_DELTA, Sum.T3_LAMBDA));

  static final List<Term> HESSIAN =
      List.of(
          new Term(ALPHA, ALPHA, 1, Factor.ONE, Sum.WEIGHT),
          new Term(ALPHA, ALPHA, 1, Factor.BETA_LESS_ONE, Sum.T1_ALPHA_ALPHA),
          new Term(ALPHA, ALPHA, 1, Factor.POWER_LESS_ONE, Sum.T2_ALPHA_ALPHA),
          new Term(ALPHA, ALPHA, 1, Factor.OF_DELTA, Sum.T3_ALPHA_ALPHA),
          new Term(ALPHA, BETA, -1, Factor.OF_BETA, Sum.T1_ALPHA),
          new Term(ALPHA, BETA, -1, Factor.POWER_LESS_ONE, Sum.T2_ALPHA_BETA),
          new Term(ALPHA, BETA, -1, Factor.OF_DELTA, Sum.T3_ALPHA_BETA),
          new Term(ALPHA, GAMMA, 1, Factor.POWER, Sum.T2_ALPHA),
          new Term(ALPHA, DELTA, -1, Factor.DELTA_PLUS_ONE, Sum.T3_ALPHA),
          new Term(ALPHA, LAMBDA, 1, Factor.POWER, Sum.T2_ALPHA),
          new Term(ALPHA, LAMBDA, 1, Factor.OF_DELTA, Sum.T3_ALPHA_LAMBDA),
          new Term(BETA, BETA, 1, Factor.ONE, Sum.WEIGHT),
          new Term(BETA, BETA, 1, Factor.POWER_LESS_ONE, Sum.T2_BETA_BETA),
          new Term(BETA, BETA, 1, Factor.OF_DELTA, Sum.T3_BETA_BETA),
          new Term(BETA, GAMMA, -1, Factor.POWER, Sum.T2_BETA),
          new Term(BETA, DELTA, 1, Factor.DELTA_PLUS_ONE, Sum.T3_BETA),
          new Term(BETA, LAMBDA, -1, Factor.POWER, Sum.T2_BETA),
          new Term(BETA, LAMBDA, -1, Factor.OF_DELTA, Sum.T3_BETA_LAMBDA),
          new Term(GAMMA, LAMBDA, 1, Factor.POWER, Sum.T2),
          new Term(DELTA, LAMBDA, -1, Factor.DELTA_PLUS_ONE, Sum.T3_LAMBDA),
          new Term(LAMBDA, LAMBDA, 1, Factor.ONE, Sum.WEIGHT),
          new Term(LAMBDA, LAMBDA, 1, Factor.OF_DELTA, Sum.T3_LAMBDA_LAMBDA));

  /** Returns whether a family has this derivative. */
  boolean isOf(Family family) {
    return family.has(i) && (j == FIRST || family.has(j));
  }
}
