package gkwjava.regression.search;

import gkwjava.regression.response.Model;

/**
 * What to fit, and how.
 *
 * @param model the likelihood of a row
 * @param reml whether the first part's coefficients are integrated out
 */
public record Specification(Model model, boolean reml) {
  /** Specifies a fit that integrates out no coefficient. */
  public Specification(Model model) {
    this(model, false);
  }

  public Specification withModel(Model other) {
    return new Specification(other, reml);
  }

  public Specification withReml(boolean chosen) {
    return new Specification(model, chosen);
  }
}
