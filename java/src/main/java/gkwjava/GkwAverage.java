package gkwjava;

import static gkwjava.Arguments.notNull;

import gkwjava.math.Workers;
import gkwjava.regression.average.Average;
import gkwjava.regression.average.Curve;
import gkwjava.regression.design.Layout;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.search.Specification;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * An immutable, weighted average of up to twenty regressions, for predicting the distribution of
 * new rows: its intervals, quantiles and probabilities.
 *
 * <p>There are five models: the beta mean; the penalised gkw median, with beta or with alpha as its
 * second part; and those two mirrored, so that the family describes 1 - y. Each is fitted with a
 * constant second part, and again with a varying one. Each of those ten may have a smooth twin. The
 * weights are those whose mixture best predicts rows that are left out. Arrays have the members in
 * order, from the best score down.
 *
 * <p>A serialised average holds none of its rows, and opens in every later release.
 */
public final class GkwAverage implements Serializable {
  private static final long serialVersionUID = 1;

  /** The whole average, as named fields with a format version and a checksum. */
  private final byte[] stored;

  private transient volatile StoredAverage decoded;

  private GkwAverage(byte[] stored) {
    this.stored = stored;
  }

  private StoredAverage state() {
    if (decoded == null) {
      decoded = new StoredAverage(stored);
    }
    return decoded;
  }

  /**
   * Fits an average in the place of a beta regression. The varying members take their second part
   * from the design and offset of "phi". If the rows have neither, they take the design of "mean",
   * provided that there are 10 rows for each of its coefficients; or 25 if it has smooths, each of
   * which counts as one.
   *
   * @param model a {@link GkwModel#mean} model, with the link, masses, rounding and smooths of
   *     every member
   * @param rows the rows, as that model takes them
   * @return the average of the members that converge and are not cut off
   * @throws IllegalArgumentException if an argument is null, the model is of another kind or has
   *     REML, the rows have random terms, or the rows do not allow even a beta regression
   */
  public static GkwAverage of(GkwModel model, GkwRows rows) {
    return of(model, rows, false);
  }

  /**
   * Fits an average, perhaps with a smooth twin of each member. In a twin, each column of "mean"
   * that has at least 10 distinct values, and is in no smooth, gets a cubic regression spline with
   * 8 knots. So do those of a varying second part, if there are 25 rows for each coefficient of
   * "mean".
   *
   * @param model as for {@link #of(GkwModel, GkwRows)}
   * @param rows the rows, as that model takes them
   * @param smooth whether to add the twins
   * @return the average of the members that converge and are not cut off
   * @throws IllegalArgumentException as that method does, or if a part would have over 40 curves
   */
  public static GkwAverage of(GkwModel model, GkwRows rows, boolean smooth) {
    Model beta = notNull(model, "model").model();
    notNull(rows, "rows");
    if (!beta.target().hasLocation() || beta.target().tau().isPresent()) {
      throw new IllegalArgumentException(
          "an average chooses its own families: give it GkwModel.mean(link)");
    }
    model.requireNoReml("an average");
    Rows columns = rows.independent("an average").withResponse(beta);
    if (columns.count() == 0) {
      throw new IllegalArgumentException("there are no rows");
    }
    boolean ownSecond = rows.has("phi");
    Average.Spread spread = ownSecond ? Average.Spread.SECOND : Average.Spread.FIRST;
    Specification wanted = model.specification();
    model.requireSmoothsIn(columns);
    Average average =
        new Average(wanted, columns, spread, smooth, Workers.defaultThreads(), () -> {});
    return new GkwAverage(StoredAverage.write(wanted, ownSecond, average));
  }

  /**
   * Returns the members' names.
   *
   * @return names such as "beta", or "gkw(alpha) mirrored, varying, smooth"
   */
  public List<String> names() {
    return state().names;
  }

  /**
   * Returns the members, which have the coefficients. Those of a mirrored member's first part are
   * of y, and its shapes are of 1 - y. Each takes the rows that {@link #memberRows} gives.
   *
   * @return the fit of each member
   */
  public List<GkwRegression> members() {
    return state().members;
  }

  /**
   * Returns the weights.
   *
   * @return each member's share of a prediction; they sum to 1
   */
  public double[] weights() {
    return state().weights.clone();
  }

  /**
   * Returns how well each member predicts rows that it has not seen.
   *
   * @return the sum over rows of the approximate leave-one-out log-likelihood
   */
  public double[] scores() {
    return state().scores.clone();
  }

  /**
   * Returns the standard errors of the {@link #scores}.
   *
   * @return one for each member
   */
  public double[] scoreErrors() {
    return state().scoreErrors.clone();
  }

  /**
   * Returns the standard errors of each score less the best. The members share their rows, so these
   * are the errors by which to compare them.
   *
   * @return one for each member, and 0 for the first
   */
  public double[] differenceErrors() {
    return state().differenceErrors.clone();
  }

  /**
   * Returns whether curves helped: how much the smooth twins add to the score of the whole average.
   *
   * @return that gain, and then its standard error; NaN if there are no twins
   */
  public double[] gainOfCurves() {
    return state().gain.clone();
  }

  /**
   * Returns the models that were fitted and are not members.
   *
   * @return the name of each, followed by the reason
   */
  public List<String> leftOut() {
    return state().leftOut;
  }

  /**
   * Returns whether so many models were {@link #leftOut} that predictions may be poor.
   *
   * @return true if most were, or all the varying ones; false for an average stored by 0.3.0
   */
  public boolean isDepleted() {
    return state().depleted;
  }

  /**
   * Returns the columns that the varying members leave out of their second part, because under
   * about five rows support them, or they have no finite estimate there.
   *
   * @return positions in that part's design, from 0; their coefficients are NaN, as if aliased
   */
  public int[] columnsNotInSpread() {
    return state().notInSpread.clone();
  }

  /**
   * Predicts for some rows, always {@link GkwPrediction#withUncertainty with uncertainty}. The
   * response is the median. There is no link, parameter, standard error or confidence limit. A
   * quantile takes milliseconds a row, which is far longer than one from a single fit.
   *
   * @param rows rows with the designs and offsets of the fit; responses and weights are not used
   * @return the mixture of the members' distributions at each row
   * @throws IllegalArgumentException if {@code rows} is null, or its parts are not those of the fit
   */
  public GkwPrediction predict(GkwRows rows) {
    StoredAverage average = state();
    GkwRows[] own = new GkwRows[average.weights.length];
    Arrays.setAll(own, k -> memberRows(k, rows));
    return new GkwPrediction(
        average.members.toArray(GkwRegression[]::new),
        own,
        average.weights,
        GkwRegression.Groups.KNOWN,
        true);
  }

  /**
   * Returns some rows as one member takes them: under the names of its parts, and for a smooth twin
   * with six more columns for each curve.
   *
   * @param member its position among the {@link #members}
   * @param rows rows with the designs and offsets of the fit
   * @return their covariates, with no response
   * @throws IllegalArgumentException if there is no such member, {@code rows} is null, or its parts
   *     are not those of the fit
   */
  public GkwRows memberRows(int member, GkwRows rows) {
    StoredAverage average = state();
    if (member < 0 || member >= average.weights.length) {
      throw new IllegalArgumentException(
          "there is no member " + member + " among " + average.weights.length + ", counted from 0");
    }
    notNull(rows, "rows").independent("an average");
    Rows columns = rows.columns(average.beta);
    if (rows.has("phi") && !average.ownSecond) {
      throw new IllegalArgumentException(
          "the rows have a design or offset of phi, but the fit had none");
    }
    // Members have other names for these two parts, and a twin has more columns.
    int straight = average.names.indexOf(average.names.get(member).replace(", smooth", ""));
    List<Layout> layouts = average.members.get(straight).state().layouts;
    layouts.get(0).check("mean", columns.parts().get(0), columns.count());
    if (average.varying[member] && average.ownSecond) {
      layouts.get(1).check("phi", columns.parts().get(1), columns.count());
    }
    List<String> parts = average.members.get(member).state().model.parts();
    GkwRows own = renamed(member, parts, rows);
    if (average.smooth[member]) {
      for (Curve curve : average.curves) {
        if (curve.isIn(average.varying[member])) {
          own = own.extended(parts.get(curve.part()), curve.column(), curve::bends);
        }
      }
    }
    return own;
  }

  private GkwRows renamed(int member, List<String> parts, GkwRows rows) {
    StoredAverage average = state();
    Map<String, String> constant = Map.of(parts.get(0), "mean", "zero", "zero", "one", "one");
    if (!average.varying[member]) {
      return rows.renamed(constant, constant);
    }
    Map<String, String> varying = new HashMap<>(constant);
    varying.put(parts.get(1), average.ownSecond ? "phi" : "mean");
    return rows.renamed(varying, average.ownSecond ? varying : constant);
  }

  /**
   * Reads a stored average.
   *
   * @param in the stream
   * @throws IOException if the average is damaged, or has a newer format
   * @throws ClassNotFoundException if the stream names an unknown class
   */
  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    StoredFields.readObject(in, StoredAverage.KIND, this::state);
  }
}
