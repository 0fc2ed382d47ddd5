package example;

import gkwjava.Gkw;
import gkwjava.GkwFit;
import gkwjava.GkwSample;
import java.util.Arrays;
import java.util.Random;

/** The example of docs/java.md. */
public final class Example {
  private Example() {}

  public static void main(String[] arguments) {
    double[] par = {2, 3};
    double[] x = Gkw.rkw(10_000, par, new Random(1));
    System.out.println("P(X <= 0.5) " + Gkw.pkw(new double[] {0.5}, par, true, false)[0]);
    System.out.println("-log L " + Gkw.llkw(par, x));
    System.out.println("gradient " + Arrays.toString(Gkw.grkw(par, x)));

    GkwFit fit = GkwFit.of("kw", GkwSample.of(x));
    System.out.println(fit.status() + " " + Arrays.toString(fit.estimates()));
    System.out.println("errors " + Arrays.toString(fit.standardErrors()));
  }
}
