package gkwjava;

import gkwjava.math.Workers;
import gkwjava.model.Family;
import gkwjava.model.FitMethod;
import gkwjava.regression.response.Derivatives;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Pass;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.search.RegressionSearch;
import gkwjava.regression.target.Target;
import gkwjava.regression.target.Targets;
import java.io.Serializable;
import java.util.List;

/**
 * An immutable regression model, ready to fit to {@link GkwRows}.
 *
 * <p>A model has named {@link #parts}, each a linear predictor. A quantile or a mean has one of the
 * links "logit", "probit", "cloglog", "loglog" and "cauchit". Every other part is the log of its
 * parameter, or of delta + 1; those of masses are log odds against the inside.
 *
 * <p>A new model is penalised, with no mass and no rounding. Bad arguments throw {@link
 * IllegalArgumentException}. Serialised models, rows and sums are for travel within one release.
 */
public final class GkwModel implements Serializable {
  private static final long serialVersionUID = 1;

  private final Model model;

  private GkwModel(Model model) {
    this.model = model;
  }

  private static GkwModel of(Target target) {
    return new GkwModel(new Model(target, FitMethod.PENALISED, false, false, 0));
  }

  /** Returns {@link #quantile(String, double, String, String)} with the logit link and beta. */
  public static GkwModel quantile(String family, double tau) {
    return quantile(family, tau, "logit", "beta");
  }

  /**
   * Returns a model of the tau quantile, for any family but "beta". Its parts are "quantile", the
   * shape ("alpha" or "beta", but always "delta" for "mc"), and the family's other shapes.
   */
  public static GkwModel quantile(String family, double tau, String link, String shape) {
    return of(Targets.quantile(Family.named(family), tau, link, shape));
  }

  /** Returns beta regression, whose parts are "mean" and the precision "phi". */
  public static GkwModel mean(String link) {
    return of(Targets.mean(link));
  }

  /** Returns a model with one part for each of a family's parameters. */
  public static GkwModel parameters(String family) {
    return of(Targets.parameters(Family.named(family)));
  }

  /** Returns this model with another method. */
  public GkwModel withMethod(GkwFit.Method method) {
    FitMethod chosen = FitMethod.valueOf(method.name());
    return new GkwModel(new Model(model.target(), chosen, model.zero(), model.one(), model.step()));
  }

  /** Returns this model with point masses at 0, at 1 or both: the parts "zero" and "one". */
  public GkwModel withMasses(boolean zero, boolean one) {
    return new GkwModel(new Model(model.target(), model.method(), zero, one, model.step()));
  }

  /** Returns this model with each value read as the interval of that width around it. */
  public GkwModel withRounding(double step) {
    return new GkwModel(new Model(model.target(), model.method(), model.zero(), model.one(), step));
  }

  /** Returns the names of the parts, in the order of their coefficients. */
  public List<String> parts() {
    return model.parts();
  }

  /** Fits the model. The search is deterministic, and needs no starting values. */
  public GkwRegression fit(GkwRows rows) {
    return fit(task -> task.apply(rows));
  }

  /**
   * Fits the model to rows that are elsewhere. The source is called once for each pass over them.
   */
  public GkwRegression fit(GkwSums.Source source) {
    Pass.Source passes =
        new Pass.Source() {
          @Override
          public <T extends Pass.Total<T>> T sum(Pass<T> pass) {
            return source.sum(new GkwSums.Task(model, pass)).total();
          }
        };
    return new GkwRegression(
        model, new RegressionSearch(model, passes, new double[0]).fit(new double[0]));
  }

  /** Returns the negative log-likelihood of some rows, with no penalty, and its derivatives. */
  public GkwSums negativeLogLikelihood(GkwRows rows, double[] coefficients) {
    Rows columns = rows.withResponse(model);
    return columns.count() == 0
        ? GkwSums.empty()
        : new GkwSums(Derivatives.of(model, columns, coefficients, Workers.defaultThreads()));
  }
}
