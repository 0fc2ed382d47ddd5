package gkwjava.bridge;

import gkwjava.regression.predict.FittedModel;
import gkwjava.regression.predict.Member;
import gkwjava.regression.predict.PredictionType;
import gkwjava.regression.predict.Predictions;
import gkwjava.regression.response.Model;
import gkwjava.regression.rows.Rows;
import gkwjava.regression.rows.Rows.Column;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** R's predictions for one block of rows, as R/predict.R asks for them. */
final class PredictionCalls {
  private PredictionCalls() {}

  /** Replies with values, or given a critical value with standard errors and limits. */
  static Reply answer(Fields fields, int threads) throws IOException {
    List<Member> members = new ArrayList<>();
    for (int k = 1; k <= fields.integer("members"); k++) {
      members.add(member(new Fields(new Request(fields.numbers("member" + k), new double[0]))));
    }
    Predictions predictions = new Predictions(members, fields.flag("uncertainty"), threads);
    PredictionType type = fields.choice("type", PredictionType.class);
    double[] points = fields.numbers("at");
    List<double[]> at =
        fields.flag("elementwise")
            ? List.of(points)
            : Arrays.stream(points).mapToObj(point -> new double[] {point}).toList();
    if (fields.numbers("critical").length == 0) {
      return new Fields.Writer()
          .put("values", joined(predictions.values(type, at)))
          .put("inexact", predictions.isInexact() ? 1 : 0)
          .toReply();
    }
    double[][][] errors = predictions.errors(type, at, fields.number("critical"));
    return new Fields.Writer()
        .put("se", joined(errors[0]))
        .put("lwr", joined(errors[1]))
        .put("upr", joined(errors[2]))
        .toReply();
  }

  /** R sends the linear predictors as the offsets, so the designs serve only their covariance. */
  private static Member member(Fields fields) throws IOException {
    Model model = RegressionCalls.model(fields);
    try (RowTable table = new RowTable(fields, fields.numbers("columns"))) {
      Rows rows = table.rows(model.parts().size());
      int size = rows.parts().stream().mapToInt(part -> part.design().size()).sum();
      double[] flat = fields.numbers("root");
      double[][] root = new double[size == 0 ? 0 : flat.length / size][];
      Arrays.setAll(root, k -> Arrays.copyOfRange(flat, k * size, (k + 1) * size));
      boolean[] undetermined = new boolean[size];
      for (double position : fields.numbers("undetermined")) {
        undetermined[Request.whole(position)] = true;
      }
      double[] variance = fields.numbers("variance");
      return new Member(
          new FittedModel(model, new double[size], root, undetermined),
          rows,
          fields.number("weight"),
          Column.ZEROS,
          variance.length == 0 ? Column.ZEROS : Column.of(variance, 0));
    }
  }

  private static double[] joined(double[][] columns) {
    int rows = columns[0].length;
    double[] all = new double[rows * columns.length];
    for (int j = 0; j < columns.length; j++) {
      System.arraycopy(columns[j], 0, all, j * rows, rows);
    }
    return all;
  }
}
