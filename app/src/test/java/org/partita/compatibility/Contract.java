package org.partita.compatibility;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.partita.Runs;

/**
 * A file of recorded facts. An unindented line names a subject, such as a class or a command, and
 * each indented line below it is one fact about that subject. A '#' starts a line of comment.
 */
enum Contract {
  SIGNATURES("signatures.txt"),
  FLAGS("flags.txt"),
  KEYS("keys.txt"),
  RUNS("runs.txt");

  static final Path FOLDER = Runs.ROOT.resolve("app/src/test/resources/org/partita/compatibility");

  private static final String INDENT = "  ";

  private final String fileName;

  Contract(String fileName) {
    this.fileName = fileName;
  }

  /** A subject with its facts. */
  record Entry(String subject, List<String> facts) {
    /** One message for each recorded fact that is not among those observed today. */
    List<String> brokenBy(Collection<String> observed) {
      return facts.stream()
          .filter(fact -> !observed.contains(fact))
          .map(fact -> subject + " no longer has: " + fact)
          .toList();
    }

    @Override
    public String toString() {
      return subject;
    }
  }

  List<Entry> read() {
    List<Entry> entries = new ArrayList<>();
    for (String line : lines()) {
      if (line.startsWith(INDENT)) {
        entries.get(entries.size() - 1).facts().add(line.strip());
      } else if (!line.isEmpty() && !line.startsWith("#")) {
        entries.add(new Entry(line, new ArrayList<>()));
      }
    }
    return entries;
  }

  /** Replaces the entries, and keeps the comment at the top of the file. */
  void write(Stream<Entry> entries) throws IOException {
    List<String> text = new ArrayList<>();
    lines().stream().takeWhile(line -> line.startsWith("#")).forEach(text::add);
    for (Entry entry : entries.toList()) {
      text.add("");
      text.add(entry.subject());
      entry.facts().forEach(fact -> text.add(INDENT + fact));
    }
    Files.writeString(FOLDER.resolve(fileName), String.join("\n", text) + "\n");
  }

  private List<String> lines() {
    try {
      return Files.readAllLines(FOLDER.resolve(fileName));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
