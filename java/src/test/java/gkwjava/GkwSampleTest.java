package gkwjava;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.Random;
import org.junit.jupiter.api.Test;

class GkwSampleTest {
  private static final double[] PAR = {2, 3};

  /** GkwSample.of(0.25, 0.5) as format version 1 wrote it. It must open in every release. */
  private static final String VERSION_1 =
      "rO0ABXNyABFna3dqYXZhLkdrd1NhbXBsZQAAAAAAAAABAwAAeHB1cgACW0Q+powUq2NaHgIAAHhwAAAA"
          + "Cz/wAAAAAAAAQEgAAAAAAABAAAAAAAAAAEAAAAAAAAAAQAAAAAAAAAAAAAAAAAAAAD/mLkL++jnvP/Yu"
          + "Qv76Oe8/8AAAAAAAAD/wAAAAAAAAQBkUSVoUVQB4";

  private static byte[] write(GkwSample sample) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(sample);
    }
    return bytes.toByteArray();
  }

  private static GkwSample read(byte[] bytes) throws IOException, ClassNotFoundException {
    return (GkwSample) new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject();
  }

  @Test
  void weightsCountAsRepeats() {
    GkwSample weighted = GkwSample.of(new double[] {0.2, 0.5, 0.9}, new double[] {2, 0, 1});
    double[] repeated = {0.2, 0.2, 0.9};
    assertEquals(3, weighted.weight());
    assertArrayEquals(Gkw.grkw(PAR, repeated), weighted.gradient("KW", PAR).values(), 1e-14);
    assertArrayEquals(Gkw.hskw(PAR, repeated), weighted.hessian("kw", PAR).values(), 1e-14);
  }

  @Test
  void serialisationKeepsEveryBitAndNoticesDamage() throws Exception {
    GkwSample sample = GkwSample.empty().merge(GkwSample.of(Gkw.rkw(50_000, PAR, new Random(1))));
    byte[] bytes = write(sample);
    assertArrayEquals(sample.hessian("kw", PAR).values(), read(bytes).hessian("kw", PAR).values());
    assertEquals(0, read(write(GkwSample.empty())).weight());
    bytes[bytes.length - 200] ^= 1;
    assertThrows(InvalidObjectException.class, () -> read(bytes));
  }

  @Test
  void aCutOrAlteredStreamIsRefusedOrUnharmed() throws Exception {
    byte[] whole = Base64.getDecoder().decode(VERSION_1);
    double expected = read(whole).negativeLogLikelihood("kw", PAR).values()[0];
    // Before the array's own description, the bytes are Java's business.
    int array = new String(whole, StandardCharsets.ISO_8859_1).indexOf("[D");
    for (int at = array; at < whole.length; at++) {
      byte[] cut = Arrays.copyOf(whole, at);
      assertThrows(IOException.class, () -> read(cut));
      byte[] altered = whole.clone();
      altered[at] ^= (byte) 0x80;
      try {
        assertEquals(expected, read(altered).negativeLogLikelihood("kw", PAR).values()[0], 1e-12);
      } catch (IOException | ClassNotFoundException refused) {
        assertFalse(refused.toString().contains("NullPointer"));
      }
    }
  }

  @Test
  void formatVersionOneStillOpens() throws Exception {
    GkwSample stored = read(Base64.getDecoder().decode(VERSION_1));
    double expected = -Math.log(6 * 0.25 * Math.pow(15.0 / 16, 2) * 6 * 0.5 * Math.pow(0.75, 2));
    assertEquals(expected, stored.negativeLogLikelihood("kw", PAR).values()[0], 1e-14);
  }

  @Test
  void aResultSaysWhetherItIsExact() {
    GkwSample sample = GkwSample.of(new Random(1).doubles(30_000, 0.01, 0.99).toArray());
    assertTrue(sample.negativeLogLikelihood("kw", PAR).isExact());
    assertFalse(sample.hessian("ekw", new double[] {990, 1e298, 1e-3}).isExact());
  }

  @Test
  void badInputIsNamed() {
    double[] x = {0.5, 1};
    assertEquals(
        "x[1] is 1.0, not strictly inside (0, 1)",
        assertThrows(IllegalArgumentException.class, () -> GkwSample.of(x)).getMessage());
    assertThrows(IllegalArgumentException.class, () -> GkwSample.of(x, new double[] {1, -1}));
    assertThrows(IllegalArgumentException.class, () -> GkwSample.of(x, new double[1]));
    assertThrows(IllegalArgumentException.class, () -> GkwSample.empty().gradient("kw", PAR));
  }
}
