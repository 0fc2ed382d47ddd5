package gkwjava.optimise;

import gkwjava.math.Blocks;
import java.util.Arrays;
import java.util.Optional;

/** The second-order model of the value around a point, in some of its coordinates. */
final class Quadratic {
  private final int[] indices;
  private final Spectrum spectrum;

  /** The gradient along each eigenvector. */
  private final double[] slopes;

  private Quadratic(Position point, int[] indices, Spectrum spectrum) {
    this.indices = indices;
    this.spectrum = spectrum;
    double[] gradient = new double[indices.length];
    Arrays.setAll(gradient, k -> point.gradient(indices[k]));
    slopes = new double[indices.length];
    Arrays.setAll(slopes, k -> Blocks.dot(spectrum.vectors[k], gradient, gradient.length));
  }

  /** Returns the model, or nothing if there is no coordinate or a derivative is not finite. */
  static Optional<Quadratic> at(Position point, int[] indices) {
    return Spectrum.of(point, indices).map(found -> new Quadratic(point, indices, found));
  }

  /** Returns the fall in value that the model at a point predicts for a step. */
  static double gain(Position point, int[] indices, double[] step) {
    double change = 0;
    for (int i : indices) {
      change += step[i] * point.gradient(i);
      for (int j : indices) {
        change += step[i] * point.hessian(i, j) * step[j] / 2;
      }
    }
    return -change;
  }

  /** Returns the step in all coordinates that minimises the model within a radius. */
  double[] step(double radius, int dimension) {
    int n = slopes.length;
    double[] curvature = spectrum.values;
    // More and Sorensen (1983): raise the shift, by Newton's method, until the step fits.
    double floor = Math.max(0, -curvature[0]);
    double extra = Double.MIN_NORMAL;
    for (int k = 0; k < n; k++) {
      extra = Math.max(extra, Math.abs(slopes[k]) / radius - (curvature[k] + floor));
    }
    double[] along = new double[n];
    double length = 0;
    for (int iteration = 0; iteration < 30; iteration++) {
      double rate = 0;
      for (int k = 0; k < n; k++) {
        along[k] = -slopes[k] / (curvature[k] + floor + extra);
        rate += along[k] * along[k] / (curvature[k] + floor + extra);
      }
      length = Math.sqrt(Blocks.dot(along, along, n));
      if (!(length > 1.01 * radius)) {
        break;
      }
      extra += (length / radius - 1) * length * length / rate;
    }
    if (floor > 0 && length < 0.99 * radius) { // At a saddle, only curvature points downhill.
      along[0] = Math.sqrt(radius * radius - length * length);
    }
    double[] step = new double[dimension];
    for (int k = 0; k < n; k++) {
      for (int i = 0; i < n; i++) {
        step[indices[i]] += along[k] * spectrum.vectors[k][i];
      }
    }
    return step;
  }
}
