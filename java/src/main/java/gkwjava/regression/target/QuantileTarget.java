package gkwjava.regression.target;

import static gkwjava.model.Parameters.ALPHA;
import static gkwjava.model.Parameters.BETA;
import static gkwjava.model.Parameters.GAMMA;
import static gkwjava.model.Parameters.LAMBDA;

import gkwjava.math.BlockJet;
import gkwjava.math.Jets;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import gkwjava.regression.rows.Workspace;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * A quantile q, then one shape, then the family's remaining shapes. The parameter that is left is
 * solved for. With s = log(-log q), and r = log(-log w^lambda) at that quantile,
 *
 * <pre>
 * r = log lambda + L(log beta + L(log alpha + s))
 * </pre>
 *
 * where L(s) = log(-log(1 - exp(-exp s))), which is its own inverse. McDonald has r = log lambda +
 * s. A mirrored target gives the family to 1 - y, whose 1 - tau quantile is 1 - q.
 */
final class QuantileTarget extends Target {
  private static final long serialVersionUID = 1;

  private final double tau;
  private final ResponseLink link;
  private final int second;
  private final boolean mirrored;
  private final int[] units;

  QuantileTarget(Family family, double tau, ResponseLink link, int second, boolean mirrored) {
    super(family);
    this.tau = tau;
    this.link = link;
    this.second = second;
    this.mirrored = mirrored;
    IntStream rest = Arrays.stream(family.indices()).filter(this::isExtra);
    units = IntStream.concat(IntStream.of(DERIVED, second), rest).toArray();
  }

  /**
   * Here McDonald counts as Kumaraswamy, which it is at gamma = 1, with gamma as an extra shape.
   */
  @Override
  public boolean isExtra(int unit) {
    return family() == Family.MC ? unit == GAMMA : super.isExtra(unit);
  }

  /** Without slopes McDonald's lambda is a constant, and the penalty is that of one sample. */
  @Override
  public int[] penalised(int slopes) {
    return family() == Family.MC && slopes == 0 ? new int[] {LAMBDA} : super.penalised(slopes);
  }

  @Override
  public List<String> parts() {
    return Arrays.stream(units)
        .mapToObj(u -> u == DERIVED ? "quantile" : Parameters.name(u))
        .toList();
  }

  @Override
  public int[] units() {
    return units;
  }

  @Override
  public ResponseLink link() {
    return link;
  }

  @Override
  void fill(Workspace work, BlockJet[] eta, BlockJet[] u) {
    Jets jets = work.jets;
    Tails tails = new Tails(work);
    BlockJet s =
        work.functions.log(
            mirrored
                ? link.mirror().depth(work, jets.subtract(jets.zero(), eta[0]))
                : link.depth(work, eta[0]));
    double p = mirrored ? 1 - tau : tau;
    if (!family().hasInnerLinks()) {
      u[LAMBDA] = jets.subtract(work.ofShapes(u, () -> tails.inverse(family(), u, p)), s);
      return;
    }
    BlockJet logBetaT1 =
        work.ofShapes(
            u,
            () -> work.functions.logLink(jets.subtract(tails.inverse(family(), u, p), u[LAMBDA])));
    if (second == BETA) {
      u[ALPHA] = jets.subtract(work.functions.logLink(jets.subtract(logBetaT1, u[BETA])), s);
    } else {
      u[BETA] = jets.subtract(logBetaT1, work.functions.logLink(jets.add(u[ALPHA], s)));
    }
  }

  @Override
  public double[] predictors(Parameters point) {
    Workspace work = Workspace.ofThread();
    work.jets.reset(1, 0);
    BlockJet[] u = new BlockJet[Parameters.COUNT];
    Arrays.setAll(u, unit -> work.jets.constant(point.logUnit(unit)));
    BlockJet s = new Tails(work).logDepthOfQuantile(family(), u, mirrored ? 1 - tau : tau);
    double depth = Math.exp(s.value()[0]);
    double location = mirrored ? -link.mirror().predictor(depth) : link.predictor(depth);
    return Arrays.stream(units)
        .mapToDouble(k -> k == DERIVED ? location : point.logUnit(k))
        .toArray();
  }

  @Override
  public double[] start(MomentStart guess) {
    double[] start = new double[units.length];
    start[0] = guess.location(tau);
    MomentStart own =
        mirrored ? MomentStart.of(link.mirror(), -guess.centre(), guess.spread()) : guess;
    start[1] = second == ALPHA ? own.logAlpha() : own.logBeta();
    return start;
  }

  @Override
  public boolean isMirrored() {
    return mirrored;
  }

  @Override
  public OptionalDouble tau() {
    return OptionalDouble.of(tau);
  }
}
