package gkwjava.regression.predict;

import gkwjava.math.BlockJet;
import gkwjava.regression.response.Inflation;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Workspace;
import java.util.Arrays;

/** The log probabilities of 0, of the inside and of 1, at each of some rows. */
final class Masses {
  final double[] logZero;
  final double[] logInside;
  final double[] logOne;

  /** Creates rows that are wholly inside. */
  Masses(int count) {
    logZero = new double[count];
    logInside = new double[count];
    logOne = new double[count];
    Arrays.fill(logZero, Double.NEGATIVE_INFINITY);
    Arrays.fill(logOne, Double.NEGATIVE_INFINITY);
  }

  /** Returns the masses that each part's linear predictors give. */
  static Masses of(Model model, double[][] eta) {
    Masses masses = new Masses(eta[0].length);
    if (model.zero() || model.one()) {
      PredictorBlocks.forEach(eta, (work, from, block) -> masses.fill(model, work, from, block));
    }
    return masses;
  }

  private void fill(Model model, Workspace work, int from, BlockJet[] eta) {
    Inflation ends = new Inflation(work, model, eta);
    for (int i = 0; i < work.jets.length(); i++) {
      logInside[from + i] = -ends.total.value()[i];
      logZero[from + i] = ends.zero.value()[i] + logInside[from + i];
      logOne[from + i] = ends.one.value()[i] + logInside[from + i];
    }
  }

  /** Sets one row to the weighted mean of all the rows of others. */
  void setToMean(int row, Masses others, double[] logWeights) {
    logZero[row] = LogSums.ofProbabilities(logWeights, others.logZero);
    logInside[row] = LogSums.ofProbabilities(logWeights, others.logInside);
    logOne[row] = LogSums.ofProbabilities(logWeights, others.logOne);
  }

  /** Sets one row to a row of others. */
  void set(int row, Masses others, int otherRow) {
    logZero[row] = others.logZero[otherRow];
    logInside[row] = others.logInside[otherRow];
    logOne[row] = others.logOne[otherRow];
  }
}
