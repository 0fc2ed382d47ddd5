package gkwjava.distribution;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gkwjava.Samples;
import gkwjava.Table;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class MomentsTest {
  private static final String[] NAMES = {"mean", "complement", "variance", "skewness", "kurtosis"};

  private static double[] values(Moments m) {
    return new double[] {m.mean(), m.complement(), m.variance(), m.skewness(), m.kurtosis()};
  }

  private static void assertAsPromised(double[] expected, Moments moments, Object where) {
    for (int k = 0; k < NAMES.length; k++) {
      double size = Math.abs(expected[k]);
      double tolerance = k < 3 ? 1e-10 * size : 1e-7 * Math.max(size, 1);
      assertEquals(expected[k], values(moments)[k], tolerance, NAMES[k] + " at " + where);
    }
  }

  @Test
  void everyRowAgreesWithMpmathUnlessItsVarianceUnderflows() throws IOException {
    List<Table> rows = Table.read("moments.csv");
    assertTrue(rows.size() >= 132);
    for (Table row : rows) {
      Parameters point = Parameters.of(row.numbers("par"));
      Moments moments = Moments.of(point);
      assertEquals(row.number("variance") > 1e-303, moments.isAccurate(), point.toString());
      if (moments.isAccurate()) {
        assertAsPromised(Arrays.stream(NAMES).mapToDouble(row::number).toArray(), moments, point);
      }
    }
  }

  @Test
  void roughMomentsAgreeWithMpmath() throws IOException {
    for (Table row : Table.read("moments.csv")) {
      Moments rough = Moments.roughly(Parameters.of(row.numbers("par")));
      for (int k = 0; row.number("variance") > 1e-303 && k < 3; k++) {
        assertEquals(1, values(rough)[k] / row.number(NAMES[k]), 1e-3);
      }
    }
  }

  @Property(seed = "1", tries = 2000)
  void thePromisedRangeIsAccurate(@ForAll long seed) {
    Random random = new Random(seed);
    double[] par = new double[Parameters.COUNT];
    Arrays.setAll(par, k -> Math.min(Math.max(Samples.between(random, 0.02, 5000), 0.1), 1000));
    assertTrue(Moments.of(Parameters.of(par)).isAccurate(), Arrays.toString(par));
  }

  @Property(seed = "2", tries = 300)
  void theRuleGivesTheBetaClosedFormsOrSaysSo(@ForAll long seed) {
    Random random = new Random(seed);
    double gamma = Samples.between(random, 1e-14, 1e14);
    Parameters point = new Parameters(1, 1, gamma, Samples.between(random, 1e-14, 1e14) - 1, 1);
    Moments integrated = MomentRule.ofThread().integrate(point, MomentRule.Effort.FULL);
    if (Math.min(gamma, point.delta()) < 1e7 || integrated.isAccurate()) {
      assertAsPromised(values(Moments.of(point)), integrated, point);
    }
  }

  @Test
  void aSmallSharpStepIsResolved() {
    // From the McDonald's closed form, in mpmath.
    Moments moments =
        Moments.of(
            new Parameters(
                1, 1, 6.938737889120644e-18, -0.9999999988749597, 2.165156943767162e-11));
    assertEquals(6.167545957252205e-09, moments.mean(), 6e-19);
  }

  @Test
  void bitsDoNotDependOnEarlierCallsOrThreads() {
    double[] alpha = new Random(1).doubles(300, 0.1, 5).toArray();
    double[] gamma = new Random(2).ints(300, 1, 3).asDoubleStream().toArray();
    Columns columns = Columns.of(Family.GKW, new double[][] {alpha, {200}, gamma, {2}, {0.5}});
    MomentColumns threaded = MomentColumns.of(columns, alpha.length, 3);
    double[] backwards = new double[alpha.length];
    for (int i = alpha.length - 1; i >= 0; i--) {
      backwards[i] = Moments.of(columns.at(i)).kurtosis();
    }
    assertArrayEquals(backwards, threaded.kurtosis);
  }

  @Test
  void anInterruptStopsAVector() {
    Columns columns = Columns.constant(Family.KW, new double[] {2, 3});
    Thread.currentThread().interrupt();
    assertThrows(CancellationException.class, () -> MomentColumns.of(columns, 1000, 1));
    assertTrue(Thread.interrupted());
  }

  @Test
  void aSpreadLostInRoundingIsNotAccurate() {
    assertFalse(Moments.of(new Parameters(2, 3, 1e20, 1e20, 1)).isAccurate());
    assertFalse(Moments.of(new Parameters(Double.MIN_VALUE, 3, 1, 0, 1)).isAccurate());
  }
}
