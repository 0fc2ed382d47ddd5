package gkwjava.distribution;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gkwjava.Gkw;
import gkwjava.Samples;
import gkwjava.model.Family;
import gkwjava.model.Parameters;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class CutOffTest {
  @Test
  void aUniformThatEndsEarlyIsCutOffAboveOnly() {
    // With gamma lambda = 1 the density is flat until delta x^lambda nears 1, at x = 0.7.
    double lambda = Math.log(1e30) / -Math.log(0.7);
    Parameters wall = new Parameters(1, 1, 1 / lambda, 1e30, lambda);
    assertTrue(CutOff.above(wall, 0.695));
    assertTrue(CutOff.above(wall, 0.9));
    assertFalse(CutOff.above(wall, 0.5));
    assertFalse(CutOff.below(wall, 0.001));
  }

  @Test
  void aUniformThatStartsLateIsCutOffBelowOnly() {
    // Its mirror image: flat from where gamma (1 - x)^beta falls below 1, at x = 0.3.
    double beta = Math.log(1e30) / -Math.log(0.7);
    Parameters wall = new Parameters(1, beta, 1e30, 1 / beta - 1, 1);
    assertTrue(CutOff.below(wall, 0.305));
    assertFalse(CutOff.below(wall, 0.5));
    assertFalse(CutOff.above(wall, 0.999));
  }

  @Property(seed = "1", tries = 300)
  void theTwoParameterFamiliesAreNeverCutOff(@ForAll long seed) {
    Random random = new Random(seed);
    double[] p = {Samples.between(random, 1e-30, 0.4)};
    double[] kw = {Samples.between(random, 0.05, 100), Samples.between(random, 0.05, 1e30)};
    double[] beta = Samples.parameters(random, Family.BETA_, 0.05, 1e5);
    assertFalse(CutOff.above(Family.KW.expand(kw), Gkw.qkw(p, kw, false, false)[0]));
    assertFalse(CutOff.below(Family.KW.expand(kw), Gkw.qkw(p, kw, true, false)[0]));
    assertFalse(CutOff.above(Family.BETA_.expand(beta), Gkw.qbeta_(p, beta, false, false)[0]));
    assertFalse(CutOff.below(Family.BETA_.expand(beta), Gkw.qbeta_(p, beta, true, false)[0]));
  }
}
