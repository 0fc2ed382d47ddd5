package gkwjava.bridge;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gkwjava.model.Family;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class FieldsTest {
  private static Fields read(double... head) {
    return new Fields(new Request(head, new double[0]));
  }

  @Test
  void readsByName() {
    Fields fields = read(1, 'a', 2, 0.5, Double.NaN, 1, 'f', 2, 'k', 'w', 1, 'n', 1, 3, 1, 'e', 0);
    assertArrayEquals(new double[] {0.5, Double.NaN}, fields.numbers("a"));
    assertEquals(Family.KW, fields.choice("f", Family.class));
    assertEquals(3, fields.integer("n"));
    assertTrue(fields.flag("n"));
    assertEquals("", fields.text("e"));
    assertThrows(IllegalArgumentException.class, () -> fields.numbers("missing"));
    assertThrows(IllegalArgumentException.class, () -> fields.number("a"));
    assertThrows(IllegalArgumentException.class, () -> fields.text("a"));
    assertThrows(IllegalArgumentException.class, () -> fields.choice("e", Family.class));
  }

  @Test
  void writesNumbersFlagsAndTexts() {
    Fields.Writer writer =
        new Fields.Writer().put("a", 2.5).put("b", new boolean[] {true}).put("c", Family.KW);
    assertArrayEquals(
        new double[] {1, 'a', 1, 2.5, 1, 'b', 1, 1, 1, 'c', -3, 'k', 'w'}, writer.toReply().values);
  }

  @Test
  void malformedFieldsAreRefused() {
    double[] whole = {1, 'a', 2, 7, 8};
    for (int length = 1; length < whole.length; length++) {
      double[] cut = Arrays.copyOf(whole, length);
      assertThrows(IllegalArgumentException.class, () -> read(cut));
    }
    for (double odd : new double[] {-1, 0.5, 2e9, Double.NaN, Double.POSITIVE_INFINITY}) {
      assertThrows(IllegalArgumentException.class, () -> read(odd, 'a', 1, 7));
      assertThrows(IllegalArgumentException.class, () -> read(1, odd, 1, 7));
      assertThrows(IllegalArgumentException.class, () -> read(1, 'a', odd, 7));
    }
    assertThrows(IllegalArgumentException.class, () -> read(1, 'a', 0, 1, 'a', 0));
  }
}
