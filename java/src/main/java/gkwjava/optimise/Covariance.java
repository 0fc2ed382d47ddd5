package gkwjava.optimise;

import gkwjava.math.Blocks;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Inverts a Hessian, after pinning (holding fixed) one coordinate for each flat direction. That is
 * a generalised inverse, so it is right for whatever the data does determine.
 */
public final class Covariance {
  private Covariance() {}

  /**
   * Returns a square R such that R R' is the inverse, with rows of zeros for all but the moving
   * coordinates.
   *
   * @param undetermined a flag for every coordinate, to which the pinned ones are added
   * @param mustPin whether the flattest direction is known to be flat, whatever its curvature
   * @param flat the curvature that counts as none, once any coordinate is undetermined
   */
  public static double[][] root(
      Position point, int[] coordinates, boolean[] undetermined, boolean mustPin, double flat) {
    double[][] root = new double[undetermined.length][undetermined.length];
    int[] moving = coordinates;
    boolean pin = mustPin;
    for (Optional<Spectrum> found = Spectrum.of(point, moving);
        found.isPresent();
        found = Spectrum.of(point, moving)) {
      Spectrum spectrum = found.get();
      if (!pin && spectrum.values[0] > (any(undetermined) ? flat : 0)) {
        for (int i = 0; i < moving.length; i++) {
          for (int k = 0; k < moving.length; k++) {
            root[moving[i]][k] = spectrum.vectors[k][i] / Math.sqrt(spectrum.values[k]);
          }
        }
        break;
      }
      int pinned = moving[largest(spectrum.vectors[0])];
      undetermined[pinned] = true;
      moving = Arrays.stream(moving).filter(i -> i != pinned).toArray();
      pin = false;
    }
    return root;
  }

  /** Returns the effective degrees of freedom, tr(R R' H), for the Hessian H with no penalty. */
  public static double degreesOfFreedom(double[][] root, Position unpenalised) {
    double trace = 0;
    for (int i = 0; i < root.length; i++) {
      for (int j = 0; j < root.length; j++) {
        double covariance = Blocks.dot(root[i], root[j], root.length);
        trace += covariance == 0 ? 0 : covariance * unpenalised.hessian(i, j);
      }
    }
    return trace;
  }

  /**
   * Returns the effective number of some estimates, of which a penalty is on so many and has
   * removed so much from the trace. Where the likelihood itself curves the wrong way, that can be
   * more than all of them, and AIC would reward the fit for its extra parameters.
   */
  public static double effectiveCount(int estimates, int penalised, double shrunk) {
    return estimates - Math.min(shrunk, penalised);
  }

  /** Returns whether any flag is set. */
  public static boolean any(boolean[] flags) {
    return IntStream.range(0, flags.length).anyMatch(i -> flags[i]);
  }

  /** Returns the index of the element of greatest magnitude. */
  static int largest(double[] vector) {
    return IntStream.range(0, vector.length)
        .reduce((i, j) -> Math.abs(vector[j]) > Math.abs(vector[i]) ? j : i)
        .orElseThrow();
  }
}
