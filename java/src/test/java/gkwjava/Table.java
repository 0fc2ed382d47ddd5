package gkwjava;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.List;

/** A row of a reference table, for tests in other packages. */
public final class Table {
  private final Reference row;

  private Table(Reference row) {
    this.row = row;
  }

  public static List<Table> read(String name) throws IOException {
    return Reference.read(name).stream().map(Table::new).toList();
  }

  public double[] numbers(String column) {
    return row.numbers(column);
  }

  public double number(String column) {
    return numbers(column)[0];
  }

  /** Compares values with a column, within the tolerances beside it. */
  public void check(String column, double... actual) {
    double[] expected = numbers(column);
    double[] tolerance = numbers(column + "_tol");
    assertEquals(expected.length, actual.length);
    for (int i = 0; i < expected.length; i++) {
      assertEquals(expected[i], actual[i], tolerance[i], column + "[" + i + "] of " + row);
    }
  }
}
