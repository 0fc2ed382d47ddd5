package gkwjava;

import gkwjava.regression.average.Average;
import gkwjava.regression.response.Model;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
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
    double[] columns = in.has("notInSpread") ? in.numbers("notInSpread") : new double[0];
    notInSpread = Arrays.stream(columns).mapToInt(j -> (int) j).toArray();
    depleted = in.has("depleted") && in.flag("depleted");
  }

  static byte[] write(Model beta, boolean ownSecond, Average average) {
    List<byte[]> members =
        average.members.stream()
            .map(kept -> StoredRegression.write(kept.candidate().model(beta), kept.estimate()))
            .toList();
    return new StoredFields.Writer(KIND, VERSION)
        .object("model", StoredModel.write(beta, false))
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
