package gkwjava;

import static gkwjava.Refusals.refused;
import static gkwjava.SmallData.N;
import static gkwjava.SmallData.Y;
import static gkwjava.SmallData.rows;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.File;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every public class that travels, under both serialisers. */
class TransportTest {
  private static final double[] PAR = {2, 3};

  @ParameterizedTest
  @EnumSource
  void samplesFitsAndMomentsKeepEveryBit(Serialiser by) {
    GkwSample sample = GkwSample.of(Gkw.rkw(20_000, PAR, new Random(1)));
    GkwSample arrived = by.travel(GkwSample.empty()).merge(by.travel(by.travel(sample)));
    assertArrayEquals(
        sample.hessian("kw", PAR).values(), by.travel(arrived.hessian("kw", PAR)).values());
    GkwFit fit = GkwFit.of("ekw", by.travel(sample), GkwFit.Method.PENALISED);
    assertArrayEquals(fit.covariance(), by.travel(fit).covariance());
    assertArrayEquals(fit.quantile(Y, true, false), by.travel(fit).quantile(Y, true, false));
    assertEquals(16.0 / 35, by.travel(GkwMoments.of("kw", PAR)).mean(), 1e-12);
  }

  @ParameterizedTest
  @EnumSource
  void aFitWhoseEveryObjectTravelsIsTheLocalFit(Serialiser by) {
    for (GkwModel model :
        List.of(
            GkwModel.quantile("ekw", 0.5),
            GkwModel.mean("probit").withRounding(0.01),
            GkwModel.parameters("kw").withMethod(GkwFit.Method.ML))) {
      List<GkwRows> blocks = List.of(rows(model, 0, 1), rows(model, 1, 1), rows(model, 1, N));
      GkwRegression spread =
          by.travel(model)
              .fit(
                  task ->
                      blocks.stream()
                          .map(block -> by.travel(by.travel(task).apply(by.travel(block))))
                          .reduce(by.travel(GkwSums.empty()), (a, b) -> by.travel(a.merge(b))));
      GkwRegression local = model.fit(rows(model));
      assertArrayEquals(local.coefficients(), spread.coefficients(), 1e-8);
      assertArrayEquals(local.covariance(), spread.covariance(), 1e-8);
      assertArrayEquals(
          local.predict(rows(model)).quantile(0.9),
          by.travel(local).predict(by.travel(rows(model))).quantile(0.9));
      GkwPrediction limits = local.predict(rows(model)).lowerLimits(0.9);
      assertArrayEquals(limits.response(), by.travel(limits).response());
      GkwSums sums = model.negativeLogLikelihood(rows(model), local.coefficients());
      assertArrayEquals(sums.hessian(), by.travel(sums).hessian());
    }
  }

  @Test
  void bytesOfOtherClassesAreNotOpened() {
    byte[] bytes = Transport.pack(new File("name"));
    refused(
        IllegalStateException.class, "cannot be read", () -> Transport.unpack(bytes, File.class));
  }
}
