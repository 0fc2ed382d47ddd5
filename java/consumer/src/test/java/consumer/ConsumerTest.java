package consumer;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import gkwjava.Gkw;
import gkwjava.GkwModel;
import gkwjava.GkwRows;
import java.lang.module.ModuleFinder;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class ConsumerTest {
  @Test
  void aFitRunsOnTheShadedLibraries() {
    GkwRows symmetric = GkwRows.of(new double[] {0.1, 0.3, 0.5, 0.7, 0.9});
    assertEquals(0.5, GkwModel.mean("logit").fit(symmetric).predict(symmetric).mean()[0], 1e-9);
  }

  @Test
  void noShadedLibraryIsOnTheClassPath() {
    for (String name :
        List.of("org.ejml.data.DMatrixRMaj", "org.apache.commons.numbers.gamma.LogBeta")) {
      assertThrows(ClassNotFoundException.class, () -> Class.forName(name));
    }
  }

  @Test
  void theJarHasAModuleNameSourcesAndJavadoc() throws URISyntaxException {
    Path jar = Path.of(Gkw.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    assertEquals("gkwjava", ModuleFinder.of(jar).findAll().iterator().next().descriptor().name());
    for (String kind : List.of("sources", "javadoc")) {
      assertTrue(Files.exists(Path.of(jar.toString().replaceAll("[.]jar$", "-" + kind + ".jar"))));
    }
  }
}
