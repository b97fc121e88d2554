package org.partita.internal.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.partita.api.BadInputException;
import org.partita.internal.config.Configuration;

/** A file that is checked before the run, and written whole or not at all after it. */
record OutputFile(Path path) {
  private static final List<String> FILE_KEYS =
      List.of("graph", "file", "evidence", "fields", "cases", "curve", "report");

  static Optional<OutputFile> of(Configuration configuration, String key) {
    return configuration
        .path(key)
        .map(
            path -> {
              Path target = resolved(path);
              for (String other : FILE_KEYS) {
                if (!other.equals(key)
                    && configuration
                        .path(other)
                        .map(OutputFile::resolved)
                        .filter(target::equals)
                        .isPresent()) {
                  throw configuration.invalid(
                      key, "would overwrite " + path + ", which is also the '" + other + "'");
                }
              }
              if (path.toString().equals("-")
                  || (Files.exists(target)
                      && !(Files.isRegularFile(target) && Files.isWritable(target)))) {
                throw configuration.invalid(
                    key, "must name a plain file that can be written, not " + path);
              }
              try {
                Files.delete(Files.createFile(draft(target)));
              } catch (IOException e) {
                throw configuration.invalid(
                    key,
                    "cannot be written to "
                        + path
                        + ": its folder "
                        + (e instanceof NoSuchFileException
                            ? "does not exist"
                            : "does not allow it"));
              }
              return new OutputFile(target);
            });
  }

  /** Through any link, so that the link stays. */
  private static Path resolved(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException absent) {
      return path.toAbsolutePath().normalize();
    }
  }

  private static Path draft(Path target) {
    return target.resolveSibling(
        ".partita-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
  }

  void write(String text) {
    Path draft = draft(path);
    try {
      try {
        Files.write(
            draft,
            text.getBytes(StandardCharsets.UTF_8),
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.SYNC);
        Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw new BadInputException(
          path + " could not be written, and is as it was: " + e.getMessage() + ".", e);
    }
  }
}
