package gkwjava.regression.predict;

import gkwjava.math.BlockJet;
import gkwjava.math.Blocks;
import gkwjava.math.ScalarLink;
import gkwjava.regression.rows.Workspace;
import gkwjava.regression.target.ResponseLink;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * A scale with no bounds, on which a confidence interval is symmetric. Carried back, the interval
 * stays in its quantity's range.
 */
interface IntervalScale {
  IntervalScale IDENTITY = of(u -> u, u -> 1);
  IntervalScale LOG = of(Math::exp, Math::exp);

  /** For delta, whose range starts at -1. */
  IntervalScale LOG_OF_ONE_MORE = of(Math::expm1, Math::exp);

  IntervalScale LOGIT = of(IntervalScale::logistic, u -> logistic(u) * logistic(-u));

  /** For the variance of a proportion, which is at most 1 / 4. */
  IntervalScale LOGIT_OF_FOUR_TIMES = of(u -> logistic(u) / 4, u -> logistic(u) * logistic(-u) / 4);

  /** For the logarithm of a probability. */
  IntervalScale LOGIT_OF_EXP = of(u -> -ScalarLink.log1pExp(-u), u -> logistic(-u));

  /** Returns the quantity at each point of the scale. */
  double[] inverse(double[] u);

  /** Returns the derivative of that. */
  double[] slope(double[] u);

  private static double logistic(double u) {
    return 1 / (1 + Math.exp(-u));
  }

  private static IntervalScale of(DoubleUnaryOperator inverse, DoubleUnaryOperator slope) {
    return new IntervalScale() {
      @Override
      public double[] inverse(double[] u) {
        return Arrays.stream(u).map(inverse).toArray();
      }

      @Override
      public double[] slope(double[] u) {
        return Arrays.stream(u).map(slope).toArray();
      }
    };
  }

  /** Returns the scale of a model's own link. */
  static IntervalScale ofLink(ResponseLink link) {
    return new IntervalScale() {
      @Override
      public double[] inverse(double[] u) {
        return evaluate(u, false);
      }

      @Override
      public double[] slope(double[] u) {
        return evaluate(u, true);
      }

      private double[] evaluate(double[] u, boolean slope) {
        Workspace work = Workspace.ofThread();
        double[] out = new double[u.length];
        for (int from = 0; from < u.length; from += Blocks.SIZE) {
          int n = Math.min(Blocks.SIZE, u.length - from);
          work.jets.reset(n, slope ? 1 : 0);
          double[] eta = Arrays.copyOfRange(u, from, from + n);
          BlockJet depth =
              link.depth(work, slope ? work.jets.variable(0, eta) : work.jets.constant(eta));
          for (int i = 0; i < n; i++) {
            double q = Double.isNaN(u[from + i]) ? Double.NaN : Math.exp(-depth.value()[i]);
            out[from + i] = slope && q > 0 ? -q * depth.first(0)[i] : q;
          }
        }
        return out;
      }
    };
  }
}
