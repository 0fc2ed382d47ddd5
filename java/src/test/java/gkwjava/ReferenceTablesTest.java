package gkwjava;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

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
}
