package gkwjava;

import gkwjava.model.Family;
import gkwjava.model.FitMethod;
import gkwjava.regression.response.Model;
import gkwjava.regression.search.Specification;
import gkwjava.regression.smooth.Smooth;
import gkwjava.regression.target.Target;
import gkwjava.regression.target.Targets;
import java.util.List;
import java.util.Locale;

/** A {@link GkwModel} as {@link StoredFields}: the arguments from which it is made again. */
final class StoredModel {
  static final String KIND = "model";
  private static final String PENALTIES = "set of penalties";
  private static final int VERSION = 2;

  private StoredModel() {}

  static byte[] write(Specification wanted) {
    Model model = wanted.model();
    StoredFields.Writer out =
        new StoredFields.Writer(KIND, VERSION)
            .text("family", model.family().label())
            .choice("method", GkwFit.Method.valueOf(model.method().name()))
            .flags("massAtZero", model.zero())
            .flags("massAtOne", model.one())
            .flags("ordered", model.ordered())
            .flags("reml", wanted.reml())
            .numbers("nodes", wanted.nodes())
            .objects("smooths", wanted.smooths().stream().map(StoredModel::writeSmooth).toList())
            .numbers("rounding", model.step());
    writeTarget(model.target(), out);
    return out.finish();
  }

  private static byte[] writeSmooth(Smooth smooth) {
    return new StoredFields.Writer(PENALTIES, VERSION)
        .numbers("place", smooth.part, smooth.first, smooth.width)
        .vectors("matrices", smooth.penalties)
        .numbers("smoothing", smooth.lambdas)
        .finish();
  }

  private static Smooth readSmooth(byte[] bytes) {
    StoredFields in = new StoredFields(bytes, PENALTIES, VERSION);
    double[] place = in.numbers("place", 3);
    int width = (int) place[2];
    return new Smooth(
        (int) place[0],
        (int) place[1],
        width,
        in.vectors("matrices", width * width),
        in.numbers("smoothing"));
  }

  private static void writeTarget(Target target, StoredFields.Writer out) {
    if (!target.hasLocation()) {
      out.text("target", "parameters");
      return;
    }
    out.text("link", target.link().name().toLowerCase(Locale.ROOT));
    if (target.tau().isEmpty()) {
      out.text("target", "mean");
      return;
    }
    // The second part of mc is delta, whichever shape was asked for.
    out.text("target", "quantile")
        .numbers("tau", target.tau().getAsDouble())
        .flags("mirrored", target.isMirrored())
        .text("shape", target.parts().get(1).equals("alpha") ? "alpha" : "beta");
  }

  static Model read(byte[] bytes) {
    return specification(bytes).model();
  }

  static Specification specification(byte[] bytes) {
    StoredFields in = new StoredFields(bytes, KIND, VERSION);
    List<byte[]> smooths = in.has("smooths") ? in.objects("smooths") : List.of();
    return new Specification(readModel(in))
        .withReml(in.has("reml") && in.flag("reml"))
        .withNodes(in.has("nodes") ? (int) in.number("nodes") : 1)
        .withSmooths(smooths.stream().map(StoredModel::readSmooth).toList());
  }

  private static Model readModel(StoredFields in) {
    return new Model(
        readTarget(in),
        FitMethod.valueOf(in.choice("method", GkwFit.Method.class).name()),
        in.flag("massAtZero"),
        in.flag("massAtOne"),
        in.has("ordered") && in.flag("ordered"),
        in.number("rounding"));
  }

  private static Target readTarget(StoredFields in) {
    Family family = Family.named(in.text("family"));
    return switch (in.text("target")) {
      case "quantile" ->
          Targets.quantile(
              family,
              in.number("tau"),
              in.text("link"),
              in.text("shape"),
              in.has("mirrored") && in.flag("mirrored"));
      case "mean" -> Targets.mean(in.text("link"));
      case "parameters" -> Targets.parameters(family);
      default -> throw in.damaged("its target is " + in.text("target"));
    };
  }
}
