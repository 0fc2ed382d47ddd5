package gkwjava.fit;

import gkwjava.model.Parameters;

/** What a fit maximises. */
public enum Method {
  /** The likelihood, with delta at least 0. */
  ML,
  /** The likelihood less a {@link Penalty}, with delta above -1. */
  PENALISED;

  /** Returns whether the parameter at an index may have this value. */
  public boolean allows(int index, double value) {
    return this == ML ? Parameters.allows(index, value) : Parameters.keepsProper(index, value);
  }
}
