package gkwjava.regression.search;

import gkwjava.regression.mixed.AdaptiveQuadrature;
import gkwjava.regression.response.Model;
import gkwjava.regression.smooth.Smooth;
import java.util.List;

/**
 * What to fit, and how.
 *
 * @param model the likelihood of a row
 * @param reml whether the first part's coefficients are integrated out
 * @param nodes for each level of a random effect: 1 for Laplace's method, or more for quadrature
 * @param smooths the columns whose coefficients are penalised
 */
public record Specification(Model model, boolean reml, int nodes, List<Smooth> smooths) {
  /** Checks the nodes. */
  public Specification {
    if (nodes < 1 || nodes > AdaptiveQuadrature.MOST_NODES) {
      throw new IllegalArgumentException(
          "the number of quadrature nodes, nAGQ, must be from 1 to "
              + AdaptiveQuadrature.MOST_NODES
              + ", not "
              + nodes);
    }
    if (nodes > 1 && reml) {
      throw new IllegalArgumentException(
          "REML is by Laplace's method alone, and cannot use quadrature: choose reml or nAGQ above"
              + " 1, not both");
    }
  }

  /** Specifies a fit that has no smooth, and integrates out no coefficient. */
  public Specification(Model model) {
    this(model, false, 1, List.of());
  }

  public Specification withModel(Model other) {
    return new Specification(other, reml, nodes, smooths);
  }

  public Specification withReml(boolean chosen) {
    return new Specification(model, chosen, nodes, smooths);
  }

  public Specification withNodes(int count) {
    return new Specification(model, reml, count, smooths);
  }

  public Specification withSmooths(List<Smooth> all) {
    return new Specification(model, reml, nodes, all);
  }
}
