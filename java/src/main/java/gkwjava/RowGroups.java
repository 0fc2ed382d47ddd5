package gkwjava;

import gkwjava.GkwRegression.Groups;
import gkwjava.math.Workers;
import gkwjava.regression.mixed.ConditionalEffects;
import gkwjava.regression.mixed.GroupEffects;
import gkwjava.regression.mixed.GroupedRows;
import gkwjava.regression.mixed.Grouping;
import gkwjava.regression.mixed.RowEffects;
import gkwjava.regression.rows.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Matches the groups of some rows to predict with those of a fit. */
final class RowGroups {
  private RowGroups() {}

  /** Returns the rows' effects. Refuses groupings, terms or levels that do not suit the fit. */
  static RowEffects effects(
      Map<String, StoredEffects> fitted, GkwRows rows, int count, Groups groups) {
    List<RandomTerms> given = rows.randomTerms();
    List<String> names = given.stream().map(terms -> terms.name).toList();
    names.forEach(name -> find(fitted, name));
    if (fitted.isEmpty() || groups == Groups.TYPICAL || count == 0) {
      return RowEffects.NONE;
    }
    for (String name : fitted.keySet()) {
      if (!names.contains(name)) {
        throw new IllegalArgumentException(
            "the rows lack the grouping "
                + name
                + ": give them its random terms, or predict with Groups.TYPICAL");
      }
    }
    List<Grouping> groupings = new ArrayList<>();
    for (RandomTerms terms : given) {
      StoredEffects stored = fitted.get(terms.name);
      terms.require(stored.layouts);
      Grouping grouping = terms.grouping(stored.positions);
      groupings.add(groups == Groups.KNOWN ? allKnown(terms, grouping) : grouping);
    }
    List<GroupEffects> effects = names.stream().map(name -> fitted.get(name).effects).toList();
    return new RowEffects(effects, groupings, RowEffects.ModeErrors.NONE);
  }

  /** Adds the error of the modes to some effects. Refuses rows that are not those of the fit. */
  static RowEffects withErrors(RowEffects effects, GkwRegression fitted, GkwRows rows) {
    StoredRegression fit = fitted.state();
    Rows columns = rows.withResponse(fit.model);
    RowEffects own = fitted.member(rows, Groups.KNOWN_OR_NEW, 1).effects();
    GroupedRows data =
        new GroupedRows(columns, own.rows, Workers.defaultThreads(), Workers::checkCancelled);
    ConditionalEffects given = ConditionalEffects.of(fit.model, data, fit.coefficients, own.fitted);
    if (!given.agreesWith(own.fitted)) {
      throw new IllegalArgumentException(
          "these are not the rows that were fitted: they give the groups other effects");
    }
    return effects.rows.isEmpty() ? effects : effects.withErrors(given, data);
  }

  /** Returns a fit's grouping, or refuses its name. */
  static StoredEffects find(Map<String, StoredEffects> fitted, String name) {
    if (!fitted.containsKey(name)) {
      throw new IllegalArgumentException(
          "the fit has no grouping " + name + ": it has " + fitted.keySet());
    }
    return fitted.get(name);
  }

  /** Refuses a new level. A row with no label gets a covariate of NaN, and so no prediction. */
  private static Grouping allKnown(RandomTerms terms, Grouping grouping) {
    double[][] columns = grouping.columns.clone();
    columns[0] = columns[0].clone();
    for (int i = 0; i < grouping.level.length; i++) {
      if (terms.labels[i] == null) {
        columns[0][i] = Double.NaN;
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
    return new Grouping(grouping.name, grouping.levels, grouping.level, columns, grouping.term);
  }
}
