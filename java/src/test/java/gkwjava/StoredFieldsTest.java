package gkwjava;

import static gkwjava.Refusals.refused;
import static gkwjava.SmallData.N;
import static gkwjava.SmallData.X;
import static gkwjava.SmallData.Y;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The files in resources/gkwjava/stored must open in every release. Never write them again. */
class StoredFieldsTest {
  private static byte[] file(String name) throws IOException {
    try (InputStream in = StoredFieldsTest.class.getResourceAsStream("stored/" + name + ".ser")) {
      return in.readAllBytes();
    }
  }

  /** Both files of an object: from Java serialisation, and from Kryo. */
  private static <T> List<T> open(String name, Class<T> type) throws Exception {
    return List.of(
        type.cast(Serialiser.JAVA.read(file(name))),
        type.cast(Serialiser.KRYO.read(file(name + "-kryo"))));
  }

  private static double logKumaraswamy(double y, double a, double b) {
    return Math.log(a * b) + (a - 1) * Math.log(y) + (b - 1) * Math.log1p(-Math.pow(y, a));
  }

  /** The object is {@code GkwFit.of("kw", GkwSample.of(Y))}. */
  @Test
  void aFitOfVersionOneOpens() throws Exception {
    GkwFit fresh = GkwFit.of("kw", GkwSample.of(Y));
    for (GkwFit fit : open("fit-1", GkwFit.class)) {
      double a = fit.estimates()[0];
      double b = fit.estimates()[1];
      assertEquals("kw", fit.family());
      assertEquals(GkwFit.Method.ML, fit.method());
      assertEquals(GkwFit.Status.CONVERGED, fit.status());
      assertEquals(List.of(), fit.ridge());
      assertEquals(2, fit.degreesOfFreedom());
      assertFalse(fit.isCutOffAbove() || fit.isCutOffBelow());
      assertEquals(
          Arrays.stream(Y).map(y -> logKumaraswamy(y, a, b)).sum(), fit.logLikelihood(), 1e-11);
      assertEquals(logKumaraswamy(0.3, a, b), fit.density(new double[] {0.3}, true)[0], 1e-14);
      assertArrayEquals(fresh.standardErrors(), fit.standardErrors(), 1e-7);
      assertArrayEquals(fresh.covariance(), fit.covariance(), 1e-7);
    }
  }

  /**
   * The object is a cloglog model of the kw 0.25 quantile, with a mass at 0. It was fitted to the
   * small data with the first 20 responses set to 0, and with an offset of 0.5 in beta.
   */
  @Test
  void aRegressionOfVersionOneOpensAndScoresNewRows() throws Exception {
    double[] y = Y.clone();
    Arrays.fill(y, 0, 20, 0);
    double[] offset = new double[N];
    Arrays.fill(offset, 0.5);
    GkwRows rows = GkwRows.of(y).withDesign("quantile", X).withOffset("beta", offset);
    for (GkwRegression fit : open("regression-1", GkwRegression.class)) {
      double[] c = fit.coefficients();
      double b = Math.exp(c[2] + 0.5);
      double[] expected = new double[N];
      for (int i = 0; i < N; i++) {
        double quartile = -Math.expm1(-Math.exp(c[0] + c[1] * X[i][1]));
        double a = Math.log1p(-Math.pow(0.75, 1 / b)) / Math.log(quartile);
        expected[i] = y[i] == 0 ? Math.log(0.1) : Math.log(0.9) + logKumaraswamy(y[i], a, b);
      }
      assertArrayEquals(expected, fit.predict(rows).logDensity(y), 1e-8);
      assertEquals(Arrays.stream(expected).sum(), fit.logLikelihood(), 1e-9);
      assertEquals(Math.sqrt(1 / (N * 0.1 * 0.9)), fit.standardErrors()[3], 1e-8);
      assertArrayEquals(fit.model().fit(rows).covariance(), fit.covariance(), 1e-7);
      assertEquals(GkwFit.Status.CONVERGED, fit.status());
      assertEquals(4, fit.degreesOfFreedom());
      assertFalse(fit.isCutOff());
      refused("lack the offset", () -> fit.predict(GkwRows.of(y).withDesign("quantile", X)));
    }
  }

  /** The object is a probit model of the mean, with a mass at 1 and a rounding step of 0.1. */
  @Test
  void aModelOfVersionOneOpens() throws Exception {
    for (GkwModel model : open("model-1", GkwModel.class)) {
      assertEquals(List.of("mean", "phi", "one"), model.parts());
      // Half the mass is uniform inside, where the interval of 0.5 has a tenth of it.
      GkwSums sums =
          model.negativeLogLikelihood(
              GkwRows.of(new double[] {0.5}), new double[] {0, Math.log(2), 0});
      assertEquals(-Math.log(0.05), sums.value(), 1e-12);
    }
  }

  /** The object summarises 0.25 and 0.5. GkwSampleTest has it from Java serialisation. */
  @Test
  void aSampleOfVersionOneOpensFromKryo() throws Exception {
    GkwSample sample = (GkwSample) Serialiser.KRYO.read(file("sample-1-kryo"));
    assertEquals(
        -logKumaraswamy(0.25, 2, 3) - logKumaraswamy(0.5, 2, 3),
        sample.negativeLogLikelihood("kw", new double[] {2, 3}).values()[0],
        1e-14);
  }

  @Test
  void aStreamNamesNoInternalClass() throws Exception {
    GkwModel model = GkwModel.quantile("ekw", 0.5);
    for (Object value :
        List.of(model, model.fit(SmallData.rows(model)), GkwFit.of("mc", GkwSample.of(Y)))) {
      for (Serialiser serialiser : Serialiser.values()) {
        String text = new String(serialiser.write(value), StandardCharsets.ISO_8859_1);
        assertTrue(text.contains("gkwjava.Gkw"));
        assertEquals(text.indexOf("gkwjava"), text.lastIndexOf("gkwjava"));
      }
    }
  }

  @Test
  void aCutOrAlteredStreamIsRefusedOrUnharmed() throws Exception {
    for (String name : List.of("fit-1", "regression-1", "model-1")) {
      byte[] whole = file(name);
      byte[] expected = Serialiser.JAVA.write(Serialiser.JAVA.read(whole));
      for (int at = 0; at < whole.length; at++) {
        byte[] cut = Arrays.copyOf(whole, at);
        assertThrows(IOException.class, () -> Serialiser.JAVA.read(cut));
        for (int bit : new int[] {0x01, 0x80}) {
          byte[] altered = whole.clone();
          altered[at] ^= (byte) bit;
          try {
            assertArrayEquals(expected, Serialiser.JAVA.write(Serialiser.JAVA.read(altered)));
          } catch (IOException | ClassNotFoundException refused) {
            assertFalse(refused.toString().contains("NullPointer"));
          }
        }
      }
    }
  }

  @Test
  void damageUnderKryoIsRefusedAtFirstUse() throws Exception {
    byte[] bytes = file("fit-1-kryo");
    bytes[bytes.length / 2] ^= 1;
    GkwFit fit = (GkwFit) Serialiser.KRYO.read(bytes);
    refused(IllegalStateException.class, "the fit is damaged", fit::estimates);
  }

  @Test
  void aNewerVersionAsksForAnUpgrade() throws Exception {
    for (String kind : List.of("fit", "regression", "model")) {
      // The stored bytes end the stream, and begin with the length and the name of their kind.
      byte[] stream = file(kind + "-1");
      int name = new String(stream, StandardCharsets.ISO_8859_1).indexOf(kind);
      int start = name - Integer.BYTES;
      int end = stream.length - Integer.BYTES;
      ByteBuffer.wrap(stream).putInt(name + kind.length(), 1000);
      int checksum = StoredFields.checksum(Arrays.copyOfRange(stream, start, end), end - start);
      ByteBuffer.wrap(stream).putInt(end, checksum);
      refused(
          InvalidObjectException.class,
          "the " + kind + " has a newer format (version 1000): upgrade gkwjava",
          () -> Serialiser.JAVA.read(stream));
    }
  }

  @Test
  void fieldsAreFoundByNameAndMayBeAbsent() {
    byte[] bytes =
        new StoredFields.Writer("thing", 1).text("later", "é").numbers("x", -0.0, 2).finish();
    StoredFields in = new StoredFields(bytes, "thing", 2);
    assertArrayEquals(new double[] {-0.0, 2}, in.numbers("x"));
    assertEquals("é", in.text("later"));
    assertFalse(in.has("y"));
    refused(IllegalStateException.class, "it has no y", () -> in.number("y"));
    refused(IllegalStateException.class, "x has the wrong length", () -> in.number("x"));
    refused(IllegalStateException.class, "holds a thing", () -> new StoredFields(bytes, "fit", 1));
  }
}
