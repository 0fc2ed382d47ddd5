package gkwjava.fit;

import java.util.function.DoubleFunction;

/**
 * Strengthens a penalty until the fit does not collapse.
 *
 * <p>The usual penalty is fixed while the likelihood grows with the sample. So a sharp edge, or one
 * value held by many rows, can still draw a penalised fit onto a cut-off density or a ridge. A
 * stronger penalty leads back toward the family's two-parameter member, which has neither.
 */
public final class PenaltyStrength {
  /** Each attempt halves the spread of the normal prior that the penalty amounts to. */
  private static final double FACTOR = 4;

  /** This outweighs the likelihood of a million million rows. */
  private static final double STRONGEST = Math.pow(FACTOR, 22);

  /**
   * Once the usual penalty would be below this, the extra shapes are within about 1% of neutral,
   * and whatever is still wrong is not their doing.
   */
  private static final double NEUTRAL_PENALTY = 1e-4;

  /** A fit under one strength. */
  public interface Attempt {
    /** Returns whether it is cut off, is on a ridge of its extra shapes, or did not converge. */
    boolean hasCollapsed();

    /** Returns the value of the penalty at the estimate, at that strength. */
    double penaltyValue();
  }

  private PenaltyStrength() {}

  /**
   * Returns the fit at the first of the strengths 1, 4, 16 and so on where it does not collapse. If
   * there is none, it returns the fit at 1, whose status and flags say what is wrong.
   */
  public static <T extends Attempt> T leastThatHolds(DoubleFunction<T> fitAt) {
    T usual = fitAt.apply(1);
    T fit = usual;
    for (double strength = 1; fit.hasCollapsed(); strength *= FACTOR) {
      if (!(fit.penaltyValue() / strength > NEUTRAL_PENALTY) || strength >= STRONGEST) {
        return usual;
      }
      fit = fitAt.apply(strength * FACTOR);
    }
    return fit;
  }
}
