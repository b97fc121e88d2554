package org.partita.benchmarks;

import com.google.common.base.Splitter;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A finished process: its wall time, and what it printed. */
record Command(double seconds, String out) {
  static Command run(List<String> words, Map<String, String> environment) {
    ProcessBuilder builder =
        new ProcessBuilder(words).redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().putAll(environment);
    long start = System.nanoTime();
    try {
      Process process = builder.start();
      String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      if (process.onExit().join().exitValue() != 0) {
        throw new IllegalStateException(words + " failed");
      }
      return new Command((System.nanoTime() - start) / 1e9, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs a launcher, as a user would. */
  static Command launch(String launcher, String arguments, String javaOptions) {
    return run(
        Stream.concat(Stream.of(launcher), Splitter.on(' ').splitToStream(arguments)).toList(),
        Map.of("PARTITA_JAVA_OPTS", javaOptions));
  }

  static Command partita(String arguments, String javaOptions) {
    return launch("./partita", arguments, javaOptions);
  }

  static Command partita(String arguments) {
    return partita(arguments, "");
  }

  Config json() {
    return ConfigFactory.parseString(out);
  }
}
