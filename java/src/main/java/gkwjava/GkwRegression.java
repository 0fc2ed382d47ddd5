package gkwjava;

import static gkwjava.Arguments.notNull;

import gkwjava.math.Workers;
import gkwjava.regression.mixed.GroupEffects;
import gkwjava.regression.mixed.RowEffects;
import gkwjava.regression.predict.FittedModel;
import gkwjava.regression.predict.Member;
import gkwjava.regression.predict.VarianceComponents;
import gkwjava.regression.rows.Rows;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * An immutable fit of a {@link GkwModel}. Arrays hold the coefficients of each part in turn. Trust
 * it only if its status is converged or boundary, and its density is not cut off.
 *
 * <p>A serialised fit holds none of its rows but the labels of their groups, and opens in every
 * later release.
 */
public final class GkwRegression implements Serializable {
  private static final long serialVersionUID = 1;

  /** Which groups the rows to predict may belong to, under a fit with random effects. */
  public enum Groups {
    /**
     * Groups that the fit has seen, whose effects are their conditional modes. Another label is
     * refused, and a null one gives NaN.
     */
    KNOWN,

    /**
     * Those, or for any other label a new group. Its effects are 0 in the response, the link and
     * the parameters, and every other result integrates over them.
     */
    KNOWN_OR_NEW,

    /** A typical group, whose effects are 0. The rows' random terms are not needed or used. */
    TYPICAL
  }

  /** The whole fit, as named fields with a format version and a checksum. */
  private final byte[] stored;

  private transient volatile StoredRegression decoded;

  GkwRegression(byte[] stored) {
    this.stored = stored;
  }

  StoredRegression state() {
    if (decoded == null) {
      decoded = new StoredRegression(stored);
    }
    return decoded;
  }

  /**
   * Returns what was fitted.
   *
   * @return the model, which names the parts that new rows need
   */
  public GkwModel model() {
    return new GkwModel(state().specification);
  }

  /**
   * Returns the coefficients.
   *
   * @return one for each column, with NaN for a column that those before it already span
   */
  public double[] coefficients() {
    return state().coefficients.clone();
  }

  /**
   * Returns the covariance of the coefficients.
   *
   * @return the flattened matrix, with NaN for aliased and undetermined coefficients
   */
  public double[] covariance() {
    double[] errors = standardErrors();
    int p = errors.length;
    double[] covariance = new double[p * p];
    for (int i = 0; i < p; i++) {
      for (int j = 0; j <= i; j++) {
        covariance[i * p + j] = Double.isNaN(errors[i] + errors[j]) ? Double.NaN : product(i, j);
        covariance[j * p + i] = covariance[i * p + j];
      }
    }
    return covariance;
  }

  /**
   * Returns the standard errors.
   *
   * @return one for each coefficient, with NaN where {@link #covariance} has it
   */
  public double[] standardErrors() {
    double[] errors = new double[state().coefficients.length];
    Arrays.setAll(errors, i -> hasError(i) ? Math.sqrt(product(i, i)) : Double.NaN);
    return errors;
  }

  private double product(int i, int j) {
    return Arrays.stream(state().root).mapToDouble(column -> column[i] * column[j]).sum();
  }

  private boolean hasError(int i) {
    return status() != GkwFit.Status.FAILED
        && !state().undetermined[i]
        && Arrays.stream(state().root).anyMatch(column -> column[i] != 0);
  }

  /**
   * Returns the log-likelihood at the coefficients. With random effects it is the marginal one, by
   * the method that {@link #quadratureNodes} gives, and under REML it is the restricted one.
   *
   * @return the log-likelihood (not its negative), without the penalty
   */
  public double logLikelihood() {
    return state().logLikelihood;
  }

  /**
   * Returns how the random effects were integrated out.
   *
   * @return 1 for Laplace's method, or with no random effects; otherwise the number of nodes of
   *     adaptive quadrature, which is 25 if that took over because Laplace's method failed
   */
  public int quadratureNodes() {
    return state().specification.nodes();
  }

  /**
   * Returns whether Laplace's method was used where it is not to be trusted. The remedy is {@link
   * GkwModel#withQuadrature}, where that can serve.
   *
   * @return whether the Hessian of the effects is nearly singular, or a check of a response with
   *     masses or intervals found that quadrature would move an estimate by half a standard error
   */
  public boolean isLaplacePoor() {
    return state().poorLaplace;
  }

  /**
   * Returns the effective degrees of freedom.
   *
   * @return the number of estimable coefficients, variances and covariances, less what the
   *     penalties take from them
   */
  public double degreesOfFreedom() {
    return state().degreesOfFreedom;
  }

  /**
   * Returns the degrees of freedom of the t distribution for Wald tests and confidence limits.
   *
   * @return under REML with no random effects, the total weight less the number of the first part's
   *     estimable coefficients; otherwise infinity, for the normal distribution
   */
  public double testDegreesOfFreedom() {
    return state().testDegreesOfFreedom;
  }

  /**
   * Returns how far each smooth bends, and its test.
   *
   * @return one for each of the model's smooths, in the order in which they were added
   */
  public List<GkwSmooth> smooths() {
    return state().smooths;
  }

  /**
   * Returns the groupings that have random effects.
   *
   * @return their names, sorted
   */
  public List<String> groupings() {
    return List.copyOf(state().groupings.keySet());
  }

  /**
   * Returns the groups of a grouping.
   *
   * @param grouping one of the {@link #groupings}
   * @return the distinct labels of the rows of positive weight, sorted
   * @throws IllegalArgumentException if the grouping is null or unknown
   */
  public List<String> levels(String grouping) {
    return find(grouping).levels;
  }

  /**
   * Returns the covariance of one group's effects, which are the columns of each term in turn.
   *
   * @param grouping one of the {@link #groupings}
   * @return the flattened matrix, with 0 between different terms
   * @throws IllegalArgumentException if the grouping is null or unknown
   */
  public double[] effectCovariance(String grouping) {
    return find(grouping).effects.covariance();
  }

  /**
   * Returns the conditional modes: each group's most likely effects, given the data.
   *
   * @param grouping one of the {@link #groupings}
   * @return an array of effects for each of its {@link #levels}
   * @throws IllegalArgumentException if the grouping is null or unknown
   */
  public double[][] conditionalModes(String grouping) {
    GroupEffects effects = find(grouping).effects;
    int width = effects.width;
    double[][] modes = new double[levels(grouping).size()][];
    Arrays.setAll(modes, j -> Arrays.copyOfRange(effects.modes, j * width, (j + 1) * width));
    return modes;
  }

  /**
   * Returns the standard deviations of the effects, given the data and the estimates.
   *
   * @param grouping one of the {@link #groupings}
   * @return one for each of the {@link #conditionalModes}
   * @throws IllegalArgumentException if the grouping is null or unknown
   */
  public double[][] conditionalDeviations(String grouping) {
    GroupEffects effects = find(grouping).effects;
    int width = effects.width;
    double[][] deviations = new double[levels(grouping).size()][width];
    for (int j = 0; j < deviations.length; j++) {
      for (int c = 0; c < width; c++) {
        deviations[j][c] = Math.sqrt(effects.conditional[(j * width + c) * width + c]);
      }
    }
    return deviations;
  }

  /**
   * Returns the variances behind the intraclass correlation and R-squared.
   *
   * @param rows the rows to average over, usually those that were fitted. Their weights count, and
   *     their responses and labels do not.
   * @return the fixed, random and residual variances
   * @throws IllegalArgumentException if {@code rows} is null or empty, or does not suit the fit
   * @throws IllegalStateException if the fit has no random effects
   */
  public GkwVariances variances(GkwRows rows) {
    notNull(rows, "rows");
    if (groupings().isEmpty()) {
      throw new IllegalStateException("the variances need a fit with random effects");
    }
    Member member = member(rows, Groups.KNOWN_OR_NEW, 1);
    rows.checks().weights();
    VarianceComponents found = VarianceComponents.of(member, Workers.defaultThreads());
    return new GkwVariances(found.fixed(), found.random(), found.residual());
  }

  private StoredEffects find(String grouping) {
    return RowGroups.find(state().groupings, notNull(grouping, "grouping"));
  }

  /**
   * Returns what kind of point the search found.
   *
   * @return the status, in which a ridge includes separation of a mass
   */
  public GkwFit.Status status() {
    return state().status;
  }

  /**
   * Returns whether the fit is cut off, and so predicts badly.
   *
   * @return whether the density drops to zero just beyond some row
   */
  public boolean isCutOff() {
    return state().cutOff;
  }

  /**
   * Returns the checks of fit that fail. A share tau of the rows should lie below the quantile, and
   * each mass should have its share, whatever the rows' covariates. If not, give those covariates
   * to the second part, or to that mass.
   *
   * @return the failures; none for a failed search, a member of an average, or a fit that was
   *     stored before release 0.4.0, since those are not checked
   */
  public List<GkwMisfit> misfits() {
    return List.copyOf(state().misfits);
  }

  /**
   * Returns how many times stronger than usual the penalty is. It is raised, by 4 at a time, while
   * the fit would be cut off or on a ridge of its extra shapes.
   *
   * @return a power of 4, which is 1 for most penalised fits and for maximum likelihood
   */
  public double penaltyStrength() {
    return state().penaltyStrength;
  }

  /**
   * Predicts for some rows. An aliased column counts for nothing. An offset is added to its part,
   * even to one that was fitted without. Under random effects, the rows must be of {@link
   * Groups#KNOWN} groups.
   *
   * @param rows rows with the designs and offsets of the fit; responses and weights are not used
   * @return the fitted distribution of each row
   * @throws IllegalArgumentException if {@code rows} is null, lacks a design or an offset of the
   *     fit, has another number of columns or an unknown part, or gives a covariate to a part that
   *     was fitted with an intercept alone
   */
  public GkwPrediction predict(GkwRows rows) {
    return predict(rows, Groups.KNOWN);
  }

  /**
   * Predicts for rows of known, new or typical groups. These are alike with no random effects.
   *
   * @param rows rows as {@link #predict(GkwRows)} takes them. Unless their group is typical, they
   *     have the fit's random terms, in the same order within each grouping.
   * @param groups which groups they may belong to
   * @return the fitted distribution of each row
   * @throws IllegalArgumentException if an argument is null, the rows do not suit the fit, or a
   *     label is new where it must be known
   */
  public GkwPrediction predict(GkwRows rows, Groups groups) {
    return new GkwPrediction(
        new GkwRegression[] {this},
        new GkwRows[] {notNull(rows, "rows")},
        new double[] {1},
        notNull(groups, "groups"),
        false);
  }

  RowEffects effects(GkwRows rows, Groups groups) {
    return RowGroups.effects(state().groupings, rows, rows.columns(state().model).count(), groups);
  }

  /** Returns this fit as one member of a prediction, after checking that the rows suit it. */
  Member member(GkwRows rows, Groups groups, double weight) {
    StoredRegression fit = state();
    Rows columns = rows.columns(fit.model);
    List<String> parts = fit.model.parts();
    for (int k = 0; k < parts.size(); k++) {
      fit.layouts.get(k).check(parts.get(k), columns.parts().get(k), columns.count());
    }
    return new Member(
        new FittedModel(fit.model, fit.coefficients, fit.root, fit.undetermined),
        columns,
        weight,
        effects(rows, groups));
  }

  /**
   * Reads a stored fit.
   *
   * @param in the stream
   * @throws IOException if the fit is damaged, or has a newer format
   * @throws ClassNotFoundException if the stream names an unknown class
   */
  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    StoredFields.readObject(in, StoredRegression.KIND, this::state);
  }
}
