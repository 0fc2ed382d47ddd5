package gkwjava;

import static gkwjava.Arguments.notNull;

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
import java.io.ObjectStreamField;
import java.io.Serializable;

/**
 * An immutable summary of a sample, on which a likelihood costs the same whatever the sample's
 * size.
 *
 * <p>Summaries of the parts of a data set {@link #merge} into a summary of the whole, in any order
 * and on any machine. The serialised form is under 200 KB and carries a format version.
 */
public final class GkwSample implements Serializable {
  private static final long serialVersionUID = 1;

  /** Java serialisation writes no field, but the numbers alone, as format version 1 always has. */
  @SuppressWarnings("UnusedVariable")
  private static final ObjectStreamField[] serialPersistentFields = {};

  /** The stored form. It is a field for Kryo, which copies fields and calls no writeObject. */
  private double[] stored;

  private transient volatile Summary summary;

  private GkwSample(Summary summary) {
    this.summary = summary;
    stored = SummaryFormat.write(summary);
  }

  /**
   * Returns the summary of no observations.
   *
   * @return the summary from which an aggregation can start
   */
  public static GkwSample empty() {
    return new GkwSample(Summary.EMPTY);
  }

  /**
   * Summarises observations.
   *
   * @param x the observations, all strictly inside (0, 1)
   * @return their summary
   * @throws IllegalArgumentException if {@code x} is null, or has a value out of range, which the
   *     message names
   */
  public static GkwSample of(double[] x) {
    return summarise(notNull(x, "x"), new double[0]);
  }

  /**
   * Summarises observations with weights, which are counts.
   *
   * @param x the observations, all strictly inside (0, 1)
   * @param weights a finite, non-negative weight for each
   * @return their summary
   * @throws IllegalArgumentException if an array is null, their lengths differ, or a value is out
   *     of range, which the message names
   */
  public static GkwSample of(double[] x, double[] weights) {
    if (notNull(weights, "weights").length != notNull(x, "x").length) {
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

  /**
   * Adds the observations of another sample.
   *
   * @param other that sample
   * @return the summary of both
   * @throws IllegalArgumentException if {@code other} is null, or the sum of the weights overflows
   */
  public GkwSample merge(GkwSample other) {
    return new GkwSample(summary().merge(notNull(other, "other").summary()));
  }

  /**
   * Returns the size of the sample.
   *
   * @return the sum of the weights, which without weights is the number of observations
   */
  public double weight() {
    return summary().weight();
  }

  /**
   * Returns the negative log-likelihood, as {@code ll*} would on the observations.
   *
   * @param family the suffix of its methods in {@link Gkw}, such as "kw", in any case
   * @param par the family's parameters, in the order of {@link Gkw}
   * @return one number, which is infinite for a parameter out of range
   * @throws IllegalArgumentException if an argument is null, the family is unknown, {@code par} has
   *     the wrong length, or the sample is empty
   */
  public Result negativeLogLikelihood(String family, double[] par) {
    return evaluate(Arguments.family(family), par, Order.VALUE);
  }

  /**
   * Returns the gradient, as {@code gr*} would on the observations.
   *
   * @param family the suffix of its methods in {@link Gkw}, such as "kw", in any case
   * @param par the family's parameters, in the order of {@link Gkw}
   * @return a derivative for each parameter
   * @throws IllegalArgumentException if an argument is null, the family is unknown, {@code par} has
   *     the wrong length, or the sample is empty
   */
  public Result gradient(String family, double[] par) {
    return evaluate(Arguments.family(family), par, Order.GRADIENT);
  }

  /**
   * Returns the Hessian, as {@code hs*} would on the observations.
   *
   * @param family the suffix of its methods in {@link Gkw}, such as "kw", in any case
   * @param par the family's parameters, in the order of {@link Gkw}
   * @return the symmetric matrix, flattened
   * @throws IllegalArgumentException if an argument is null, the family is unknown, {@code par} has
   *     the wrong length, or the sample is empty
   */
  public Result hessian(String family, double[] par) {
    return evaluate(Arguments.family(family), par, Order.HESSIAN);
  }

  private Result evaluate(Family family, double[] par, Order order) {
    Parameters point = family.expand(notNull(par, "par"));
    if (!point.isValid()) {
      return new Result(Evaluation.undefined(family, order), 0);
    }
    Evaluation evaluation = summary().evaluate(family, point, order);
    return new Result(evaluation.result(), evaluation.relativeError());
  }

  Summary summary() {
    if (summary == null) {
      try {
        summary = SummaryFormat.read(stored);
      } catch (IllegalArgumentException e) {
        throw new IllegalStateException(e.getMessage(), e);
      }
    }
    return summary;
  }

  /**
   * Writes the sample.
   *
   * @param out the stream
   * @throws IOException if the stream fails
   * @serialData one array of doubles, whose first is the format version
   */
  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    out.writeUnshared(stored);
  }

  /**
   * Reads a stored sample.
   *
   * @param in the stream
   * @throws IOException if the sample is damaged, or has a newer format
   * @throws ClassNotFoundException if the stream names an unknown class
   */
  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    try {
      stored = readState(in);
      summary = SummaryFormat.read(stored);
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
  public static final class Result implements Serializable {
    private static final long serialVersionUID = 1;

    /** The numbers. */
    private final double[] values;

    /** Their largest estimated error. */
    private final double relativeError;

    private Result(double[] values, double relativeError) {
      this.values = values;
      this.relativeError = relativeError;
    }

    /**
     * Returns the numbers.
     *
     * @return a copy of them: one number for a negative log-likelihood
     */
    public double[] values() {
      return values.clone();
    }

    /**
     * Returns the error that the summary adds.
     *
     * @return the largest estimated error, as a share of the summed sizes of a number's terms
     */
    public double relativeError() {
      return relativeError;
    }

    /**
     * Returns whether the summary did as well as the observations themselves would.
     *
     * @return whether {@link #relativeError} is at most 1e-12
     */
    public boolean isExact() {
      return relativeError <= Evaluation.TOLERANCE;
    }
  }
}
