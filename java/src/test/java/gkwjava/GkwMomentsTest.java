package gkwjava;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class GkwMomentsTest {
  @Test
  void givesTheMomentsOfATriangle() {
    for (GkwMoments moments :
        new GkwMoments[] {GkwMoments.of("kw", 2, 1), GkwMoments.of("Beta", 2, 0)}) {
      assertEquals(2.0 / 3, moments.mean(), 1e-14);
      assertEquals(1.0 / 18, moments.variance(), 1e-14);
      assertEquals(-Math.sqrt(8) / 5, moments.skewness(), 1e-13);
      assertEquals(-0.6, moments.kurtosis(), 1e-13);
      assertTrue(moments.isAccurate());
    }
  }

  @Test
  void refusesWhatIsNoDistribution() {
    assertEquals(Double.NaN, GkwMoments.of("beta", 2, -1).mean());
    assertFalse(GkwMoments.of("kw", 0, 1).isAccurate());
    assertThrows(IllegalArgumentException.class, () -> GkwMoments.of("kw", 1));
    assertThrows(IllegalArgumentException.class, () -> GkwMoments.of("normal", 0, 1));
  }
}
