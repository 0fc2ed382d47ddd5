package gkwjava;

import static org.junit.jupiter.api.Assertions.assertEquals;

import gkwjava.model.Family;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A row of a table that tools/generate_reference.py computed with mpmath. */
record Reference(Map<String, String> cells) {
  static List<Reference> read(String table) throws IOException {
    List<String> lines = Files.readAllLines(Path.of(System.getProperty("reference"), table));
    String[] names = lines.get(0).split(",");
    return lines.stream().skip(1).map(line -> of(names, line.split(","))).toList();
  }

  private static Reference of(String[] names, String[] values) {
    Map<String, String> cells = new HashMap<>();
    for (int i = 0; i < names.length; i++) {
      cells.put(names[i], values[i]);
    }
    return new Reference(cells);
  }

  /**
   * Calls one of Gkw's public methods, such as "ll" of "kw", and returns its result as an array.
   */
  static double[] call(String prefix, String family, Object... arguments) {
    String name = prefix + family + (prefix.length() == 1 && family.equals("beta") ? "_" : "");
    Method method =
        Arrays.stream(Gkw.class.getMethods())
            .filter(candidate -> candidate.getName().equals(name))
            .findAny()
            .orElseThrow();
    try {
      Object result = method.invoke(null, arguments);
      return result instanceof Double value ? new double[] {value} : (double[]) result;
    } catch (ReflectiveOperationException e) {
      throw (RuntimeException) e.getCause();
    }
  }

  double[] numbers(String column) {
    return Arrays.stream(cells.get(column).split(" ")).mapToDouble(Double::parseDouble).toArray();
  }

  void check(String column, String prefix, Object... arguments) {
    compare(column, call(prefix, cells.get("family"), arguments));
  }

  Family family() {
    return Family.named(cells.get("family"));
  }

  void compare(String column, double[] actual) {
    double[] expected = numbers(column);
    double[] tolerance = numbers(column + "_tol");
    assertEquals(expected.length, actual.length);
    for (int i = 0; i < expected.length; i++) {
      assertEquals(expected[i], actual[i], tolerance[i], column + "[" + i + "] of " + cells);
    }
  }
}
