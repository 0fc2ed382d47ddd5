package gkwjava.regression.target;

import gkwjava.math.BlockJet;
import gkwjava.math.Blocks;
import gkwjava.math.Jets;
import gkwjava.regression.design.DesignScan;
import gkwjava.regression.rows.Workspace;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.DoubleFunction;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;
import org.apache.commons.numbers.gamma.InverseErfc;

/** A link from a linear predictor to a value q in (0, 1), which it gives as its depth, -log q. */
public enum ResponseLink implements DesignScan.WorkingScale {
  LOGIT {
    /** With e = exp(-|eta|), the depth is max(-eta, 0) + log(1 + e). */
    @Override
    public BlockJet depth(Workspace work, BlockJet eta) {
      Jets jets = work.jets;
      int n = jets.length();
      double[] value = jets.block();
      double[] first = jets.block();
      double[] second = jets.block();
      double[] e = jets.block();
      double[] sum = jets.block();
      Blocks.clamp(eta.value(), Double.NEGATIVE_INFINITY, 0, value, n);
      jets.exp(value, second); // min(exp eta, 1)
      Blocks.subtract(value, eta.value(), sum, n);
      jets.exp(sum, first); // min(exp -eta, 1)
      Blocks.multiply(first, second, e, n);
      Blocks.shift(e, 1, sum, n);
      jets.log(sum, second);
      finishLogit(e, sum, value, first, second, n);
      return jets.map(eta, value, first, second);
    }

    @Override
    public double working(double q) {
      return Math.log(q / (1 - q));
    }
  },

  PROBIT {
    @Override
    public BlockJet depth(Workspace work, BlockJet eta) {
      return byRow(work.jets, eta, ResponseLink::probit);
    }

    @Override
    public double working(double q) {
      return -Math.sqrt(2) * InverseErfc.value(2 * q);
    }
  },

  CLOGLOG {
    @Override
    public BlockJet depth(Workspace work, BlockJet eta) {
      return work.jets.exp(work.functions.logLink(eta));
    }

    @Override
    public double working(double q) {
      return Math.log(-Math.log1p(-q));
    }
  },

  LOGLOG {
    @Override
    public BlockJet depth(Workspace work, BlockJet eta) {
      return work.jets.exp(work.jets.subtract(work.jets.zero(), eta));
    }

    @Override
    public double working(double q) {
      return -Math.log(-Math.log(q));
    }
  },

  CAUCHIT {
    @Override
    public BlockJet depth(Workspace work, BlockJet eta) {
      return byRow(work.jets, eta, ResponseLink::cauchit);
    }

    /**
     * The link's own tails are too heavy for least squares, so this is the logit, scaled to have
     * the link's slope at 1/2.
     */
    @Override
    public double working(double q) {
      return Math.PI / 4 * LOGIT.working(q);
    }

    @Override
    double exact(double q) {
      return -1 / Math.tan(Math.PI * q);
    }

    /** Far out, q is inversely proportional to the predictor, so only relative moves matter. */
    @Override
    public double stride(double size) {
      return Math.max(1, size);
    }
  };

  /** Returns -log q. */
  public abstract BlockJet depth(Workspace work, BlockJet eta);

  /** Returns the linear predictor at which -log q is this depth. */
  final double predictor(double depth) {
    return depth > Math.log(2) ? exact(Math.exp(-depth)) : -mirror().exact(-Math.expm1(-depth));
  }

  /** Returns the linear predictor of a q up to 1/2. */
  double exact(double q) {
    return working(q);
  }

  /** Returns how far a linear predictor of some size must move to change the odds markedly. */
  public double stride(double size) {
    return 1;
  }

  /** Returns the link that gives 1 - q at minus the linear predictor. */
  ResponseLink mirror() {
    return switch (this) {
      case CLOGLOG -> LOGLOG;
      case LOGLOG -> CLOGLOG;
      default -> this;
    };
  }

  static ResponseLink named(String name) {
    return Arrays.stream(values())
        .filter(link -> link.name().equalsIgnoreCase(name))
        .findAny()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "Invalid link \""
                        + name
                        + "\": choose from "
                        + Arrays.toString(values()).toLowerCase(Locale.ROOT)));
  }

  /** On entry the three results hold min(eta, 0), min(exp -eta, 1) and log(1 + e). */
  private static void finishLogit(
      double[] e, double[] sum, double[] value, double[] first, double[] second, int n) {
    for (int i = 0; i < n; i++) { // The quotient restores the digits of e that 1 + e has lost.
      value[i] = second[i] + (e[i] - (sum[i] - 1)) / sum[i] - value[i];
    }
    for (int i = 0; i < n; i++) {
      double share = 1 / sum[i];
      first[i] = -first[i] * share;
      second[i] = e[i] * share * share;
    }
  }

  /** A depth with its first two derivatives. */
  private record Depth(double value, double first, double second) {}

  private static BlockJet byRow(Jets jets, BlockJet eta, DoubleFunction<Depth> link) {
    double[] value = jets.block();
    double[] first = jets.block();
    double[] second = jets.block();
    for (int i = 0; i < jets.length(); i++) {
      Depth depth = link.apply(eta.value()[i]);
      value[i] = depth.value;
      first[i] = depth.first;
      second[i] = depth.second;
    }
    return jets.map(eta, value, first, second);
  }

  private static Depth probit(double eta) {
    double z = eta / Math.sqrt(2);
    double scaled = Erfcx.value(-z);
    double value = eta < 0 ? z * z - Math.log(scaled / 2) : -Math.log1p(-Erfc.value(z) / 2);
    double hazard = Math.sqrt(2 / Math.PI) / scaled;
    return new Depth(value, -hazard, hazard * (hazard + eta));
  }

  private static Depth cauchit(double eta) {
    double tail = Math.atan2(1, Math.abs(eta)) / Math.PI;
    double hazard = 1 / (Math.PI * (1 + eta * eta) * (eta < 0 ? tail : 1 - tail));
    return new Depth(
        eta < 0 ? -Math.log(tail) : -Math.log1p(-tail),
        -hazard,
        hazard * (hazard + 2 * eta / (1 + eta * eta)));
  }
}
