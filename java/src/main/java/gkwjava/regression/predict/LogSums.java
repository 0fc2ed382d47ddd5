package gkwjava.regression.predict;

/** Logarithms of weighted sums, from the logarithms of their weights and terms. */
final class LogSums {
  /** Above this logarithm, a probability's complement holds digits that it has lost. */
  private static final double NEAR_CERTAIN = -1e-3;

  private LogSums() {}

  /** Returns log sum(exp(weight + term)). A term of weight 0 is left out, whatever it is. */
  static double of(double[] logWeights, double[] logTerms) {
    double top = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < logTerms.length; i++) {
      top = counts(logWeights[i]) ? Math.max(top, logWeights[i] + logTerms[i]) : top;
    }
    if (!Double.isFinite(top)) {
      return top;
    }
    double sum = 0;
    for (int i = 0; i < logTerms.length; i++) {
      sum += counts(logWeights[i]) ? Math.exp(logWeights[i] + logTerms[i] - top) : 0;
    }
    return top + Math.log(sum);
  }

  /** Does the same for probabilities whose weights sum to 1, keeping the digits of one near 1. */
  static double ofProbabilities(double[] logWeights, double[] logTerms) {
    double plain = of(logWeights, logTerms);
    if (!(plain > NEAR_CERTAIN)) {
      return plain;
    }
    double lacking = 0;
    for (int i = 0; i < logTerms.length; i++) {
      lacking += counts(logWeights[i]) ? Math.exp(logWeights[i]) * Math.expm1(logTerms[i]) : 0;
    }
    return Math.log1p(lacking);
  }

  private static boolean counts(double logWeight) {
    return logWeight != Double.NEGATIVE_INFINITY;
  }
}
