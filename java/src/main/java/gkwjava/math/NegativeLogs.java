package gkwjava.math;

/** A block of values t = -log(probability). Where t is tiny or underflows, log t is kept too. */
public final class NegativeLogs {
  /** The values. */
  public final double[] t = Blocks.create();

  /** log t, meaningful only where t is below {@link ScalarLink#TINY}. */
  final double[] logT = Blocks.create();

  /** False if no value is tiny. */
  boolean anyTiny;

  /** Copies values that are all far from underflow, as -log x is for x inside (0, 1). */
  public void loadOrdinary(double[] values, int n) {
    System.arraycopy(values, 0, t, 0, n);
    anyTiny = false;
  }

  /** Completes the block after its values have been written straight into {@link #t}. */
  public void noteTinyValues(int n) {
    anyTiny = false;
    for (int i = 0; i < n; i++) {
      if (t[i] < ScalarLink.TINY) {
        setTiny(i, t[i], Math.log(t[i]));
      }
    }
  }

  /** Sets one value from the logit of its probability. */
  public void setFromLogit(int i, double logit) {
    t[i] = ScalarLink.log1pExp(-logit);
    if (t[i] < ScalarLink.TINY) {
      setTiny(i, t[i], -logit);
    }
  }

  /** Returns whether any value may be below {@link ScalarLink#TINY}. */
  public boolean anyTiny() {
    return anyTiny;
  }

  void setTiny(int i, double value, double log) {
    t[i] = value;
    logT[i] = log;
    anyTiny = true;
  }

  double log(int i) {
    return t[i] < ScalarLink.TINY ? logT[i] : Math.log(t[i]);
  }
}
