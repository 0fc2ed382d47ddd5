package example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class ExampleTest {
  @Test
  void theExampleRunsOnThePublicApi() throws Exception {
    PrintStream original = System.out;
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    System.setOut(new PrintStream(output, true, UTF_8));
    try {
      Example.main(new String[0]);
    } finally {
      System.setOut(original);
    }
    List<String> lines = output.toString(UTF_8).lines().toList();
    double probability = Double.parseDouble(lines.get(0).replace("P(X <= 0.5) ", ""));
    assertEquals(1 - 0.75 * 0.75 * 0.75, probability, 1e-15);
    assertTrue(lines.get(3).startsWith("CONVERGED"));
    assertEquals(0.5, Double.parseDouble(lines.get(7).replace("median ", "")), 0.03);
  }
}
