package gkwjava.regression.predict;

import gkwjava.math.Blocks;
import gkwjava.math.IncompleteBeta;
import gkwjava.math.InverseBeta;
import gkwjava.regression.design.StreamingQr;
import gkwjava.regression.mixed.GroupEffects;
import java.util.Arrays;
import org.apache.commons.numbers.gamma.InverseErf;
import org.apache.commons.numbers.gamma.RegularizedBeta;

/** How far an interval must reach, and how often one that takes the estimates as exact covers. */
public final class Coverage {
  /** A prediction interval that covers this much too little deserves a warning. */
  public static final double TOLERATED_SHORTFALL = 0.02;

  private Coverage() {}

  /** Returns the critical value of a two-sided interval, from t or at infinite df the normal. */
  static double critical(double level, double df) {
    if (Double.isInfinite(df)) {
      return Math.sqrt(2) * InverseErf.value(level);
    }
    // t^2 / (df + t^2) has a beta distribution, and its logit is log(t^2 / df).
    double logit = InverseBeta.logit(IncompleteBeta.of(0.5, df / 2), Math.log(level));
    return Math.sqrt(df) * Math.exp(logit / 2);
  }

  /**
   * Returns how often a prediction interval at the estimates covers a new row of average leverage,
   * in a normal linear model with p coefficients and n rows. Our families come within about a point
   * of it.
   *
   * @param unbiased false if the estimated variance is too small by a factor of (n - p) / n
   */
  public static double ofPlugIn(double level, double n, double p, boolean unbiased) {
    if (n <= p) {
      return 0;
    }
    double z = critical(level, Double.POSITIVE_INFINITY);
    double square = z * z * (unbiased ? 1 : (n - p) / n) / (1 + p / n);
    return RegularizedBeta.value(square / (n - p + square), 0.5, (n - p) / 2);
  }

  /**
   * Returns the coefficients that a grouping's modes amount to. Each independent combination of a
   * level's effects counts by the share of its variance that the data has removed.
   */
  public static double effectiveModes(GroupEffects effects) {
    int q = effects.width;
    double[][] loadings = new double[q][];
    double[][] combinations = new double[q][q];
    double count = 0;
    for (int c = 0; c < q; c++) { // Gram-Schmidt gives the combinations, each of variance 1.
      loadings[c] = Arrays.copyOfRange(effects.factor, c * q, (c + 1) * q);
      combinations[c][c] = 1;
      double whole = StreamingQr.norm(loadings[c], q);
      for (int k = 0; k < c; k++) {
        double along = FittedModel.removeAlong(loadings[k], loadings[c]);
        Blocks.addScaled(-along, combinations[k], combinations[c], q);
      }
      double rest = StreamingQr.norm(loadings[c], q);
      double scale = rest > FittedModel.SPANNED * whole ? 1 / rest : 0;
      Blocks.scale(scale, loadings[c], loadings[c], q);
      Blocks.scale(scale, combinations[c], combinations[c], q);
      for (int at = 0; scale > 0 && at < effects.conditional.length; at += q * q) {
        count += 1;
        for (int k = 0; k < q * q; k++) {
          count -= combinations[c][k / q] * effects.conditional[at + k] * combinations[c][k % q];
        }
      }
    }
    return count;
  }
}
