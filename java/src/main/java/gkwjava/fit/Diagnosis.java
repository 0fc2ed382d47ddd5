package gkwjava.fit;

import static gkwjava.model.Parameters.COUNT;
import static gkwjava.model.Parameters.DELTA;

import gkwjava.math.Workers;
import gkwjava.optimise.Covariance;
import gkwjava.optimise.SearchStatus;
import gkwjava.optimise.Spectrum;
import gkwjava.optimise.TrustRegion;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Decides whether the end of a search is a maximum or a ridge.
 *
 * <p>On a curved ridge the Hessian alone cannot tell. So unless it is clearly positive definite,
 * the point is probed: each parameter is moved by a factor of e both ways, and the others are
 * fitted again.
 */
final class Diagnosis {
  /** With every eigenvalue above this, no probe is needed. */
  private static final double CLEAR_CURVATURE = 0.05;

  /** A probe that loses less log-likelihood than this is on a ridge. */
  private static final double FLAT = 1e-5;

  /** A parameter is on a ridge if a probe along that ridge drags its coordinate this far. */
  private static final double DRAGGED = 0.05;

  /** A probe that gains this much log-likelihood shows that the search stopped too soon. */
  private static final double WORTHWHILE = 1e-4;

  private static final int RESTARTS = 3;
  private static final int PROBE_STEPS = 30;

  final Point point;
  private final Problem problem;
  private final List<Probe> probes;

  private record Probe(int index, Point end) {}

  /** A status, the undetermined parameters, the covariance's root, and how many were free. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Verdict(SearchStatus status, boolean[] onRidge, double[][] root, int free) {}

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
      Point end = problem.minimise(better.get().parameters(), TrustRegion.FULL);
      diagnosis = new Diagnosis(problem, end, threads);
    }
    return diagnosis;
  }

  private boolean isClearMaximum() {
    return problem.interior(point).length == problem.free.length
        && isStationary()
        && Spectrum.of(point, problem.free)
            .map(found -> found.values[0] > CLEAR_CURVATURE)
            .orElse(false);
  }

  private boolean isStationary() {
    return TrustRegion.remainingGain(problem, point) < WORTHWHILE + 10 * point.doubt();
  }

  /**
   * Probes one parameter. At a search limit it moves by a tenth of its coordinate, since there the
   * others change only with the log of that, and a move of 1 would not reveal them.
   */
  private Probe probe(int index, double direction) {
    double reach = problem.hasRunOff(point, index) ? Math.abs(point.coordinate(index)) / 10 : 0;
    double value = problem.moved(point, index, Math.copySign(Math.max(1, reach), direction));
    Problem held = problem.holding(index, value);
    return new Probe(index, held.minimise(point.parameters(), PROBE_STEPS));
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

  Verdict verdict() {
    boolean[] onRidge = ridge();
    int[] moving = problem.interior(point);
    boolean mustPin = Covariance.any(onRidge) && moving.length == problem.free.length;
    double[][] root = Covariance.root(point, moving, onRidge, mustPin, FLAT);
    SearchStatus status = SearchStatus.CONVERGED;
    if (!Double.isFinite(point.value())) {
      status = SearchStatus.FAILED;
    } else if (Covariance.any(onRidge)) {
      status = SearchStatus.RIDGE;
    } else if (!isStationary()) {
      status = SearchStatus.FAILED;
    } else if (problem.isFree(DELTA) && problem.hasBoundary(DELTA) && point.parameter(DELTA) == 0) {
      status = SearchStatus.BOUNDARY;
    }
    return new Verdict(status, onRidge, root, problem.free.length);
  }
}
