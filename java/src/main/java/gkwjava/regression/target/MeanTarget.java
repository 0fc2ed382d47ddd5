package gkwjava.regression.target;

import gkwjava.math.BlockJet;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import gkwjava.regression.rows.Workspace;
import java.util.List;

/** The beta family's mean mu and precision phi: gamma = mu phi and delta + 1 = (1 - mu) phi. */
final class MeanTarget extends Target {
  private static final long serialVersionUID = 1;

  private final ResponseLink link;

  MeanTarget(ResponseLink link) {
    super(Family.BETA_);
    this.link = link;
  }

  @Override
  public List<String> parts() {
    return List.of("mean", "phi");
  }

  @Override
  public int[] units() {
    return new int[] {DERIVED, DERIVED};
  }

  @Override
  public ResponseLink link() {
    return link;
  }

  @Override
  void fill(Workspace work, BlockJet[] eta, BlockJet[] units) {
    BlockJet mirrored = work.jets.subtract(work.jets.zero(), eta[0]);
    units[Parameters.GAMMA] = work.jets.subtract(eta[1], link.depth(work, eta[0]));
    units[Parameters.DELTA] = work.jets.subtract(eta[1], link.mirror().depth(work, mirrored));
  }

  @Override
  public double[] predictors(Parameters point) {
    double depth = Math.log1p((point.delta() + 1) / point.gamma());
    return new double[] {link.predictor(depth), Math.log(point.gamma()) + depth};
  }

  @Override
  public double[] start(MomentStart guess) {
    return new double[] {guess.location(0.5), guess.logGamma() + guess.depth()};
  }
}
