package gkwjava.regression.target;

import gkwjava.math.BlockJet;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import gkwjava.regression.rows.Workspace;
import java.util.Arrays;
import java.util.List;

/** One part for each of the family's parameters, in its log unit. */
final class ParameterTarget extends Target {
  private static final long serialVersionUID = 1;

  ParameterTarget(Family family) {
    super(family);
  }

  @Override
  public List<String> parts() {
    return Arrays.stream(units()).mapToObj(Parameters::name).toList();
  }

  @Override
  public int[] units() {
    return family().indices();
  }

  @Override
  public ResponseLink link() {
    return ResponseLink.LOGIT;
  }

  @Override
  public boolean hasLocation() {
    return false;
  }

  @Override
  void fill(Workspace work, BlockJet[] eta, BlockJet[] units) {
    // Every log unit is a part already.
  }

  @Override
  public double[] predictors(Parameters point) {
    return Arrays.stream(units()).mapToDouble(point::logUnit).toArray();
  }

  @Override
  public double[] start(MomentStart guess) {
    double[] start = new double[family().size()];
    boolean kumaraswamy = family().hasInnerLinks();
    start[0] = kumaraswamy ? guess.logAlpha() : guess.logGamma();
    start[1] = kumaraswamy ? guess.logBeta() : guess.logGamma() - guess.logit();
    return start;
  }
}
