package org.partita.benchmarks.soak;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.partita.Partita;
import org.partita.api.Model;

/**
 * A model in two forms: as Partita is given it, and as a list of all its allowed states.
 *
 * @param listing all that Partita is given, for a person to read
 */
record TinyModel(String listing, Loader loader, List<Level> levels) {
  /** Gives the model to a run, and may write files in a folder for that. */
  interface Loader {
    Partita load(Partita run, Path folder) throws IOException;
  }

  /** The model is built only when it is loaded, so that a refusal to build it counts as one. */
  static TinyModel inCode(String listing, Supplier<Model> model, List<Level> levels) {
    return new TinyModel(listing, (run, folder) -> run.model(model.get()), levels);
  }

  /** {@code files} maps each key that names a file to the content of that file. */
  static TinyModel inFiles(
      Map<String, String> settings, Map<String, String> files, List<Level> levels) {
    StringBuilder listing = new StringBuilder(new TreeMap<>(settings).toString());
    new TreeMap<>(files).forEach((key, content) -> listing.append("\n--- " + key + "\n" + content));
    return new TinyModel(
        listing.toString(),
        (base, folder) -> {
          Partita run = base;
          for (Map.Entry<String, String> setting : settings.entrySet()) {
            run = run.set(setting.getKey(), setting.getValue());
          }
          for (Map.Entry<String, String> file : files.entrySet()) {
            run =
                run.set(
                    file.getKey(),
                    Files.writeString(folder.resolve(file.getKey()), file.getValue()));
          }
          return run;
        },
        levels);
  }

  /** A file that holds these digits means the same number to any reader, however precise. */
  static String allDigits(double value) {
    return new BigDecimal(value).toString();
  }
}
