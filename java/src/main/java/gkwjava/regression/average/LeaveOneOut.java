package gkwjava.regression.average;

import gkwjava.math.ScalarLink;
import gkwjava.regression.predict.FittedModel;
import gkwjava.regression.predict.Member;
import gkwjava.regression.predict.PredictionType;
import gkwjava.regression.predict.Predictions;
import gkwjava.regression.rows.RowCursor;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.search.Estimate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Each row's log-likelihood under a fit that has not seen it, with the error of that fit's
 * estimates. Most rows need only {@link OneStep}, and the few that it doubts are fitted again.
 */
final class LeaveOneOut {
  /** With this limit, a member's whole score is typically within 0.2 of that from all refits. */
  private static final double MOST_DOUBT = 1;

  /** No member is fitted again more often than this, which bounds the time. */
  private static final int MOST_REFITS = 5;

  /** Tails whose logarithms are closer than this have too few digits in their difference. */
  private static final double NARROW = 1e-5;

  /** The weight of each row that has any; but 0 if nothing could predict it without itself. */
  final double[] weights;

  private final int[] positions;

  LeaveOneOut(SharedRows shared) {
    positions = shared.positions();
    double[] all = shared.values(shared.rows.weights());
    boolean[] alone = shared.alone();
    weights = new double[positions.length];
    Arrays.setAll(weights, i -> alone[i] ? 0 : all[positions[i]]);
  }

  /** Returns a value for each of the {@link #weights}. */
  double[] of(Attempt member) {
    OneStep step = new OneStep(member.model, member.rows, member.estimate, weights.length);
    double[] scores = step.scores;
    Arrays.setAll(scores, i -> weights[i] > 0 ? scores[i] : 0);
    List<Integer> doubtful =
        IntStream.range(0, scores.length)
            .filter(i -> weights[i] > 0 && step.doubts[i] > MOST_DOUBT)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -step.doubts[i]))
            .limit(MOST_REFITS)
            .toList();
    for (int i : doubtful) {
      member
          .without(positions[i])
          .map(others -> predicted(member, others, positions[i]))
          .filter(Double::isFinite)
          .ifPresent(score -> scores[i] = score);
    }
    return scores;
  }

  /** Returns the log density of one row's response, or the log probability of its interval. */
  private static double predicted(Attempt member, Estimate others, int position) {
    Rows row = oneRow(member.rows, position);
    FittedModel fit =
        new FittedModel(member.model, others.coefficients, others.root, others.undetermined);
    Predictions predictions = new Predictions(List.of(Member.of(fit, row, 1)), true, 1);
    RowCursor response = new RowCursor(member.model.step(), row, 0, 1, false);
    response.next();
    double lower = response.lower[0];
    double upper = response.upper[0];
    double width = response.width[0];
    if (width == 0) {
      return at(predictions, PredictionType.LOG_DENSITY, lower);
    }
    // An interval that reaches 0 holds any mass there.
    double from = lower == 0 ? -1 : lower;
    double outer = at(predictions, PredictionType.LOG_PROBABILITY, upper);
    double beyond = at(predictions, PredictionType.LOG_SURVIVAL, from);
    double inner =
        outer < beyond
            ? at(predictions, PredictionType.LOG_PROBABILITY, from)
            : at(predictions, PredictionType.LOG_SURVIVAL, upper);
    double smaller = Math.min(outer, beyond);
    return smaller - inner > NARROW
        ? smaller - ScalarLink.phi(smaller - inner)
        : at(predictions, PredictionType.LOG_DENSITY, lower + width / 2) + Math.log(width);
  }

  private static double at(Predictions predictions, PredictionType type, double y) {
    return predictions.values(type, List.of(new double[] {y}))[0][0];
  }

  private static Rows oneRow(Rows rows, int position) {
    List<Rows.Part> parts =
        rows.parts().stream()
            .map(
                part ->
                    new Rows.Part(
                        part.design().stream().map(column -> from(column, position)).toList(),
                        from(part.offset(), position)))
            .toList();
    return new Rows(
        1, from(rows.lower(), position), from(rows.upper(), position), Rows.Column.ONES, parts);
  }

  private static Rows.Column from(Rows.Column column, int position) {
    return (from, n, out) -> column.read(position + from, n, out);
  }
}
