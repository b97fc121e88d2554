package org.partita.compatibility;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.partita.Runs;

/** Runs a command line of {@code runs.txt}, whose opening comment gives the notation. */
final class Outcomes {
  private Outcomes() {}

  /** The facts that the line asks to observe. The command may write into {@code scratch}. */
  static List<String> of(String line, Path scratch) throws IOException {
    List<String> parts = Splitter.on("=>").trimResults().splitToList(line);
    Object[] arguments =
        Splitter.on(' ')
            .splitToStream(parts.get(0))
            .map(
                word ->
                    word.replace("$DATA", Contract.FOLDER.resolve("data").toString())
                        .replace("$OUT", scratch.toString()))
            .toArray();
    Runs.Output output = Runs.cli("", arguments);
    List<String> facts = new ArrayList<>(List.of("status " + output.status()));
    if (output.status() != 0) {
      facts.add("characters on standard output: " + output.out().length());
    } else if (parts.size() > 1) {
      for (String observation : Splitter.on(' ').split(parts.get(1))) {
        facts.addAll(observe(observation, output, scratch));
      }
    }
    return facts.stream().distinct().toList();
  }

  private static List<String> observe(String observation, Runs.Output output, Path scratch)
      throws IOException {
    String out = output.out();
    return switch (observation) {
      case "HEADER" -> List.of("header " + firstLine(out));
      case "LINES" -> List.of("lines " + out.lines().count());
      case "CURVE" ->
          List.of("curve header " + firstLine(Files.readString(scratch.resolve("curve.csv"))));
      case "REPORT" -> List.of("report written: " + Files.exists(scratch.resolve("report.html")));
      case "TYPES" ->
          JsonFields.of(out).stream().map(field -> field.path() + ": " + field.type()).toList();
      case "PROGRESS" ->
          JsonFields.of(firstLine(output.err())).stream()
              .map(field -> "progress has " + field.path())
              .toList();
      default ->
          JsonFields.of(out).stream()
              .filter(field -> field.path().equals(observation))
              .map(field -> field.path() + " = " + field.value())
              .toList();
    };
  }

  private static String firstLine(String text) {
    return text.lines().findFirst().orElse("");
  }
}
