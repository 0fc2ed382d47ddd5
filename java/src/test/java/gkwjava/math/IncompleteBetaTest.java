package gkwjava.math;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gkwjava.Samples;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IncompleteBetaTest {
  private static double logLower(IncompleteBeta beta, double logit) {
    double logY = -ScalarLink.log1pExp(-logit);
    double logZ = -ScalarLink.log1pExp(logit);
    return beta.logLower(Math.exp(logY), Math.exp(logZ), logY, logZ);
  }

  @Property(seed = "1", tries = 3000)
  void bothTailsAgreeWithCommonsNumbers(@ForAll long seed) {
    Random random = new Random(seed);
    // Commons Numbers loses digits when both shapes are large; mpmath covers those below.
    double a = Samples.between(random, 1e-6, 500);
    double b = 1 + Samples.between(random, 1e-6, 1e11);
    IncompleteBeta beta = IncompleteBeta.of(a, b);
    double logit = InverseBeta.logit(beta, -Samples.between(random, 1e-8, 100));
    double small = Math.max(1 / (1 + Math.exp(Math.abs(logit))), 1e-250);
    IncompleteBeta near = logit < 0 ? beta : beta.mirror();
    double logSmall = Math.log(small);
    double logLarge = Math.log1p(-small);
    double tolerance = 1e-12;
    assertEquals(
        Math.log(RegularizedBeta.value(small, near.a, near.b)),
        near.logLower(small, 1 - small, logSmall, logLarge),
        tolerance);
    assertEquals(
        Math.log(RegularizedBeta.complement(small, near.a, near.b)),
        near.mirror().logLower(1 - small, small, logLarge, logSmall),
        tolerance);
  }

  @ParameterizedTest
  @CsvSource({ // y, a, b, then both log tails from DLMF 8.17.8 in mpmath at 50 digits.
    "0.0128, 165000, 1.26e7, -10.345316075022552, -3.214350969783721e-5",
    "0.4293, 3.95e6, 5.25e6, -0.95517176441798575, -0.48572017477042584",
    "0.25, 1e9, 3e9, -0.6931423248009317, -0.69315203634253743",
    "0.249999, 2e9, 6e9, -0.87184640999668456, -0.54159193446858622",
    "0.25001, 2e9, 6e9, -0.019625543428871742, -3.9407200484050569",
    "0.2499, 2e9, 6e9, -217.32054215861612, 0",
    "1e-10, 1e-6, 1e9, -1.8229246872834716e-6, -13.215069287099262",
    "1e-305, 1e-6, 3, -0.00070078845398818353, -7.2636548677156054"
  })
  void extremeShapesAgreeWithMpmath(double y, double a, double b, double lower, double upper) {
    IncompleteBeta beta = IncompleteBeta.of(a, b);
    // The rounding of 1 - y alone costs a multiple of the root of the smaller shape.
    double tolerance = 1e-12 + 1e-14 * Math.sqrt(Math.min(a, b));
    assertEquals(lower, beta.logLower(y, 1 - y, Math.log(y), Math.log1p(-y)), tolerance);
    assertEquals(upper, beta.mirror().logLower(1 - y, y, Math.log1p(-y), Math.log(y)), tolerance);
  }

  @Property(seed = "2", tries = 100_000)
  void theInverseConvergesForShapesFromTinyToHuge(@ForAll long seed) {
    Random random = new Random(seed);
    double most = new double[] {1e3, 1e9, 1e30, 1e100, 1e308}[random.nextInt(5)];
    IncompleteBeta tail =
        IncompleteBeta.of(
            Samples.between(random, 1e-16, most), Samples.between(random, 1e-16, most));
    double logP =
        -Samples.between(
            random, Math.log(2), random.nextBoolean() ? 10 : Math.min(most * 1e9, 1e280));
    double logit = InverseBeta.logit(tail, logP);
    double step = 1e-13 * (1 + Math.abs(logit));
    String shown = tail.a + ", " + tail.b + " at " + logP + ": " + logit;
    double slack = 1e-13 * -logP;
    assertTrue(logLower(tail, logit - step) <= logP + slack, "too high for " + shown);
    assertTrue(logLower(tail, logit + step) >= logP - slack, "too low for " + shown);
  }
}
