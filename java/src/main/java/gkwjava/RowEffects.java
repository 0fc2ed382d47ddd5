package gkwjava;

import gkwjava.GkwRegression.Groups;
import gkwjava.math.Blocks;
import gkwjava.regression.mixed.Grouping;
import gkwjava.regression.rows.Rows.Column;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** What a fit's random effects add to the first linear predictor of some rows to predict. */
final class RowEffects {
  /** The sum of each row's modes. It is NaN if the row lacks a group or a covariate. */
  final Column shift;

  /** The variance of the effects of each row's new groups. */
  final Column variance;

  /** Whether any row is of a group that the fit has seen. */
  final boolean known;

  /** Refuses rows whose groupings, terms or levels do not suit the fit. */
  RowEffects(Map<String, StoredEffects> fitted, GkwRows rows, int count, Groups groups) {
    List<RandomTerms> given = rows.randomTerms();
    List<String> names = given.stream().map(terms -> terms.name).toList();
    names.forEach(name -> find(fitted, name));
    if (fitted.isEmpty() || groups == Groups.TYPICAL || count == 0) {
      shift = Column.ZEROS;
      variance = Column.ZEROS;
      known = false;
      return;
    }
    for (String name : fitted.keySet()) {
      if (!names.contains(name)) {
        throw new IllegalArgumentException(
            "the rows lack the grouping "
                + name
                + ": give them its random terms, or predict with Groups.TYPICAL");
      }
    }
    double[] shifts = new double[count];
    double[] variances = new double[count];
    boolean anyKnown = false;
    for (RandomTerms terms : given) {
      StoredEffects stored = fitted.get(terms.name);
      terms.require(stored.layouts);
      Grouping grouping = terms.grouping(stored.positions);
      Blocks.add(shifts, stored.effects.shifts(grouping), shifts, count);
      Blocks.add(variances, stored.effects.newLevelVariances(grouping), variances, count);
      anyKnown |= Arrays.stream(grouping.level).anyMatch(level -> level != Grouping.UNKNOWN);
      if (groups == Groups.KNOWN) {
        requireKnown(terms, grouping, shifts);
      }
    }
    for (int i = 0; i < count; i++) {
      if (!Double.isFinite(shifts[i] + variances[i])) {
        shifts[i] = Double.NaN;
        variances[i] = 0;
      }
    }
    shift = Column.of(shifts, 0);
    variance =
        Arrays.stream(variances).anyMatch(v -> v > 0) ? Column.of(variances, 0) : Column.ZEROS;
    known = anyKnown;
  }

  /** Returns whether any row has effects to integrate over. */
  boolean integrates() {
    return !variance.equals(Column.ZEROS);
  }

  /** Returns a fit's grouping, or refuses its name. */
  static StoredEffects find(Map<String, StoredEffects> fitted, String name) {
    if (!fitted.containsKey(name)) {
      throw new IllegalArgumentException(
          "the fit has no grouping " + name + ": it has " + fitted.keySet());
    }
    return fitted.get(name);
  }

  /** Refuses a new level, and marks a row with no label as missing. */
  private static void requireKnown(RandomTerms terms, Grouping grouping, double[] shifts) {
    for (int i = 0; i < shifts.length; i++) {
      if (terms.labels[i] == null) {
        shifts[i] = Double.NaN;
      } else if (grouping.level[i] == Grouping.UNKNOWN) {
        throw new IllegalArgumentException(
            "in row "
                + i
                + ", "
                + terms.name
                + " has the new level \""
                + terms.labels[i]
                + "\": predict with Groups.KNOWN_OR_NEW for a new group, or Groups.TYPICAL for a"
                + " typical one");
      }
    }
  }
}
