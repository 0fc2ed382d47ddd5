package gkwjava;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gkwjava.distribution.Columns;
import gkwjava.distribution.Density;
import gkwjava.distribution.Elementwise;
import gkwjava.distribution.Quantile;
import gkwjava.distribution.Tail;
import gkwjava.likelihood.Order;
import gkwjava.likelihood.Summary;
import gkwjava.model.Parameters;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReferenceTablesTest {
  @Test
  void everyLikelihoodRowIsWithinTolerance() throws IOException {
    List<Reference> rows = Reference.read("likelihood.csv");
    assertEquals(280, rows.size());
    for (Reference row : rows) {
      row.check("nll", "ll", row.numbers("par"), row.numbers("data"));
      row.check("gradient", "gr", row.numbers("par"), row.numbers("data"));
      row.check("hessian", "hs", row.numbers("par"), row.numbers("data"));
    }
  }

  @Test
  void everyDistributionRowIsWithinTolerance() throws IOException {
    List<Reference> rows = Reference.read("distribution.csv");
    assertEquals(1120, rows.size());
    for (Reference row : rows) {
      double[] x = row.numbers("x");
      double[] par = row.numbers("par");
      row.check("log_density", "d", x, par, true);
      row.check("log_lower", "p", x, par, true, true);
      row.check("log_upper", "p", x, par, false, true);
      boolean lower = row.numbers("log_lower")[0] <= row.numbers("log_upper")[0];
      row.check("x", "q", row.numbers(lower ? "log_lower" : "log_upper"), par, lower, true);
    }
  }

  @Test
  void everyLikelihoodRowWithNegativeDeltaIsWithinTolerance() throws IOException {
    List<Reference> rows = Reference.read("likelihood-negative-delta.csv");
    assertEquals(120, rows.size());
    for (Reference row : rows) {
      Summary sample = Summary.of(row.numbers("data"), new double[0], 1);
      Parameters point = row.family().expand(row.numbers("par"));
      row.compare("nll", sample.evaluate(row.family(), point, Order.VALUE).result());
      row.compare("gradient", sample.evaluate(row.family(), point, Order.GRADIENT).result());
      row.compare("hessian", sample.evaluate(row.family(), point, Order.HESSIAN).result());
    }
  }

  @ParameterizedTest
  @CsvSource({"distribution-negative-delta.csv, 480", "distribution-extreme.csv, 500"})
  void everyRowThatAFitCanReachIsWithinTolerance(String table, int least) throws IOException {
    List<Reference> rows = Reference.read(table);
    assertTrue(rows.size() >= least);
    for (Reference row : rows) {
      row.compare("log_density", apply(new Density(true), row, "x"));
      row.compare("log_lower", apply(new Tail(true, true), row, "x"));
      row.compare("log_upper", apply(new Tail(false, true), row, "x"));
      boolean lower = row.numbers("log_lower")[0] <= row.numbers("log_upper")[0];
      row.compare("x", apply(new Quantile(lower, true), row, lower ? "log_lower" : "log_upper"));
    }
  }

  private static double[] apply(Elementwise function, Reference row, String input) {
    double[][] columns =
        Arrays.stream(row.numbers("par")).mapToObj(v -> new double[] {v}).toArray(double[][]::new);
    double[] out = new double[1];
    function.apply(Columns.proper(row.family(), columns), row.numbers(input), out, 1);
    return out;
  }
}
