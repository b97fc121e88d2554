package org.partita.models.internal.io;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;
import org.partita.api.Options;
import org.partita.api.internal.text.Spelling;
import org.partita.models.internal.hamiltonian.GraphInput;

/** Finds the graph that the settings name: a generator, a file, or standard input. */
public final class GraphSource {
  private static final Pattern LIKE_A_GENERATOR = Pattern.compile("[\\p{Alpha}-]{2,}(:[^/\\\\]*)?");

  private GraphSource() {}

  /**
   * Loads the graph; if not {@code weighted}, the file's weights and fields are not even parsed.
   */
  public static GraphInput load(Options options, boolean weighted) {
    String name =
        options
            .text("graph")
            .orElseThrow(
                () ->
                    options.invalid(
                        "graph", "is needed: a file, or a generator such as torus:8x8"));
    String family = name.split(":", 2)[0].toLowerCase(Locale.ROOT);
    if (Generators.NAMES.contains(family)) {
      return GraphInput.generated(
          name,
          Generators.generate(
              name.toLowerCase(Locale.ROOT), reason -> options.invalid("graph", reason)));
    }
    Path path = options.path("graph").orElseThrow();
    if (LIKE_A_GENERATOR.matcher(name).matches() && !Files.exists(path)) {
      throw options.invalid(
          "graph",
          "names no file and no generator: '"
              + name
              + "'. Did you mean '"
              + Spelling.nearest(family, Generators.NAMES)
              + "'?");
    }
    String format = options.choice("format", "auto", GraphFormat.names());
    TextFile file = TextFile.read(path);
    return (format.equals("auto") ? GraphFormat.detect(file) : GraphFormat.named(format))
        .read(file, weighted);
  }

  /**
   * Whether a value of the {@code graph} or {@code file} key is a path rather than a generator or
   * standard input.
   */
  public static boolean isPath(String name) {
    return !name.equals("-")
        && !name.startsWith("lower-bound:")
        && !Generators.NAMES.contains(name.split(":", 2)[0].toLowerCase(Locale.ROOT));
  }
}
