package gkwjava.regression.predict;

import gkwjava.math.BlockJet;
import gkwjava.math.Blocks;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Workspace;
import gkwjava.regression.target.Tails;
import gkwjava.regression.target.Target;
import java.util.Arrays;

/** The same rows' distributions, as the linear predictors of another target. */
final class CoordinateChange {
  final Model model;

  /** Each part's new linear predictor at each row. */
  final double[][] eta;

  /** Its derivative in each old one, by new part, old part and row. */
  private final double[][][] slopes;

  /**
   * Takes at most {@link Blocks#SIZE} rows.
   *
   * @param to a target with the old one's location, or if that has none, with the logit of the
   *     median or of the beta family's mean
   */
  CoordinateChange(Model old, double[][] oldEta, Target to) {
    model = old.with(to, old.method());
    int parts = oldEta.length;
    int count = oldEta[0].length;
    Workspace work = Workspace.ofThread();
    work.jets.reset(count, parts);
    BlockJet[] jets = new BlockJet[parts];
    for (int part = 0; part < parts; part++) {
      jets[part] =
          work.jets.variable(
              part, Arrays.stream(oldEta[part]).map(v -> Double.isFinite(v) ? v : 0).toArray());
    }
    convert(work, old.target(), to, jets);
    eta = new double[parts][];
    slopes = new double[parts][parts][];
    for (int part = 0; part < parts; part++) {
      eta[part] = Arrays.copyOf(jets[part].value(), count);
      for (int by = 0; by < parts; by++) {
        double[] slope = jets[part].first(by);
        slopes[part][by] = slope == null ? new double[count] : Arrays.copyOf(slope, count);
      }
    }
  }

  private static void convert(Workspace work, Target from, Target to, BlockJet[] jets) {
    BlockJet[] units = from.logUnits(work, jets);
    if (to.family() == Family.BETA_) {
      jets[0] = work.jets.subtract(units[Parameters.GAMMA], units[Parameters.DELTA]);
      jets[1] = work.functions.logSum(units[Parameters.GAMMA], units[Parameters.DELTA]);
      return;
    }
    if (!from.hasLocation()) {
      Tails tails = new Tails(work);
      jets[0] = tails.logit(tails.logDepthOfQuantile(to.family(), units, 0.5));
    }
    int[] direct = to.units();
    for (int part = 1; part < direct.length; part++) {
      jets[part] = units[direct[part]];
    }
  }

  /** Returns, to first order, what a change of a row's old predictors does to its new ones. */
  double[] moved(int row, double[] change) {
    double[] moved = new double[change.length];
    for (int part = 0; part < moved.length; part++) {
      for (int by = 0; by < moved.length; by++) {
        moved[part] += slopes[part][by][row] * change[by];
      }
    }
    return moved;
  }
}
