package org.partita.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** The version that the build wrote. */
public final class Version {
  private Version() {}

  public static String current() {
    return resource("/org/partita/version.txt").strip();
  }

  /** The text of a file in the jar. */
  public static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(Version.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
