package gkwjava.model;

/** What a fit to one sample, or a regression, maximises. */
public enum FitMethod {
  /** The likelihood, with delta at least 0. */
  ML,
  /** The likelihood less a penalty on the extra shapes, with delta above -1. */
  PENALISED;

  /** Returns whether the parameter at an index may have this value. */
  public boolean allows(int index, double value) {
    return this == ML ? Parameters.allows(index, value) : Parameters.keepsProper(index, value);
  }
}
