package gkwjava.bridge;

import gkwjava.regression.smooth.Smooth;
import gkwjava.regression.smooth.SmoothReport;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The fields of smooths, as R/smooth-summary.R sends and reads them. */
final class SmoothFields {
  private SmoothFields() {}

  static List<Smooth> read(Fields fields) {
    return IntStream.rangeClosed(1, fields.has("smooths") ? fields.integer("smooths") : 0)
        .mapToObj(i -> read(fields, " " + i))
        .toList();
  }

  private static Smooth read(Fields fields, String suffix) {
    int width = fields.integer("smooth width" + suffix);
    double[] lambdas = fields.numbers("smooth sp" + suffix);
    double[] all = fields.numbers("smooth penalties" + suffix);
    double[][] penalties = new double[all.length / (width * width)][];
    Arrays.setAll(
        penalties, j -> Arrays.copyOfRange(all, j * width * width, (j + 1) * width * width));
    return new Smooth(
        fields.integer("smooth part" + suffix),
        fields.integer("smooth first" + suffix),
        width,
        penalties,
        lambdas);
  }

  static void describe(List<SmoothReport> all, Fields.Writer reply) {
    if (all.isEmpty()) {
      return;
    }
    reply
        .put("smooth_edf", all.stream().mapToDouble(s -> s.degreesOfFreedom).toArray())
        .put("smooth_ref_df", all.stream().mapToDouble(s -> s.referenceDegreesOfFreedom).toArray())
        .put("smooth_statistic", all.stream().mapToDouble(s -> s.statistic).toArray())
        .put("smooth_p", all.stream().mapToDouble(s -> s.pValue).toArray())
        .put("smooth_small_k", all.stream().mapToDouble(s -> s.isFull ? 1 : 0).toArray())
        .put("smooth_sp", all.stream().flatMapToDouble(s -> Arrays.stream(s.lambdas)).toArray());
  }
}
