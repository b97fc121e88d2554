package org.partita.internal.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** The version that the build wrote. */
final class Version {
  private Version() {}

  static String current() {
    return resource("/org/partita/version.txt").strip();
  }

  /** The text of a file in the jar. */
  static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(Version.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
