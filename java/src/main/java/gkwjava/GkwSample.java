package gkwjava;

import gkwjava.likelihood.Evaluation;
import gkwjava.likelihood.Observations;
import gkwjava.likelihood.Order;
import gkwjava.likelihood.Summary;
import gkwjava.likelihood.SummaryFormat;
import gkwjava.math.Workers;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;

/**
 * An immutable summary of a sample, on which a likelihood costs the same whatever the sample's
 * size.
 *
 * <p>Summaries of the parts of a data set {@link #merge} into a summary of the whole, in any order
 * and on any machine. The serialised form is under 200 KB and carries a format version.
 *
 * <p>A family is named by the suffix of its methods in {@link Gkw}, in any case, and {@code par} is
 * as there. Bad arguments throw {@link IllegalArgumentException}.
 */
public final class GkwSample implements Serializable {
  private static final long serialVersionUID = 1;

  private transient Summary summary;

  private GkwSample(Summary summary) {
    this.summary = summary;
  }

  /** Returns the summary of no observations, from which an aggregation can start. */
  public static GkwSample empty() {
    return new GkwSample(Summary.EMPTY);
  }

  /** Summarises observations, all strictly inside (0, 1). */
  public static GkwSample of(double[] x) {
    return summarise(x, new double[0]);
  }

  /** Summarises observations with finite, non-negative case weights, one for each. */
  public static GkwSample of(double[] x, double[] weights) {
    if (weights.length != x.length) {
      throw new IllegalArgumentException(
          "there are " + weights.length + " weights for " + x.length + " observations");
    }
    for (int i = 0; i < weights.length; i++) {
      if (!(weights[i] >= 0 && Double.isFinite(weights[i]))) {
        throw new IllegalArgumentException(
            "weights[" + i + "] is " + weights[i] + ", not finite and non-negative");
      }
    }
    return summarise(x, weights);
  }

  private static GkwSample summarise(double[] x, double[] weights) {
    int bad = Observations.firstInvalid(x);
    if (bad >= 0) {
      throw new IllegalArgumentException(
          "x[" + bad + "] is " + x[bad] + ", not strictly inside (0, 1)");
    }
    return new GkwSample(Summary.of(x, weights, Workers.defaultThreads()));
  }

  /** Returns the summary of this sample and the other together. */
  public GkwSample merge(GkwSample other) {
    return new GkwSample(summary.merge(other.summary));
  }

  /** Returns the sum of the weights, which without weights is the number of observations. */
  public double weight() {
    return summary.weight();
  }

  /** Returns the negative log-likelihood, as {@code ll*} would on the observations. */
  public Result negativeLogLikelihood(String family, double[] par) {
    return evaluate(Family.named(family), par, Order.VALUE);
  }

  /** Returns the gradient, as {@code gr*} would on the observations. */
  public Result gradient(String family, double[] par) {
    return evaluate(Family.named(family), par, Order.GRADIENT);
  }

  /** Returns the flattened Hessian, as {@code hs*} would on the observations. */
  public Result hessian(String family, double[] par) {
    return evaluate(Family.named(family), par, Order.HESSIAN);
  }

  private Result evaluate(Family family, double[] par, Order order) {
    Parameters point = family.expand(par);
    if (!point.isValid()) {
      return new Result(Evaluation.undefined(family, order), 0);
    }
    Evaluation evaluation = summary.evaluate(family, point, order);
    return new Result(evaluation.result(), evaluation.relativeError());
  }

  Summary summary() {
    return summary;
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    out.writeObject(SummaryFormat.write(summary));
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    try {
      summary = SummaryFormat.read(readState(in));
    } catch (IllegalArgumentException e) {
      throw new InvalidObjectException(e.getMessage());
    }
  }

  private static double[] readState(ObjectInputStream in)
      throws IOException, ClassNotFoundException {
    try {
      if (in.readObject() instanceof double[] state) {
        return state;
      }
    } catch (NegativeArraySizeException | OutOfMemoryError e) {
      // The stream makes an array of the stated length before this class can see that length.
      throw new InvalidObjectException("the sample is damaged, or the heap is full: " + e);
    }
    throw new InvalidObjectException("the sample is damaged: it holds no numbers");
  }

  /** Numbers computed from a summary, with an estimate of the error that the summary adds. */
  public static final class Result {
    private final double[] values;
    private final double relativeError;

    private Result(double[] values, double relativeError) {
      this.values = values;
      this.relativeError = relativeError;
    }

    /** Returns the numbers: one for a negative log-likelihood. */
    public double[] values() {
      return values.clone();
    }

    /** Returns the largest estimated error, as a share of the summed sizes of a number's terms. */
    public double relativeError() {
      return relativeError;
    }

    /** Returns whether that share is at most 1e-12. If not, only the observations can do better. */
    public boolean isExact() {
      return relativeError <= Evaluation.TOLERANCE;
    }
  }
}
