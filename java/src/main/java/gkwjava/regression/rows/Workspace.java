package gkwjava.regression.rows;

import gkwjava.likelihood.RowDensity;
import gkwjava.math.BlockJet;
import gkwjava.math.BlockLog;
import gkwjava.math.BlockLogBeta;
import gkwjava.math.JetFunctions;
import gkwjava.math.Jets;
import gkwjava.model.Parameters;
import java.util.function.Supplier;

/** One thread's scratch space for a block of rows. No result is kept from one block to the next. */
public final class Workspace {
  private static final ThreadLocal<Workspace> OF_THREAD = ThreadLocal.withInitial(Workspace::new);

  public final Jets jets = new Jets();
  public final JetFunctions functions = new JetFunctions(jets);
  public final RowDensity density = new RowDensity(jets);
  public final BlockLogBeta logBeta = new BlockLogBeta();
  private final BlockLog log = new BlockLog();

  private Workspace() {}

  public static Workspace ofThread() {
    return OF_THREAD.get();
  }

  /** Does work that depends on gamma, delta and lambda alone: once, if every row shares them. */
  public BlockJet ofShapes(BlockJet[] units, Supplier<BlockJet> task) {
    for (int unit = Parameters.GAMMA; unit <= Parameters.LAMBDA; unit++) {
      if (!units[unit].isUniform(jets.length())) {
        return task.get();
      }
    }
    return jets.once(task);
  }

  /** Returns t0 = -log x. */
  public double[] depthOf(double[] x) {
    double[] t0 = jets.block();
    log.negativeLog(x, t0, jets.length());
    return t0;
  }
}
