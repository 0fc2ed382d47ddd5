package gkwjava.regression.search;

import gkwjava.math.Blocks;
import gkwjava.optimise.Position;
import gkwjava.regression.smooth.Roughness;
import gkwjava.regression.smooth.SpreadAdjustment;
import gkwjava.regression.smooth.WorkingModel;
import gkwjava.regression.smooth.WorkingModel.Choice;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds the coefficients and the smoothness together. Each round chooses the lambdas on a {@link
 * WorkingModel} and takes Newton's step under them, which costs one evaluation of the goal.
 *
 * @param <P> what an evaluation gives
 */
final class Smoothing<P extends Position> {
  /** The rounds end when one gains less log-likelihood than this: 0.004 of a standard error. */
  private static final double SETTLED = 1e-5;

  /** A step that gains less than this is too short to go wrong, or to be judged. */
  private static final double SHORT = 1e-3;

  /** After a step that gained more, the last lambdas were chosen on too poor a model to keep. */
  private static final double LONG = 1;

  /** The spread's adjustment is renewed if its error could cost this share of a round's gain. */
  private static final double STALE = 0.03;

  /**
   * The adjustment is linear, so it would draw extra shapes along their curved valleys unless their
   * penalty is firm. It is, from so many degrees of freedom a row; with fewer, the spread is right
   * to a quarter of a percent anyway.
   */
  private static final double FIRM = 0.005;

  /** Most fits have settled by this round. One that is then no nearer has its lambdas cycling. */
  private static final int PATIENCE = 10;

  private static final int MOST_ROUNDS = 100;

  /** The steps of the trust region that replace a Newton step which falls short. */
  private static final int CAREFUL_STEPS = 5;

  private Goal<P> goal;
  private P point;

  /** How far the point has moved since the spread was adjusted, as the root of a gain. */
  private double drift = Double.POSITIVE_INFINITY;

  private Smoothing(Goal<P> goal, P point) {
    this.goal = goal;
    this.point = point;
  }

  /** Returns the optimum reached from a start, with its own lambdas if the goal has smooths. */
  static <P extends Position> Optimum<P> minimise(Goal<P> goal, P start) {
    Smoothing<P> search = new Smoothing<>(goal, start);
    if (!goal.problem().roughness.isEmpty()) {
      search.settle();
    }
    return new Optimum<>(search.goal, search.goal.minimise(search.point));
  }

  private void settle() {
    double reach = Double.POSITIVE_INFINITY;
    double gain = Double.POSITIVE_INFINITY;
    for (int round = 0; round < MOST_ROUNDS && Double.isFinite(point.cost()); round++) {
      WorkingModel model = modelAt(goal, point);
      Choice choice = adjusted(model, model.choose(reach, gain > LONG && round < PATIENCE));
      if (round >= PATIENCE && choice.gain > gain / 2 && choice.distance() > 0) {
        reach = choice.distance() / 2;
      }
      double penalty = goal.problem().penalty;
      gain = step(choice);
      // The extra shapes' penalty follows the degrees of freedom, which the model does not foresee.
      if (gain < SETTLED && Math.abs(goal.problem().penalty - penalty) <= SHORT * penalty) {
        return;
      }
    }
  }

  private static <P extends Position> WorkingModel modelAt(Goal<P> goal, P point) {
    int[] moving =
        IntStream.concat(IntStream.range(0, goal.integrated()), Arrays.stream(goal.free()))
            .filter(i -> !goal.isBlocked(point, i, -point.gradient(i)))
            .toArray();
    return new WorkingModel(
        goal.problem().roughness, goal.joint(point), goal.scale(), goal.coordinates(point), moving);
  }

  /** Renews the {@link SpreadAdjustment}, if that is worth a pass over the rows. */
  private Choice adjusted(WorkingModel model, Choice choice) {
    RegressionProblem problem = goal.problem();
    Roughness roughness = choice.roughness();
    // The adjustment gains about the square of these degrees of freedom, over the number of rows.
    double freedom = problem.first[1] - roughness.shrunk(1);
    double error = Math.min(freedom, drift * drift) * freedom / problem.scan.insideWeight;
    boolean valleysAreFirm =
        problem.penalty == 0
            || (problem.model.penalised() && freedom > FIRM * problem.scan.insideWeight);
    if (goal.integrated() > 0
        || !roughness.isChosen()
        || !problem.model.target().hasLocation()
        || !valleysAreFirm
        || error < Math.max(SETTLED, STALE * choice.gain)) {
      return choice;
    }
    drift = 0;
    double[] coordinates = Arrays.copyOf(goal.coordinates(point), problem.dimension);
    RegressionObjective rows = goal.givenEffects(point);
    WorkingModel ofRows = model;
    Choice known = choice;
    if (!rows.equals(goal)) {
      rows = rows.on(rows.problem().with(roughness));
      ofRows = modelAt(rows, rows.at(coordinates));
      known = ofRows.choose(0, false);
    }
    return model.adjusted(
        choice,
        SpreadAdjustment.of(
            rows.problem().source,
            rows.objective,
            problem.predictors(coordinates),
            problem.first[1],
            ofRows,
            known));
  }

  /** Returns the gain, which against a wall is far less than the model has promised. */
  private double step(Choice choice) {
    double[] here = goal.coordinates(point);
    double[] there = new double[here.length];
    Blocks.add(here, choice.step, there, here.length);
    Roughness next = choice.roughness();
    double change = next.value(here) - goal.problem().roughness.value(here);
    double enough = point.cost() + goal.scale() * (change - choice.gain / 4);
    goal = goal.on(goal.problem().with(next));
    P trial = goal.at(there, point);
    boolean good = choice.gain < SHORT ? Double.isFinite(trial.cost()) : trial.cost() < enough;
    double gain = choice.gain;
    if (!good) {
      P old = goal.at(here, point);
      trial = goal.approach(trial.cost() < old.cost() ? trial : old, CAREFUL_STEPS);
      gain = (old.cost() - trial.cost()) / goal.scale();
    }
    point = trial;
    drift += Math.sqrt(gain);
    return gain;
  }
}
