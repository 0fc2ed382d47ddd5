package gkwjava.model;

/**
 * How far a search may take a shape parameter. The likelihood of many samples rises for ever along
 * a ridge, so a search needs somewhere to stop. A fit that ends here is reported as a ridge.
 */
public final class SearchLimits {
  /** A ridge toward 0 has all but reached its limiting likelihood by here. */
  public static final double LOWEST = 1e-10;

  /** Ridges toward infinity rise as slowly as a logarithm. A product of three is still finite. */
  public static final double HIGHEST = 1e100;

  private SearchLimits() {}
}
