package gkwjava;

import gkwjava.regression.average.Average;
import gkwjava.regression.average.Curve;
import gkwjava.regression.response.Model;
import gkwjava.regression.search.Specification;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a {@link GkwAverage} knows, as {@link StoredFields}. Each member is a stored regression. */
final class StoredAverage {
  static final String KIND = "average";
  private static final int VERSION = 2;

  /** The beta regression whose rows the average takes. */
  final Model beta;

  /** Whether the varying members' second part is that of those rows, and not the first again. */
  final boolean ownSecond;

  final List<GkwRegression> members;
  final List<String> names;
  final boolean[] varying;
  final boolean[] smooth;
  final List<Curve> curves;

  /** What the smooth members add to the score, and its standard error. */
  final double[] gain;

  final double[] weights;
  final double[] scores;
  final double[] scoreErrors;
  final double[] differenceErrors;
  final List<String> leftOut;
  final int[] notInSpread;
  final boolean depleted;

  StoredAverage(byte[] bytes) {
    StoredFields in = new StoredFields(bytes, KIND, VERSION);
    beta = StoredModel.read(in.object("model"));
    ownSecond = in.flag("ownSecond");
    members = in.objects("members").stream().map(GkwRegression::new).toList();
    members.forEach(GkwRegression::state); // A damaged member fails here, with the whole.
    names = texts(in, "names");
    in.require(!names.isEmpty() && names.size() == members.size(), "its members lack their names");
    varying = in.flags("varying", names.size());
    weights = in.numbers("weights", names.size());
    scores = in.numbers("scores", names.size());
    scoreErrors = in.numbers("scoreErrors", names.size());
    differenceErrors = in.numbers("differenceErrors", names.size());
    leftOut = texts(in, "leftOut");
    boolean old = !in.has("smooth"); // Version 1 has none of the rest.
    smooth = old ? new boolean[names.size()] : in.flags("smooth", names.size());
    curves = old ? List.of() : readCurves(in);
    gain = old ? new double[] {Double.NaN, Double.NaN} : in.numbers("gain", 2);
    notInSpread =
        old
            ? new int[0]
            : Arrays.stream(in.numbers("notInSpread")).mapToInt(j -> (int) j).toArray();
    depleted = !old && in.flag("depleted");
  }

  private static List<Curve> readCurves(StoredFields in) {
    double[][] knots = in.vectors("curveKnots", Curve.KNOTS);
    double[] parts = in.numbers("curveParts", knots.length);
    double[] columns = in.numbers("curveColumns", knots.length);
    return IntStream.range(0, knots.length)
        .mapToObj(i -> new Curve((int) parts[i], (int) columns[i], knots[i]))
        .toList();
  }

  static byte[] write(Specification beta, boolean ownSecond, Average average) {
    List<byte[]> members =
        average.members.stream()
            .map(
                kept ->
                    StoredRegression.unchecked(kept.specification(), kept.estimate(), List.of())
                        .finish())
            .toList();
    return new StoredFields.Writer(KIND, VERSION)
        .object("model", StoredModel.write(beta))
        .flags("ownSecond", ownSecond)
        .objects("members", members)
        .objects("names", bytes(average.members.stream().map(kept -> kept.candidate().name())))
        .numbers("varying", each(average, kept -> kept.candidate().varying() ? 1 : 0))
        .numbers("weights", each(average, Average.Kept::weight))
        .numbers("scores", each(average, kept -> kept.score().value()))
        .numbers("scoreErrors", each(average, kept -> kept.score().error()))
        .numbers("differenceErrors", each(average, kept -> kept.gap().error()))
        .objects(
            "leftOut",
            bytes(average.leftOut.stream().map(out -> out.candidate().name() + " " + out.reason())))
        .numbers("smooth", each(average, kept -> kept.candidate().smooth() ? 1 : 0))
        .numbers("curveParts", average.curves.stream().mapToDouble(Curve::part).toArray())
        .numbers("curveColumns", average.curves.stream().mapToDouble(Curve::column).toArray())
        .vectors("curveKnots", average.curves.stream().map(Curve::knots).toArray(double[][]::new))
        .numbers("gain", average.gainOfCurves.value(), average.gainOfCurves.error())
        .numbers("notInSpread", Arrays.stream(average.notInSpread).asDoubleStream().toArray())
        .flags("depleted", average.isDepleted())
        .finish();
  }

  private static double[] each(Average average, ToDoubleFunction<Average.Kept> property) {
    return average.members.stream().mapToDouble(property).toArray();
  }

  private static List<byte[]> bytes(Stream<String> texts) {
    return texts.map(text -> text.getBytes(StandardCharsets.UTF_8)).toList();
  }

  private static List<String> texts(StoredFields in, String name) {
    return in.objects(name).stream().map(item -> new String(item, StandardCharsets.UTF_8)).toList();
  }
}
