package gkwjava.regression.smooth;

import gkwjava.math.Blocks;
import gkwjava.math.Workers;
import gkwjava.optimise.BoxObjective;
import gkwjava.optimise.Position;
import gkwjava.optimise.Spectrum;
import gkwjava.optimise.TrustRegion;
import gkwjava.regression.smooth.Roughness.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The marginal likelihood of the lambdas, if the rows' cost were its quadratic model at one point.
 * So they can be chosen with no further pass over the rows.
 *
 * <p>For that model's Hessian H and the penalties' S, the criterion is the least penalised cost,
 * plus half the log determinant of H + S, less half that of S. Its minimum is the fixed point of
 * Wood and Fasiolo's (2017) update, which Newton's method reaches in far fewer steps.
 */
public final class WorkingModel implements BoxObjective<WorkingModel.Choice> {
  /** A coordinate here is the log of lambda over its balanced value, in units of this. */
  private static final double UNIT = 2;

  /**
   * The curvature of a faint pull toward the balanced lambda. It stops a straight smooth at about
   * 2e-4 degrees of freedom, where the criterion still has a slope to come back by.
   */
  private static final double PULL = 4e-5;

  /** The least curvature of H, which keeps a ridge or an empty level from making it singular. */
  private static final double LEAST_CURVATURE = 1e-8;

  private static final int STEPS = 60;

  private final Roughness roughness;
  private final double[] origin;

  /** The gradient of the rows' cost, and the rows of a root of H. */
  private final double[] slope;

  final List<double[]> root = new ArrayList<>();

  private final boolean[] moves;
  private final int[] free;
  private SpreadAdjustment adjustment;

  /** No coordinate goes further than this from where it is. */
  private double reach;

  /**
   * Takes a point whose derivatives are finite.
   *
   * @param point its cost includes the roughness, and is scaled by {@code scale}
   * @param moving those of its coordinates that may move
   */
  public WorkingModel(
      Roughness roughness, Position point, double scale, double[] coordinates, int[] moving) {
    this.roughness = roughness;
    origin = coordinates;
    adjustment = roughness.adjustment;
    int d = origin.length;
    moves = new boolean[d];
    Arrays.stream(moving).forEach(i -> moves[i] = true);
    double[] added = roughness.gradient(origin);
    slope = new double[d];
    Arrays.setAll(slope, i -> moves[i] ? point.gradient(i) / scale - added[i] : 0);
    Spectrum spectrum =
        Spectrum.of(
                d,
                (i, j) ->
                    moves[i] && moves[j]
                        ? point.hessian(i, j) / scale - roughness.hessian(i, j)
                        : (i == j ? 1 : 0))
            .orElseThrow();
    for (int k = 0; k < d; k++) { // The cost need not be convex, but a determinant needs it to be.
      double curvature = Math.max(LEAST_CURVATURE, Math.abs(spectrum.values[k]));
      root.add(Smooth.scaled(Math.sqrt(curvature), spectrum.vectors[k]));
    }
    free =
        IntStream.range(0, dimension())
            .filter(t -> term(t).isChosen() && moves[term(t).from])
            .toArray();
  }

  private Term term(int t) {
    return roughness.terms.get(t);
  }

  private double coordinateOf(int t, double lambda) {
    return Math.log(lambda / term(t).balanced) / UNIT;
  }

  /**
   * Returns the best lambdas within some reach of the present ones.
   *
   * @param afresh whether to start from the balanced lambdas, and not the present ones
   */
  public Choice choose(double within, boolean afresh) {
    reach = within;
    double[] start = new double[dimension()];
    Arrays.setAll(start, t -> coordinateOf(t, roughness.lambdas[t]));
    Arrays.stream(free).forEach(t -> start[t] = afresh ? 0 : start[t]);
    Choice first = new Choice(clamped(start));
    return within == 0 || free.length == 0 ? first : TrustRegion.minimise(this, first, STEPS);
  }

  /** Returns the same lambdas with another adjustment, which later choices have too. */
  public Choice adjusted(Choice choice, SpreadAdjustment other) {
    adjustment = other;
    return new Choice(choice.place);
  }

  /** Some lambdas, with the criterion there and the step to the model's optimum under them. */
  public final class Choice implements Position {
    public final double[] step;

    /** What that step gains. */
    public final double gain;

    final Determinant determinant;
    private final double[] place;
    private final double[] lambdas;
    private final SpreadAdjustment linear = adjustment;
    private final double[] gradient;
    private final double[][] hessian;
    private double value;
    private double size;

    private Choice(double[] place) {
      Workers.checkCancelled();
      this.place = place;
      int d = origin.length;
      lambdas = new double[place.length];
      Arrays.setAll(lambdas, t -> term(t).balanced * Math.exp(UNIT * place[t]));
      determinant =
          new Determinant(d, root, roughness.terms.stream().map(t -> t.root).toList(), lambdas);
      double[] total = roughness.with(lambdas, linear).gradient(origin);
      Arrays.setAll(total, i -> moves[i] ? total[i] + slope[i] : 0);
      double[] whitened = determinant.factor.weightsOf(total);
      gain = Smooth.trace(whitened) / 2;
      step = Smooth.scaled(-1, determinant.factor.toCoefficients(whitened, 0));
      gradient = new double[place.length];
      hessian = new double[place.length][place.length];
      add(Blocks.dot(slope, step, d) + Blocks.dot(linear.tilt, step, linear.tilt.length));
      add(Blocks.dot(linear.rest, step, linear.rest.length));
      root.forEach(row -> add(Math.pow(Blocks.dot(row, step, d), 2) / 2));
      addPenalties();
      add(1, determinant, IntStream.range(0, place.length).toArray());
      for (Smooth smooth : roughness.smooths) {
        int[] own = roughness.termsOf(smooth);
        if (own.length == 1) { // This determinant is a power of lambda.
          add(-smooth.rank * UNIT * place[own[0]] / 2);
          gradient[own[0]] -= smooth.rank / 2.0;
        } else {
          add(-1, roughness.determinant(smooth, lambdas), own);
        }
      }
      Arrays.stream(free).forEach(t -> add(PULL * place[t] * place[t] / 2));
    }

    private void add(double term) {
      value += term;
      size += Math.abs(term);
    }

    /** Adds the penalties at the optimum, which moves away from a penalty as that grows. */
    private void addPenalties() {
      int d = origin.length;
      double[] optimum = new double[d];
      Blocks.add(origin, step, optimum, d);
      double[] rest = determinant.factor.weightsOf(Arrays.copyOf(linear.rest, d));
      double[][] pushes = new double[place.length][d];
      for (int t = 0; t < place.length; t++) {
        double[] product = Smooth.scaled(Math.sqrt(lambdas[t]), term(t).times(optimum));
        gradient[t] = Smooth.trace(product) / 2;
        add(gradient[t]);
        for (int r = 0; r < product.length; r++) {
          Blocks.addScaled(product[r], determinant.whitened[t][r], pushes[t], d);
        }
        gradient[t] -= Blocks.dot(rest, pushes[t], d);
        for (int s = 0; s <= t; s++) {
          hessian[t][s] = (s == t ? gradient[t] : 0) - Blocks.dot(pushes[s], pushes[t], d);
        }
      }
    }

    private void add(int sign, Determinant of, int[] terms) {
      add(sign * of.halfLog());
      for (int t = 0; t < terms.length; t++) {
        gradient[terms[t]] += sign * of.gradient(t);
        for (int s = 0; s <= t; s++) {
          hessian[terms[t]][terms[s]] += sign * of.hessian(s, t);
        }
      }
    }

    /** Returns the roughness with these lambdas. */
    public Roughness roughness() {
      Roughness chosen = WorkingModel.this.roughness.with(lambdas, linear);
      Arrays.fill(chosen.shrunk, 0);
      for (int t = 0; t < place.length; t++) {
        chosen.shrunk[term(t).smooth.part] += 2 * determinant.gradient(t);
      }
      return chosen;
    }

    /** Returns how far the furthest coordinate is from the present lambdas. */
    public double distance() {
      return Arrays.stream(free)
          .mapToDouble(t -> Math.abs(place[t] - coordinateOf(t, roughness.lambdas[t])))
          .max()
          .orElse(0);
    }

    @Override
    public double cost() {
      return Double.isFinite(value) ? value : Double.POSITIVE_INFINITY;
    }

    /** Far above rounding, since no lambda needs to be known better than this allows. */
    @Override
    public double noise() {
      return 1e-7 + 0x1p-52 * size;
    }

    /** The criterion has no exponential wall for the optimiser to stride down. */
    @Override
    public double size() {
      return Double.POSITIVE_INFINITY;
    }

    @Override
    public double coordinate(int t) {
      return place[t];
    }

    @Override
    public double gradient(int t) {
      return UNIT * gradient[t] + PULL * place[t];
    }

    @Override
    public double hessian(int s, int t) {
      return UNIT * UNIT * hessian[Math.max(s, t)][Math.min(s, t)] + (s == t ? PULL : 0);
    }
  }

  @Override
  public int dimension() {
    return roughness.terms.size();
  }

  @Override
  public int[] free() {
    return free;
  }

  @Override
  public double limit(int t, double direction) {
    double present = coordinateOf(t, roughness.lambdas[t]);
    return direction > 0
        ? Math.min(present + reach, coordinateOf(t, term(t).highest))
        : present - reach;
  }

  @Override
  public Choice move(Choice from, double[] step) {
    return new Choice(stepped(from, step));
  }
}
