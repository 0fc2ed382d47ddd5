package gkwjava.regression.search;

import gkwjava.regression.response.Model;
import gkwjava.regression.smooth.Smooth;
import java.util.List;

/**
 * What to fit, and how.
 *
 * @param model the likelihood of a row
 * @param reml whether the first part's coefficients are integrated out
 * @param smooths the columns whose coefficients are penalised
 */
public record Specification(Model model, boolean reml, List<Smooth> smooths) {
  /** Specifies a fit that has no smooth, and integrates out no coefficient. */
  public Specification(Model model) {
    this(model, false, List.of());
  }

  public Specification withModel(Model other) {
    return new Specification(other, reml, smooths);
  }

  public Specification withReml(boolean chosen) {
    return new Specification(model, chosen, smooths);
  }

  public Specification withSmooths(List<Smooth> all) {
    return new Specification(model, reml, all);
  }
}
