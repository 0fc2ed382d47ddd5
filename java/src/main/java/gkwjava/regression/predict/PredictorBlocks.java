package gkwjava.regression.predict;

import gkwjava.math.BlockJet;
import gkwjava.math.Blocks;
import gkwjava.math.Workers;
import gkwjava.regression.rows.Workspace;

/** Hands any number of rows' linear predictors, a block at a time, to code that works on jets. */
final class PredictorBlocks {
  private PredictorBlocks() {}

  interface Visitor {
    /** Takes the block that starts at a row. Its length is that of the workspace's jets. */
    void visit(Workspace work, int from, BlockJet[] eta);
  }

  /** Visits each block, with 0 in the place of a predictor that is not finite. */
  static void forEach(double[][] eta, Visitor visitor) {
    Workspace work = Workspace.ofThread();
    for (int from = 0; from < eta[0].length; from += Blocks.SIZE) {
      Workers.checkCancelled();
      int n = Math.min(Blocks.SIZE, eta[0].length - from);
      work.jets.reset(n, 0);
      BlockJet[] block = new BlockJet[eta.length];
      for (int part = 0; part < eta.length; part++) {
        double[] values = work.jets.block();
        for (int i = 0; i < n; i++) {
          values[i] = Double.isFinite(eta[part][from + i]) ? eta[part][from + i] : 0;
        }
        block[part] = work.jets.constant(values);
      }
      visitor.visit(work, from, block);
    }
  }
}
