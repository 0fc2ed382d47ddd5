package gkwjava;

import gkwjava.regression.smooth.SmoothReport;

/** What a {@link GkwRegression} says of one of its smooths. It is immutable. */
public final class GkwSmooth {
  private static final String KIND = "smooth";
  private static final int VERSION = 1;

  private final StoredFields fields;

  GkwSmooth(byte[] stored) {
    fields = new StoredFields(stored, KIND, VERSION);
  }

  static byte[] write(SmoothReport smooth) {
    return new StoredFields.Writer(KIND, VERSION)
        .numbers("degreesOfFreedom", smooth.degreesOfFreedom)
        .numbers("pValue", smooth.pValue)
        .flags("full", smooth.isFull)
        .numbers("smoothing", smooth.lambdas)
        .finish();
  }

  /**
   * Returns how much it bends.
   *
   * @return the effective degrees of freedom, which are 1 for a straight {@link GkwSpline}
   */
  public double degreesOfFreedom() {
    return fields.number("degreesOfFreedom");
  }

  /**
   * Returns an approximate test that it has no effect at all.
   *
   * @return the p-value of Wald's test, or NaN if the fit has no covariance for it
   */
  public double pValue() {
    return fields.number("pValue");
  }

  /**
   * Returns whether it may need more columns, as from more knots.
   *
   * @return whether its chosen penalties leave it over 90% of the freedom that they could take
   */
  public boolean isFull() {
    return fields.flag("full");
  }

  /**
   * Returns the smoothing parameters.
   *
   * @return that of each penalty, whether it was chosen or given
   */
  public double[] smoothing() {
    return fields.numbers("smoothing");
  }
}
