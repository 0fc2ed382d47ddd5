package example;

import gkwjava.Gkw;
import gkwjava.GkwFit;
import gkwjava.GkwModel;
import gkwjava.GkwRegression;
import gkwjava.GkwRows;
import gkwjava.GkwSample;
import gkwjava.GkwSpline;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;

/** The example of docs/java.md. */
public final class Example {
  private Example() {}

  public static void main(String[] arguments) throws IOException, ClassNotFoundException {
    double[] par = {2, 3};
    double[] x = Gkw.rkw(10_000, par, new Random(1));
    System.out.println("P(X <= 0.5) " + Gkw.pkw(new double[] {0.5}, par, true, false)[0]);
    System.out.println("-log L " + Gkw.llkw(par, x));
    System.out.println("gradient " + Arrays.toString(Gkw.grkw(par, x)));

    GkwFit fit = GkwFit.of("kw", GkwSample.of(x));
    System.out.println(fit.status() + " " + Arrays.toString(fit.estimates()));
    System.out.println("errors " + Arrays.toString(fit.standardErrors()));

    // The median of y rises with a dose: its logit is -1 + 2 dose.
    Random random = new Random(2);
    double[][] design = new double[2000][];
    double[] y = new double[design.length];
    for (int i = 0; i < y.length; i++) {
      double dose = random.nextDouble();
      double median = 1 / (1 + Math.exp(1 - 2 * dose));
      design[i] = new double[] {1, dose};
      y[i] = Gkw.rkw(1, new double[] {Math.log(0.5) / Math.log(median), 1}, random)[0];
    }
    GkwRegression regression =
        GkwModel.quantile("kw", 0.5).fit(GkwRows.of(y).withDesign("quantile", design));
    System.out.println("coefficients " + Arrays.toString(regression.coefficients()));
    System.out.println("errors " + Arrays.toString(regression.standardErrors()));

    // The same median as a smooth curve.
    double[] doses = Arrays.stream(design).mapToDouble(row -> row[1]).toArray();
    GkwSpline curve = GkwSpline.of(doses, 10);
    GkwRegression smooth =
        GkwModel.quantile("kw", 0.5)
            .withSmooth("quantile", 1, curve.penalty())
            .fit(GkwRows.of(y).withDesign("quantile", curve.design(doses)));

    // Store the fit, and open it again, as another program would.
    Path file = Files.createTempFile("median", ".ser");
    try (ObjectOutputStream out = new ObjectOutputStream(Files.newOutputStream(file))) {
      out.writeObject(regression);
    }
    GkwRegression opened;
    try (ObjectInputStream in = new ObjectInputStream(Files.newInputStream(file))) {
      in.setObjectInputFilter(ObjectInputFilter.Config.createFilter("gkwjava.GkwRegression;!*"));
      opened = (GkwRegression) in.readObject();
    }
    Files.delete(file);
    GkwRows halfDose = GkwRows.ofCount(1).withDesign("quantile", new double[][] {{1, 0.5}});
    System.out.println("median " + opened.predict(halfDose).response()[0]);
    GkwRows onCurve = GkwRows.ofCount(1).withDesign("quantile", curve.design(new double[] {0.5}));
    System.out.println("on the curve " + smooth.predict(onCurve).response()[0]);
  }
}
