package gkwjava.bridge;

import gkwjava.regression.mixed.GroupEffects;
import gkwjava.regression.mixed.Grouping;
import gkwjava.regression.mixed.RowEffects;
import gkwjava.regression.mixed.RowEffects.ModeErrors;
import gkwjava.regression.predict.Chance;
import gkwjava.regression.predict.Coverage;
import gkwjava.regression.predict.FittedModel;
import gkwjava.regression.predict.Member;
import gkwjava.regression.predict.PredictionType;
import gkwjava.regression.predict.Predictions;
import gkwjava.regression.predict.SampleCoordinates;
import gkwjava.regression.predict.VarianceComponents;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.rows.Rows.Column;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** R's predictions for one block of rows, as R/predict-engine.R asks for them. */
final class PredictionCalls {
  private enum Result {
    VALUES,
    ERRORS,
    LOADINGS,
    DRAWS,
    VARIANCES,
    COVERAGE
  }

  private PredictionCalls() {}

  static Reply answer(Fields fields, int threads) throws IOException {
    List<Member> members = new ArrayList<>();
    for (int k = 1; k <= fields.integer("members"); k++) {
      members.add(member(new Fields(new Request(fields.numbers("member" + k), new double[0]))));
    }
    Fields.Writer reply =
        switch (fields.choice("result", Result.class)) {
          case VALUES ->
              values(fields, new Predictions(members, fields.flag("uncertainty"), threads));
          case ERRORS -> errors(fields, new Predictions(members, false, threads));
          case LOADINGS -> loadings(fields, new Predictions(members, false, threads));
          case DRAWS -> draws(fields, new Predictions(members, true, threads));
          case VARIANCES -> variances(VarianceComponents.of(members.get(0), threads));
          case COVERAGE -> coverage(fields);
        };
    return reply.toReply();
  }

  private static Fields.Writer values(Fields fields, Predictions predictions) {
    double[][] values = predictions.values(fields.choice("type", PredictionType.class), at(fields));
    Fields.Writer reply = new Fields.Writer().put("values", joined(values));
    for (Predictions.Doubt doubt : Predictions.Doubt.values()) {
      reply.put(
          doubt.name().toLowerCase(Locale.ROOT),
          Arrays.stream(predictions.rowsWith(doubt)).mapToDouble(row -> row + 1).toArray());
    }
    return reply;
  }

  private static Fields.Writer errors(Fields fields, Predictions predictions) {
    PredictionType type = fields.choice("type", PredictionType.class);
    double[][][] errors =
        predictions.errors(type, at(fields), fields.number("level"), fields.number("df"));
    return new Fields.Writer()
        .put("se", joined(errors[0]))
        .put("lwr", joined(errors[1]))
        .put("upr", joined(errors[2]))
        .put("steep", joined(errors[3]));
  }

  private static Fields.Writer loadings(Fields fields, Predictions predictions) {
    PredictionType type = fields.choice("type", PredictionType.class);
    return new Fields.Writer().put("loadings", joined(predictions.loadings(type)));
  }

  private static List<double[]> at(Fields fields) {
    double[] points = fields.numbers("at");
    return fields.flag("elementwise")
        ? List.of(points)
        : Arrays.stream(points).mapToObj(point -> new double[] {point}).toList();
  }

  /** Each field has the numbers of every chance in turn. The groupings are those drawn anew. */
  private static Fields.Writer draws(Fields fields, Predictions predictions) {
    int count = fields.integer("chances");
    double[][] member = pieces(fields.numbers("member"), count);
    double[][] share = pieces(fields.numbers("share"), count);
    double[][] newLevel = pieces(fields.numbers("new_level"), count);
    double[][] errors = pieces(fields.numbers("errors"), count);
    List<Grouping> groupings = MixedCalls.groupings(fields, "");
    double[][] shifts = new double[count][groupings.isEmpty() ? 0 : share[0].length];
    for (int t = 0; t < groupings.size(); t++) {
      double[][] modes = pieces(fields.numbers("modes " + (t + 1)), count);
      for (int c = 0; c < count; c++) {
        groupings.get(t).addEffects(modes[c], 0, shifts[c]);
      }
    }
    List<Chance> chances =
        IntStream.range(0, count)
            .mapToObj(c -> Chance.of(member[c], share[c], newLevel[c], shifts[c], errors[c]))
            .toList();
    return new Fields.Writer().put("values", predictions.draws(chances));
  }

  private static Fields.Writer variances(VarianceComponents found) {
    return new Fields.Writer()
        .put("fixed", found.fixed())
        .put("random", found.random())
        .put("residual", found.residual());
  }

  /** The groupings are those whose modes count as coefficients. */
  private static Fields.Writer coverage(Fields fields) {
    double p =
        fields.number("p")
            + MixedCalls.fitted(fields, "").stream().mapToDouble(Coverage::effectiveModes).sum();
    double level = fields.number("level");
    double coverage = Coverage.ofPlugIn(level, fields.number("n"), p, fields.flag("unbiased"));
    return new Fields.Writer()
        .put("coverage", coverage)
        .put("short", level - coverage >= Coverage.TOLERATED_SHORTFALL ? 1 : 0);
  }

  /** R sends the linear predictors as the offsets, so the designs serve only their covariance. */
  private static Member member(Fields fields) throws IOException {
    Model model = RegressionCalls.model(fields);
    try (RowTable table = new RowTable(fields, fields.numbers("columns"))) {
      Rows rows = table.rows(model.parts().size());
      int size = rows.parts().stream().mapToInt(part -> part.design().size()).sum();
      double[] root = fields.optional("root");
      boolean[] undetermined = new boolean[size];
      for (double position : fields.optional("undetermined")) {
        undetermined[Request.whole(position)] = true;
      }
      FittedModel fit =
          new FittedModel(
              model, new double[size], pieces(root, root.length / Math.max(1, size)), undetermined);
      Member member = new Member(fit, rows, fields.number("weight"), rowEffects(fields));
      int[] fixed = Arrays.stream(fields.optional("fixed")).mapToInt(Request::whole).toArray();
      // Only a fit to one sample lists its fixed parameters, if only as none.
      return fields.has("fixed") ? SampleCoordinates.of(member, fixed) : member;
    }
  }

  private static RowEffects rowEffects(Fields fields) {
    if (!fields.has("groupings")) {
      return RowEffects.NONE;
    }
    List<Grouping> groupings = MixedCalls.groupings(fields, "");
    List<GroupEffects> fitted = MixedCalls.fitted(fields, "");
    List<double[][]> slopes = new ArrayList<>();
    for (int t = 0; t < groupings.size(); t++) {
      double[] ofModes = fields.numbers("slopes " + (t + 1));
      slopes.add(pieces(ofModes, ofModes.length / fitted.get(t).modes.length));
    }
    double[] variances = fields.optional("mode_variances");
    return new RowEffects(
        fitted,
        groupings,
        variances.length == 0 ? ModeErrors.NONE : new ModeErrors(slopes, Column.of(variances, 0)));
  }

  /** Cuts an array into so many of one length. */
  static double[][] pieces(double[] all, int count) {
    double[][] pieces = new double[count][];
    int length = all.length / Math.max(1, count);
    Arrays.setAll(pieces, k -> Arrays.copyOfRange(all, k * length, (k + 1) * length));
    return pieces;
  }

  static double[] joined(double[][] columns) {
    int rows = columns.length == 0 ? 0 : columns[0].length;
    double[] all = new double[rows * columns.length];
    for (int j = 0; j < columns.length; j++) {
      System.arraycopy(columns[j], 0, all, j * rows, rows);
    }
    return all;
  }
}
