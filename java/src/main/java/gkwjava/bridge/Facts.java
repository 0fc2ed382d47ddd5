package gkwjava.bridge;

import gkwjava.math.Workers;
import gkwjava.regression.mixed.AdaptiveQuadrature;
import gkwjava.regression.mixed.Grouping;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;

/** What this jar and its JVM say about themselves. */
final class Facts {
  /** The pom's version, which Maven writes into a resource. */
  static final String VERSION = readVersion();

  private Facts() {}

  private static String readVersion() {
    try (InputStream in = Facts.class.getResourceAsStream("version.txt")) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Reply reply() {
    // The first use of + on strings would add 20 ms to start-up.
    StringBuilder java = new StringBuilder(System.getProperty("java.version"));
    java.append(" (").append(System.getProperty("java.vm.name")).append(')');
    return new Fields.Writer()
        .put("jar_version", VERSION)
        .put("java_version", java.toString())
        .put("java_home", System.getProperty("java.home"))
        .put("heap", (double) Runtime.getRuntime().maxMemory())
        .put("default_threads", Workers.defaultThreads())
        .put("enough_nodes", AdaptiveQuadrature.ENOUGH_NODES)
        .put("most_effects", Grouping.MOST_EFFECTS)
        .toReply();
  }
}
