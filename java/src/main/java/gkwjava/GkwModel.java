package gkwjava;

import static gkwjava.Arguments.notNull;

import gkwjava.math.Workers;
import gkwjava.model.FitMethod;
import gkwjava.regression.response.Derivatives;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Pass;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.search.Estimate;
import gkwjava.regression.search.Regression;
import gkwjava.regression.search.Specification;
import gkwjava.regression.smooth.Smooth;
import gkwjava.regression.target.Target;
import gkwjava.regression.target.Targets;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * An immutable regression model, ready to fit to {@link GkwRows}.
 *
 * <p>A model has named {@link #parts}, each a linear predictor. A quantile or a mean has one of the
 * links "logit", "probit", "cloglog", "loglog" and "cauchit". Every other part is the log of its
 * parameter, or of delta + 1; those of masses are log odds against the inside, or the cutpoints of
 * {@link #withOrderedEnds ordered ends}.
 *
 * <p>A new model is penalised, with no mass, no rounding, no smooth and no REML. A serialised model
 * opens in every later release.
 */
public final class GkwModel implements Serializable {
  private static final long serialVersionUID = 2;

  /** The settings, as named fields with a format version and a checksum. */
  private final byte[] stored;

  private transient volatile Specification decoded;

  GkwModel(Specification wanted) {
    stored = StoredModel.write(wanted);
  }

  /** Refuses a smooth that is out of place: past the end of its design, or on the intercept. */
  void requireSmoothsIn(Rows rows) {
    for (Smooth smooth : specification().smooths()) {
      String which = "the smooth of " + parts().get(smooth.part) + " from column " + smooth.first;
      List<Rows.Column> design = rows.parts().get(smooth.part).design();
      if (smooth.width > design.size() - smooth.first) {
        throw new IllegalArgumentException(
            which + " has " + smooth.width + " columns, but the whole design has " + design.size());
      }
      double[] first = new double[rows.count()];
      design.get(smooth.first).read(0, first.length, first);
      if (smooth.width > 1 && Arrays.stream(first).allMatch(x -> x == 1)) {
        throw new IllegalArgumentException(which + " starts at the intercept: start it after that");
      }
    }
  }

  /** Refuses REML, which the named use cannot take. */
  void requireNoReml(String use) {
    if (specification().reml()) {
      throw new IllegalArgumentException(
          use + " cannot use REML, which needs GkwModel.fit(GkwRows): use withReml(false)");
    }
  }

  Specification specification() {
    if (decoded == null) {
      decoded = StoredModel.specification(stored);
    }
    return decoded;
  }

  Model model() {
    return specification().model();
  }

  private GkwModel with(Model model) {
    return new GkwModel(specification().withModel(model));
  }

  private static GkwModel of(Target target) {
    return new GkwModel(
        new Specification(new Model(target, FitMethod.PENALISED, false, false, false, 0)));
  }

  /**
   * Returns a model of a quantile, with the logit link and beta as its shape.
   *
   * @param family any family of {@link Gkw} but "beta"
   * @param tau the probability of the quantile, strictly between 0 and 1
   * @return the model that {@link #quantile(String, double, String, String)} describes
   * @throws IllegalArgumentException if the family is null, unknown or "beta", or tau is out of
   *     range
   */
  public static GkwModel quantile(String family, double tau) {
    return quantile(family, tau, "logit", "beta");
  }

  /**
   * Returns a model of a quantile.
   *
   * @param family any family of {@link Gkw} but "beta"
   * @param tau the probability of the quantile, strictly between 0 and 1
   * @param link "logit", "probit", "cloglog", "loglog" or "cauchit"
   * @param shape the second part, "alpha" or "beta"; for "mc" it is always "delta"
   * @return a model whose parts are "quantile", that shape, and the family's other shapes
   * @throws IllegalArgumentException if an argument is null, or is none of those values
   */
  public static GkwModel quantile(String family, double tau, String link, String shape) {
    return of(
        Targets.quantile(
            Arguments.family(family), tau, notNull(link, "link"), notNull(shape, "shape")));
  }

  /**
   * Returns beta regression.
   *
   * @param link "logit", "probit", "cloglog", "loglog" or "cauchit"
   * @return a model whose parts are "mean" and the precision "phi"
   * @throws IllegalArgumentException if the link is null or unknown
   */
  public static GkwModel mean(String link) {
    return of(Targets.mean(notNull(link, "link")));
  }

  /**
   * Returns a model of a family's own parameters.
   *
   * @param family the suffix of its methods in {@link Gkw}, such as "kw", in any case
   * @return a model with a part for each parameter
   * @throws IllegalArgumentException if the family is null or unknown
   */
  public static GkwModel parameters(String family) {
    return of(Targets.parameters(Arguments.family(family)));
  }

  /**
   * Chooses what a fit maximises.
   *
   * @param method the method
   * @return a model like this, with that method
   * @throws IllegalArgumentException if {@code method} is null
   */
  public GkwModel withMethod(GkwFit.Method method) {
    FitMethod chosen = FitMethod.valueOf(notNull(method, "method").name());
    Model model = model();
    return with(model.with(model.target(), chosen));
  }

  /**
   * Chooses the ends at which a response has a point mass, with a linear predictor of its own.
   *
   * @param zero whether there is a mass at 0, the part "zero"
   * @param one whether there is a mass at 1, the part "one"
   * @return a model like this, with those masses
   */
  public GkwModel withMasses(boolean zero, boolean one) {
    return withEnds(zero, one, false);
  }

  /**
   * Chooses the ends at which a response has a point mass that follows the first linear predictor,
   * eta, with its offset and random effects. Whatever the link, P(0) is 1 / (1 + exp(eta - c0)) and
   * P(1) is 1 / (1 + exp(c1 - eta)). For a mean this is ordered beta regression (Kubinec 2023).
   *
   * @param zero whether there is a mass at 0; the part "zero" is the constant cutpoint c0
   * @param one whether there is a mass at 1; the part "one" is the constant cutpoint c1
   * @return a model like this, with those masses in place of any others
   * @throws IllegalArgumentException if this is a model of the {@link #parameters}
   */
  public GkwModel withOrderedEnds(boolean zero, boolean one) {
    return withEnds(zero, one, true);
  }

  private GkwModel withEnds(boolean zero, boolean one, boolean ordered) {
    Model model = model();
    if (specification().smooths().stream().anyMatch(s -> s.part >= model.interiorParts())) {
      throw new IllegalArgumentException("choose the masses before their smooths");
    }
    return with(new Model(model.target(), model.method(), zero, one, ordered, model.step()));
  }

  /**
   * Reads each value as the interval of some width around it.
   *
   * @param step the step to which the responses were rounded, or 0 if they are exact
   * @return a model like this, with that rounding
   * @throws IllegalArgumentException if the step is not from 0 to 1
   */
  public GkwModel withRounding(double step) {
    Model model = model();
    return with(
        new Model(
            model.target(), model.method(), model.zero(), model.one(), model.ordered(), step));
  }

  /**
   * Chooses restricted maximum likelihood (REML), which integrates the first part's coefficients
   * out. That removes most of the bias of the other parts and of any variances in a small sample.
   * Such fits can be compared by likelihood only if their first parts are the same.
   *
   * @param reml whether to fit by REML
   * @return a model like this, with that choice
   * @throws IllegalArgumentException if REML is chosen for a model of the {@link #parameters}, or
   *     one with {@link #withQuadrature quadrature}
   */
  public GkwModel withReml(boolean reml) {
    if (reml && !model().target().hasLocation()) {
      throw new IllegalArgumentException(
          "REML needs a model of a quantile or a mean, not of the parameters");
    }
    return new GkwModel(specification().withReml(reml));
  }

  /**
   * Penalises some columns of a part as one smooth, whose smoothness the fit chooses. A {@link
   * GkwSpline} gives the columns and the penalty of a curve.
   *
   * @param part one of the {@link #parts}
   * @param first the position of its first column in that part's design, from 0, past any intercept
   * @param penalty a symmetric matrix with no negative eigenvalue, and a row for each column
   * @return a model like this, with one more smooth
   * @throws IllegalArgumentException if an argument is null, or is not as described
   */
  public GkwModel withSmooth(String part, int first, double[][] penalty) {
    return withSmooth(
        part, first, new double[][][] {notNull(penalty, "penalty")}, new double[] {Double.NaN});
  }

  /**
   * Penalises some columns of a part as one smooth, with any number of penalties. The coefficients
   * b maximise the objective less half of lambda b'Sb for each matrix S. If the fit chooses any
   * lambda, its other parts allow for the first part's coefficients, as under REML.
   *
   * @param part one of the {@link #parts}
   * @param first the position of its first column in that part's design, from 0, past any intercept
   * @param penalties symmetric matrices with no negative eigenvalue, and a row for each column
   * @param smoothing the lambda of each, or NaN for the one of greatest marginal likelihood
   * @return a model like this, with one more smooth
   * @throws IllegalArgumentException if an argument is null, or is not as described
   */
  public GkwModel withSmooth(String part, int first, double[][][] penalties, double[] smoothing) {
    int position = parts().indexOf(notNull(part, "part"));
    notNull(smoothing, "smoothing");
    double[][] flat = new double[notNull(penalties, "penalties").length][];
    Arrays.setAll(flat, j -> flattened(notNull(penalties[j], "a penalty")));
    if (position < 0) {
      throw new IllegalArgumentException("the model has no part " + part + ": it has " + parts());
    }
    List<Smooth> all = new ArrayList<>(specification().smooths());
    int width = flat.length == 0 ? 0 : penalties[0].length;
    all.add(new Smooth(position, first, width, flat, smoothing));
    return new GkwModel(specification().withSmooths(all));
  }

  /** Returns nothing for a matrix that is not square, which {@link Smooth} then refuses. */
  private static double[] flattened(double[][] matrix) {
    return Arrays.stream(matrix).allMatch(row -> row != null && row.length == matrix.length)
        ? Arrays.stream(matrix).flatMapToDouble(Arrays::stream).toArray()
        : new double[0];
  }

  /**
   * Chooses how random effects are integrated out, as R's {@code nAGQ} does. Adaptive quadrature is
   * all but exact with 25 nodes, but a fit refuses it unless the rows have one grouping with one
   * effect, or none. Compare the likelihoods of mixed fits only if their {@link
   * GkwRegression#quadratureNodes} are equal.
   *
   * @param nodes 1 for Laplace's method, or up to 100 for quadrature, where 2 is taken as 3
   * @return a model like this, with that choice
   * @throws IllegalArgumentException if {@code nodes} is out of range, or is above 1 under REML
   */
  public GkwModel withQuadrature(int nodes) {
    return new GkwModel(specification().withNodes(nodes));
  }

  /**
   * Returns the names of the parts.
   *
   * @return the names, in the order of their coefficients
   */
  public List<String> parts() {
    return model().parts();
  }

  /**
   * Fits the model. The search is deterministic, and needs no starting values. Random effects are
   * integrated out, and need a model of a quantile or a mean. Where Laplace's method fails, the fit
   * goes on by {@link #withQuadrature quadrature} if that can serve.
   *
   * @param rows the rows, with their responses
   * @return the fit, whose {@link GkwRegression#status} says how far to trust it
   * @throws IllegalArgumentException if {@code rows} is null or has an unknown part, the response
   *     is constant, there are fewer rows than coefficients, a smooth is out of place, or a row is
   *     bad. The message names that row.
   * @throws IllegalStateException if the heap is too small for a fit with random effects or REML
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public GkwRegression fit(GkwRows rows) {
    Rows columns = notNull(rows, "rows").withResponse(model());
    if (columns.count() == 0) {
      throw new IllegalArgumentException("there are no rows");
    }
    requireSmoothsIn(columns);
    return new RowsAtHand(rows, columns).fit(specification());
  }

  /**
   * Fits the model to rows that are elsewhere. REML and random terms are refused.
   *
   * @param source what sums the rows; it is called once for each pass over them
   * @return the fit, whose {@link GkwRegression#status} says how far to trust it
   * @throws IllegalArgumentException if {@link #fit(GkwRows)} would refuse the rows, they change
   *     between passes, or {@code source} is null or does not return the sums of its task
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public GkwRegression fit(GkwSums.Source source) {
    requireNoReml("a fit to a source");
    Pass.Source passes = new CheckedSource(model(), notNull(source, "source"));
    Estimate found = Regression.of(specification(), passes).fit(new double[0]).estimate();
    return new GkwRegression(StoredRegression.write(specification(), found, List.of()));
  }

  /**
   * Returns the negative log-likelihood of some rows, with no penalty. REML and random terms are
   * refused, since their likelihood is no sum over rows.
   *
   * @param rows the rows, with their responses
   * @param coefficients those of each part in turn; NaN, as for an aliased column, counts as 0
   * @return the value and its derivatives, which merge with those of other rows
   * @throws IllegalArgumentException if an argument is null, a row is bad, or there is not one
   *     coefficient for each column
   */
  public GkwSums negativeLogLikelihood(GkwRows rows, double[] coefficients) {
    Model model = model();
    requireNoReml("negativeLogLikelihood");
    Rows columns = notNull(rows, "rows").independent("negativeLogLikelihood").withResponse(model);
    notNull(coefficients, "coefficients");
    if (columns.count() == 0) {
      return GkwSums.empty();
    }
    Derivatives sum = Derivatives.of(model, columns, coefficients, Workers.defaultThreads());
    // NaN and -0 act as 0, so they must not tell two sums apart.
    byte[] point =
        StoredFields.toBytes(
            Arrays.stream(coefficients).map(b -> Math.abs(b) > 0 ? b : 0).toArray());
    return new GkwSums(sum, StoredFields.checksum(point, point.length), rows.census(model));
  }

  /**
   * Reads a stored model.
   *
   * @param in the stream
   * @throws IOException if the model is damaged, or has a newer format
   * @throws ClassNotFoundException if the stream names an unknown class
   */
  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    StoredFields.readObject(in, StoredModel.KIND, this::model);
  }
}
