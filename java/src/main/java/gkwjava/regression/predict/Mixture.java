package gkwjava.regression.predict;

import gkwjava.math.ScalarLink;
import gkwjava.regression.response.Model;
import gkwjava.regression.target.ResponseLink;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;

/**
 * One row's distribution, as a weighted mixture of those of one or more models at many linear
 * predictors. A prediction with uncertainty, one for a new group and an average of models are all
 * of this kind.
 */
final class Mixture extends RowDistributions {
  /** Components of less weight than the rule's own error may be lost or inexact with no warning. */
  private static final double NEGLIGIBLE = 1e-3;

  /** From this relative error in the tail, one last step leaves less than 1e-9. */
  private static final double CLOSE = 5e-5;

  /** Bisection alone narrows the range of logits to a rounding error in fewer steps. */
  private static final int MOST_STEPS = 200;

  /** The logits of the least double above 0, and of the greatest below 1, with a little room. */
  private static final double LOWEST_LOGIT = -746;

  private static final double HIGHEST_LOGIT = 38;

  /**
   * One model's share of a mixture.
   *
   * @param distributions one for each component
   * @param logWeights the log of each one's weight in the whole mixture
   * @param rough whether they are so few that exact moments of each would be wasted
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Components(PlugInDistributions distributions, double[] logWeights, boolean rough) {}

  private final List<Components> members;

  /** The log weight of every member's components in turn, given that the response is inside. */
  private final double[] logShares;

  private final boolean known;
  private InsideMoments moments;

  /** Takes a model that says what the response is, and members that have its masses. */
  Mixture(Model model, List<Components> members) {
    super(model, new Masses(1));
    this.members = members;
    int count = members.stream().mapToInt(member -> member.logWeights.length).sum();
    logShares = new double[count];
    Masses all = new Masses(count);
    double lost = 0;
    int k = 0;
    for (Components member : members) {
      for (int i = 0; i < member.logWeights.length; i++, k++) {
        boolean proper = member.distributions.isProper(i);
        logShares[k] = proper ? member.logWeights[i] : Double.NEGATIVE_INFINITY;
        lost += proper ? 0 : Math.exp(member.logWeights[i]);
        all.set(k, member.distributions.masses, i);
      }
    }
    known = lost < 0.5;
    inexact.set(0, known && lost > NEGLIGIBLE);
    lower(logShares, LogSums.of(logShares, new double[count]));
    if (model.zero() || model.one()) {
      masses.setToMean(0, all, logShares);
      Arrays.setAll(logShares, j -> logShares[j] + all.logInside[j]);
      lower(logShares, masses.logInside[0]);
    }
  }

  private static void lower(double[] values, double by) {
    Arrays.setAll(values, i -> values[i] - by);
  }

  @Override
  boolean isKnown(int row) {
    return known;
  }

  @Override
  double[] insideLogDensity(double[] y) {
    return new double[] {logDensity(y[0])};
  }

  @Override
  double[] insideLogTail(double[] y, boolean lower) {
    return new double[] {logTail(y[0], lower)};
  }

  private double logDensity(double y) {
    return LogSums.of(logShares, ofComponents(y, PlugInDistributions::insideLogDensity));
  }

  private double logTail(double y, boolean lower) {
    return LogSums.ofProbabilities(
        logShares, ofComponents(y, (member, at) -> member.insideLogTail(at, lower)));
  }

  /** Returns a function of every component at one value. */
  private double[] ofComponents(
      double y, BiFunction<PlugInDistributions, double[], double[]> function) {
    double[] all = new double[logShares.length];
    int from = 0;
    for (Components member : members) {
      double[] at = new double[member.logWeights.length];
      Arrays.fill(at, y);
      System.arraycopy(function.apply(member.distributions, at), 0, all, from, at.length);
      from += at.length;
    }
    return all;
  }

  @Override
  double[] insideQuantile(double[] p) {
    return each(i -> p[0] > 0 && p[0] < 1 ? solve(p[0]) : p[0]);
  }

  /**
   * Finds a quantile by Newton's method on the logit of the smaller tail, against that of y. A step
   * that leaves the bracket, or is not half as long as the last but one, gives way to bisection.
   */
  private double solve(double p) {
    boolean lower = p <= 0.5;
    double goal = -Math.abs(Math.log(p) - Math.log1p(-p));
    double low = LOWEST_LOGIT;
    double high = HIGHEST_LOGIT;
    double logit = Math.max(low, Math.min(high, startingLogit(p)));
    double lastStep = high - low;
    double stepBefore = lastStep;
    double lastLogit = Double.NaN;
    double lastSlope = Double.NaN;
    for (int step = 0; step < MOST_STEPS; step++) {
      double y = fromLogit(logit);
      double tail = logTail(y, lower);
      double other = -ScalarLink.phi(-tail);
      double excess = (lower ? 1 : -1) * (tail - other - goal); // This rises with y.
      if (Double.isNaN(excess)) {
        return Double.NaN;
      }
      low = excess < 0 ? logit : low;
      high = excess < 0 ? high : logit;
      double slope = Math.exp(logDensity(y) - tail - other + Math.log(y) + Math.log1p(-y));
      // Halley's correction, with the bend that the last two slopes show, while it is a small one.
      double bend = excess * (slope - lastSlope) / ((logit - lastLogit) * 2 * slope * slope);
      double next = logit - excess / (Math.abs(bend) < 0.5 ? slope * (1 - bend) : slope);
      lastLogit = logit;
      lastSlope = slope;
      boolean bracketed = next >= low && next <= high;
      if (Math.abs(excess) < CLOSE) {
        return bracketed ? fromLogit(next) : y;
      }
      if (!bracketed || Math.abs(next - logit) > stepBefore / 2) {
        next = middle(low, high, logit);
      }
      if (fromLogit(next) == y && (bracketed || high - low < 1)) {
        return y;
      }
      stepBefore = lastStep;
      lastStep = Math.abs(next - logit);
      logit = next;
    }
    return fromLogit(logit);
  }

  /** Returns the middle of a bracket, but goes no further than doubling the logit would. */
  private static double middle(double low, double high, double from) {
    double reach = 1 + Math.abs(from);
    return Math.max(from - reach, Math.min(from + reach, (low + high) / 2));
  }

  /** Returns the weighted mean of the logit of the quantile of each member's central component. */
  private double startingLogit(double p) {
    double sum = 0;
    double total = 0;
    for (Components member : members) {
      int centre = member.logWeights.length / 2;
      double logit = ResponseLink.LOGIT.working(member.distributions.insideQuantile(centre, p));
      if (!Double.isNaN(logit)) {
        double weight =
            Math.exp(LogSums.of(member.logWeights, new double[member.logWeights.length]));
        sum += weight * Math.max(LOWEST_LOGIT, Math.min(HIGHEST_LOGIT, logit));
        total += weight;
      }
    }
    return total > 0 ? sum / total : 0;
  }

  private static double fromLogit(double logit) {
    return Math.exp(-ScalarLink.log1pExp(-logit));
  }

  /** The variance is the mean of the components' variances, plus the variance of their means. */
  @Override
  InsideMoments insideMoments(int row) {
    if (moments != null) {
      return moments;
    }
    InsideMoments[] each = new InsideMoments[logShares.length];
    double[] shares = Arrays.stream(logShares).map(Math::exp).toArray();
    double doubtful = 0;
    int k = 0;
    for (Components member : members) {
      for (int i = 0; i < member.logWeights.length; i++, k++) {
        each[k] = member.distributions.insideMoments(i, member.rough);
        boolean failed = Double.isNaN(each[k].mean() + each[k].variance());
        doubtful += failed || member.distributions.inexact.get(i) ? shares[k] : 0;
        if (failed && shares[k] < NEGLIGIBLE) {
          shares[k] = 0;
          each[k] = new InsideMoments(0, 0, 0);
        }
      }
    }
    inexact.set(0, inexact.get(0) || doubtful > NEGLIGIBLE);
    moments = combine(each, shares);
    return moments;
  }

  private static InsideMoments combine(InsideMoments[] each, double[] shares) {
    double total = Arrays.stream(shares).sum();
    double mean = 0;
    double complement = 0;
    for (int k = 0; k < each.length; k++) {
      mean += shares[k] / total * each[k].mean();
      complement += shares[k] / total * each[k].complement();
    }
    double variance = 0;
    for (int k = 0; k < each.length; k++) {
      double gap = mean < 0.5 ? each[k].mean() - mean : each[k].complement() - complement;
      variance += shares[k] / total * (each[k].variance() + gap * gap);
    }
    return new InsideMoments(mean, complement, variance);
  }
}
