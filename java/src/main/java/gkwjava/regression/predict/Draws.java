package gkwjava.regression.predict;

import gkwjava.math.Blocks;
import gkwjava.model.Parameters;
import gkwjava.regression.response.Model;
import java.util.Arrays;
import java.util.List;

/**
 * Turns {@link Chance chances} into the responses of one member, for a block of rows. Draws wait
 * until they fill a block, since an average or a small sample has few in each chance.
 */
final class Draws {
  /** An error of the shapes is halved at most so many times, to a thousandth of itself. */
  private static final int MOST_HALVINGS = 10;

  private final FittedModel fit;
  private final int position;

  /** Where this member's values begin among a chance's errors. */
  private final int firstError;

  private final RowPredictors rows;
  private final double[] variances;
  private final boolean[] skewed;
  private final double[] out;
  private final Batch plain;
  private final Batch small;

  /** Takes the member at a position, and where to put its responses. */
  Draws(List<Member> members, int position, int from, int count, double[] out) {
    this.position = position;
    this.out = out;
    fit = members.get(position).fit();
    firstError = members.stream().limit(position).mapToInt(m -> m.fit().root().length).sum();
    rows = new RowPredictors(members.get(position), from, count);
    variances = rows.newLevelVariances();
    skewed =
        fit.root().length == 0
            ? new boolean[count]
            : SmallResponseCoordinates.suit(rows, rows::directions);
    plain = new Batch(false);
    small = new Batch(true);
  }

  /** Takes a chance, whose responses go from a place in the result onward. */
  void add(Chance chance, int place) {
    double[] member = rows.read(chance.member());
    double[] share = rows.read(chance.share());
    double[] newLevel = rows.read(chance.newLevel());
    double[] shift = rows.read(chance.shift());
    double[][] error = new double[rows.eta.length][rows.count];
    if (fit.root().length > 0) {
      rows.addTerms(fit.error(chance.errors(), firstError), error);
    }
    for (int i = 0; i < rows.count; i++) {
      if (member[i] == position) {
        // The coordinates are those that Quadrature takes, so draws follow the predicted mixture.
        Batch batch = skewed[i] && variances[i] == 0 ? small : plain;
        batch.add(i, shift[i] + Math.sqrt(variances[i]) * newLevel[i], error, share[i], place + i);
      }
    }
  }

  /** Makes the draws that still wait. */
  void finish() {
    plain.flush();
    small.flush();
  }

  /** Draws that wait, in the model's own coordinates or in {@link SmallResponseCoordinates}. */
  private final class Batch {
    private final boolean changed;
    private final double[][] eta = new double[rows.eta.length][Blocks.SIZE];
    private final double[][] errors = new double[rows.eta.length][Blocks.SIZE];
    private final double[] shares = Blocks.create();
    private final int[] places = new int[Blocks.SIZE];
    private int size;

    Batch(boolean changed) {
      this.changed = changed;
    }

    void add(int row, double shift, double[][] error, double share, int place) {
      for (int part = 0; part < eta.length; part++) {
        eta[part][size] = rows.eta[part][row] + (part == 0 ? shift : 0);
        errors[part][size] = error[part][row];
      }
      shares[size] = share;
      places[size++] = place;
      if (size == Blocks.SIZE) {
        flush();
      }
    }

    void flush() {
      if (size == 0) {
        return;
      }
      double[][] centre =
          Arrays.stream(eta).map(part -> Arrays.copyOf(part, size)).toArray(double[][]::new);
      PlugInDistributions drawn = changed ? inSmallCoordinates(centre) : erring(rows.model, centre);
      double[] y = drawn.quantile(Arrays.copyOf(shares, size));
      for (int i = 0; i < size; i++) {
        // A draw from inside that rounds to an end becomes the nearest double inside.
        if (y[i] == 0 && shares[i] > Math.exp(drawn.masses.logZero[i])) {
          y[i] = Double.MIN_VALUE;
        } else if (y[i] == 1 && 1 - shares[i] > Math.exp(drawn.masses.logOne[i])) {
          y[i] = Math.nextDown(1.0);
        }
        out[places[i]] = y[i];
      }
      size = 0;
    }

    private PlugInDistributions inSmallCoordinates(double[][] centre) {
      CoordinateChange change = SmallResponseCoordinates.of(rows.model, centre);
      for (int i = 0; i < size; i++) {
        int row = i;
        double[] moved = change.moved(i, Arrays.stream(errors).mapToDouble(e -> e[row]).toArray());
        for (int part = 0; part < moved.length; part++) {
          errors[part][i] = moved[part];
        }
      }
      return erring(change.model, change.eta);
    }

    /**
     * Returns the distributions with their errors. One can narrow a row until its beta overflows.
     * Its spread is then negligible, so the error of its shapes is halved until beta is a number.
     */
    private PlugInDistributions erring(Model model, double[][] centre) {
      for (int halvings = 0; ; halvings++) {
        double[][] moved = new double[centre.length][size];
        for (int part = 0; part < moved.length; part++) {
          Blocks.add(centre[part], errors[part], moved[part], size);
        }
        PlugInDistributions drawn = new PlugInDistributions(model, moved);
        if (fit.root().length == 0 || halvings == MOST_HALVINGS || !halvedOverflows(drawn)) {
          return drawn;
        }
      }
    }

    private boolean halvedOverflows(PlugInDistributions drawn) {
      double[] beta = drawn.parameter(Parameters.BETA);
      boolean any = false;
      for (int i = 0; i < size; i++) {
        if (drawn.isKnown(i) && !Double.isFinite(beta[i])) {
          any = true;
          for (int part = 1; part < drawn.model.interiorParts(); part++) {
            errors[part][i] /= 2;
          }
        }
      }
      return any;
    }
  }
}
