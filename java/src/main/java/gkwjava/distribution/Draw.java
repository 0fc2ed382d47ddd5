package gkwjava.distribution;

/**
 * Turns variates from a generator into draws. A draw that would round to 0 or 1 becomes the nearest
 * double inside, so every sample has a finite likelihood.
 */
public final class Draw extends Elementwise {
  private static final Quantile QUANTILE = new Quantile(true, false);

  private final boolean betaVariates;

  /** Reads variates as w^lambda, from Beta(gamma, delta + 1), or else as F(x), from the uniform. */
  public Draw(boolean betaVariates) {
    super(0, 1);
    this.betaVariates = betaVariates;
  }

  @Override
  void block(Chain chain, Columns columns, int n) {
    if (betaVariates) {
      chain.startFromInput(n);
      Quantile.fromPowerOfW(chain, columns.family, chain.start, n);
    } else {
      QUANTILE.block(chain, columns, n);
    }
    double[] x = chain.output;
    for (int i = 0; i < n; i++) {
      if (x[i] == 0 || x[i] == 1) {
        x[i] = Math.nextAfter(x[i], 0.5);
      }
    }
  }
}
