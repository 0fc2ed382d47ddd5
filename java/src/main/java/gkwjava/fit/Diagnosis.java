package gkwjava.fit;

import static gkwjava.model.Parameters.COUNT;
import static gkwjava.model.Parameters.DELTA;

import gkwjava.fit.Fit.Status;
import gkwjava.math.Workers;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Decides whether the end of a search is a maximum or a ridge.
 *
 * <p>On a curved ridge the Hessian alone cannot tell. So unless it is clearly positive definite,
 * each parameter is moved by a factor of e both ways, and the others are fitted again.
 */
final class Diagnosis {
  /** With every eigenvalue above this, no probe is needed. */
  private static final double CLEAR_CURVATURE = 0.05;

  /** A probe that loses less log-likelihood than this is on a ridge. */
  private static final double FLAT = 1e-5;

  /** A coordinate that moves this far along with a ridge's probe is part of that ridge. */
  private static final double DRAGGED = 0.05;

  /** A gain that is worth another search. */
  private static final double WORTHWHILE = 1e-4;

  private static final int RESTARTS = 3;
  private static final int PROBE_STEPS = 30;

  final Point point;
  private final Problem problem;
  private final List<Probe> probes;

  private record Probe(int index, Point end) {}

  private Diagnosis(Problem problem, Point point, int threads) {
    this.problem = problem;
    this.point = point;
    int[] moves =
        isClearMaximum()
            ? new int[0]
            : IntStream.range(0, 2 * COUNT)
                .filter(k -> problem.isFree(k / 2) && !problem.isBlocked(point, k / 2, k % 2 - 0.5))
                .toArray();
    probes = Workers.map(moves.length, threads, k -> probe(moves[k] / 2, moves[k] % 2 - 0.5));
  }

  /** Diagnoses a point, first moving on from it for as long as a probe finds better. */
  static Diagnosis settle(Problem problem, Point start, int threads) {
    Diagnosis diagnosis = new Diagnosis(problem, start, threads);
    for (int restart = 0; restart < RESTARTS; restart++) {
      double target = diagnosis.point.value() - diagnosis.point.doubt() - WORTHWHILE;
      Optional<Point> better =
          diagnosis.probes.stream()
              .map(Probe::end)
              .filter(end -> end.cost() < target)
              .min(Comparator.comparingDouble(Point::cost));
      if (better.isEmpty()) {
        break;
      }
      Point end = TrustRegion.minimise(problem, better.get().parameters(), TrustRegion.FULL);
      diagnosis = new Diagnosis(problem, end, threads);
    }
    return diagnosis;
  }

  private boolean isClearMaximum() {
    return interior().length == problem.free.length
        && isStationary()
        && spectrum(problem.free).map(found -> found.values[0] > CLEAR_CURVATURE).orElse(false);
  }

  private boolean isStationary() {
    return TrustRegion.remainingGain(problem, point) < WORTHWHILE + 10 * point.doubt();
  }

  private int[] interior() {
    return Arrays.stream(problem.free)
        .filter(i -> !problem.isBlocked(point, i, 1) && !problem.isBlocked(point, i, -1))
        .toArray();
  }

  private Optional<Spectrum> spectrum(int[] indices) {
    return Spectrum.of(point.hessian(indices));
  }

  /** At a far limit the move is longer, because other parameters follow the coordinate's log. */
  private Probe probe(int index, double direction) {
    double reach = problem.hasRunOff(point, index) ? Math.abs(point.coordinate(index)) / 10 : 0;
    double value = problem.moved(point, index, Math.copySign(Math.max(1, reach), direction));
    Problem held = problem.holding(index, value);
    return new Probe(index, TrustRegion.minimise(held, point.parameters(), PROBE_STEPS));
  }

  private boolean[] ridge() {
    boolean[] onRidge = new boolean[COUNT];
    for (Probe probe : probes) {
      Point end = probe.end;
      // A probe cut short by delta = 0 says nothing, however little it loses.
      boolean far = Math.abs(end.coordinate(probe.index) - point.coordinate(probe.index)) > 0.5;
      boolean flat = far && end.value() - end.doubt() < point.cost() + FLAT;
      if (flat || problem.hasRunOff(point, probe.index)) {
        for (int i : problem.free) {
          onRidge[i] |= Math.abs(end.coordinate(i) - point.coordinate(i)) > DRAGGED;
        }
      }
    }
    return onRidge;
  }

  Fit toFit() {
    boolean[] onRidge = ridge();
    double[][] root = covarianceRoot(onRidge);
    Status status = Status.CONVERGED;
    if (!Double.isFinite(point.value())) {
      status = Status.FAILED;
    } else if (any(onRidge)) {
      status = Status.RIDGE;
    } else if (!isStationary()) {
      status = Status.FAILED;
    } else if (problem.isFree(DELTA) && point.parameter(DELTA) == 0) {
      status = Status.BOUNDARY;
    }
    return new Fit(point, status, onRidge, root);
  }

  /**
   * Inverts the Hessian, after pinning one coordinate for each flat direction and marking it. That
   * is a generalised inverse, so it is right for whatever the data does determine.
   */
  private double[][] covarianceRoot(boolean[] onRidge) {
    double[][] root = new double[COUNT][COUNT];
    int[] moving = interior();
    boolean mustPin = any(onRidge) && moving.length == problem.free.length;
    for (Optional<Spectrum> found = spectrum(moving); found.isPresent(); found = spectrum(moving)) {
      Spectrum spectrum = found.get();
      if (!mustPin && spectrum.values[0] > (any(onRidge) ? FLAT : 0)) {
        for (int i = 0; i < moving.length; i++) {
          for (int k = 0; k < moving.length; k++) {
            root[moving[i]][k] = spectrum.vectors[k][i] / Math.sqrt(spectrum.values[k]);
          }
        }
        break;
      }
      int pinned = moving[largest(spectrum.vectors[0])];
      onRidge[pinned] = true;
      moving = Arrays.stream(moving).filter(i -> i != pinned).toArray();
      mustPin = false;
    }
    return root;
  }

  private static int largest(double[] vector) {
    return IntStream.range(0, vector.length)
        .reduce((i, j) -> Math.abs(vector[j]) > Math.abs(vector[i]) ? j : i)
        .orElseThrow();
  }

  private static boolean any(boolean[] flags) {
    return IntStream.range(0, flags.length).anyMatch(i -> flags[i]);
  }
}
