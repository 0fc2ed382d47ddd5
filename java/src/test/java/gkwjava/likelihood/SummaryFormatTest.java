package gkwjava.likelihood;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class SummaryFormatTest {
  private static final double[] ODD = {
    -1, 0, 0.5, 7, 1e9, 0x1p31, 1e300, Double.MIN_VALUE, Double.NaN, Double.POSITIVE_INFINITY
  };

  private final Random random = new Random(1);
  private final double[] state =
      SummaryFormat.write(Summary.of(random.doubles(5000, 0.01, 0.99).toArray(), new double[0], 1));

  private double[] altered() {
    double[] copy = state.clone();
    // Half of the changes fall in the header, apart from the version.
    int at = 1 + random.nextInt(random.nextBoolean() ? 5 : state.length - 1);
    while (copy[at] == state[at]) {
      copy[at] = ODD[random.nextInt(ODD.length)];
    }
    return copy;
  }

  @Test
  void aCutOrAlteredSampleIsDamaged() {
    for (int i = 0; i < 1000; i++) {
      double[] cut = Arrays.copyOf(state, random.nextInt(state.length));
      assertThrows(SummaryFormat.DamagedException.class, () -> SummaryFormat.read(cut));
      assertThrows(SummaryFormat.DamagedException.class, () -> SummaryFormat.read(altered()));
    }
  }

  @Test
  void aMatchingChecksumDoesNotAdmitImpossibleNodes() {
    int refused = 0;
    for (int i = 0; i < 1000; i++) {
      double[] forged = altered();
      forged[forged.length - 1] = SummaryFormat.checksum(forged);
      try {
        Summary summary = SummaryFormat.read(forged);
        assertTrue(summary.count() > 0 && summary.weight() > 0);
        assertTrue(Arrays.stream(summary.positions()).allMatch(t0 -> t0 > 0 && t0 < 2048));
      } catch (SummaryFormat.DamagedException e) {
        refused++;
      }
    }
    assertTrue(refused > 0);
  }

  @Test
  void theMostExtremeSampleIsNotDamaged() {
    double[] x = {Double.MIN_VALUE, Math.nextDown(1.0)};
    Summary summary = Summary.of(x, new double[] {Double.MIN_VALUE, 1e308}, 1);
    assertEquals(2, SummaryFormat.read(SummaryFormat.write(summary)).nodeCount());
  }
}
