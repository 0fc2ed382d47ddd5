package gkwjava.fit;

import gkwjava.likelihood.Evaluation;
import gkwjava.likelihood.Summary;
import gkwjava.model.Family;
import gkwjava.model.Parameters;

/** Evaluates a large sample on a rough summary first, and on the full one only if it must. */
record Evaluator(Summary rough, Summary full) {
  private static final int LARGE = 100_000;
  private static final int ROUGH_PANELS = 14;

  /** The rough summary's value stands if its error is within so many times its rounding error. */
  private static final double GOOD_ENOUGH = 50;

  static Evaluator of(Summary sample) {
    return new Evaluator(sample.count() < LARGE ? sample : sample.rough(ROUGH_PANELS), sample);
  }

  boolean hasRough() {
    return !rough.equals(full);
  }

  Evaluator roughOnly() {
    return new Evaluator(rough, rough);
  }

  Evaluation at(Family family, Parameters point) {
    Evaluation quick = rough.evaluateForSearch(family, point);
    boolean enough = !hasRough() || quick.valueError() <= GOOD_ENOUGH * quick.valueNoise();
    return enough ? quick : full.evaluateForSearch(family, point);
  }
}
