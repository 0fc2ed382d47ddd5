package gkwjava.regression.predict;

import gkwjava.regression.response.Model;
import java.util.Arrays;
import java.util.List;

/**
 * One row's mixture over the effects of its new levels, as a smooth function of its linear
 * predictors and of those effects' standard deviation. The nodes stay those of the estimates, since
 * a rule that changed with its arguments would jump, and could not be differenced.
 */
final class NewGroup {
  /** The row's linear predictors, and last the standard deviation. Each has one value. */
  final double[][] centre;

  private final Model model;
  private final double[] nodes;
  private final double[] logWeights;

  NewGroup(Member member, int row, PredictionType type) {
    RowPredictors rows = new RowPredictors(member, row, 1);
    model = rows.model;
    double deviation = Math.sqrt(rows.newLevelVariances()[0]);
    centre = Arrays.copyOf(rows.eta, rows.eta.length + 1);
    centre[rows.eta.length] = new double[] {deviation};
    Member exact = member.with(member.fit().exact());
    Mixture.Components rule = Quadrature.of(exact, row, 1, type.isMoment(model))[0].components(0);
    nodes =
        Arrays.stream(rule.distributions().link())
            .map(v -> (v - centre[0][0]) / deviation)
            .toArray();
    logWeights = rule.logWeights();
  }

  /** Returns the mixture at a point that is laid out as the {@link #centre}. */
  Mixture at(double[][] point) {
    double[][] eta = new double[point.length - 1][nodes.length];
    for (int part = 1; part < eta.length; part++) {
      Arrays.fill(eta[part], point[part][0]);
    }
    Arrays.setAll(eta[0], j -> point[0][0] + point[eta.length][0] * nodes[j]);
    return new Mixture(
        model,
        List.of(new Mixture.Components(new PlugInDistributions(model, eta), logWeights, false)));
  }
}
