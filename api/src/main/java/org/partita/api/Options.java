package org.partita.api;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.partita.api.internal.text.Numbers;
import org.partita.api.internal.text.Spelling;

/** The settings of one provider. A key that the user sets and no provider reads is an error. */
public interface Options {
  /** The value of a key, if the user set it. */
  Optional<String> text(String key);

  /** A file name, resolved against the folder of the configuration file that holds the key. */
  default Optional<Path> path(String key) {
    return text(key).map(Path::of);
  }

  /** An error that names the key and where it was set; {@code reason} reads like "must be odd". */
  default BadInputException invalid(String key, String reason) {
    return new BadInputException(key + " " + reason + ".");
  }

  /** A finite number. */
  default double number(String key, double fallback) {
    Optional<String> text = text(key);
    double value = text.map(Numbers::parse).orElse(fallback);
    if (text.isPresent() && !Double.isFinite(value)) {
      throw invalid(key, "must be a finite number, not '" + text.get() + "'");
    }
    return value;
  }

  /** A whole number from {@code least} to {@code most}. */
  default int integer(String key, int fallback, int least, int most) {
    double value = number(key, fallback);
    if (text(key).isPresent() && (value != Math.rint(value) || value < least || value > most)) {
      throw invalid(key, "must be a whole number from " + least + " to " + most);
    }
    return (int) value;
  }

  /** A switch, off unless set. */
  default boolean flag(String key) {
    return List.of("true", "yes", "on")
        .contains(choice(key, "false", List.of("true", "false", "yes", "no", "on", "off")));
  }

  /** One of some lower-case names, matched in any letter case. */
  default String choice(String key, String fallback, List<String> names) {
    Optional<String> given = text(key);
    String name = given.orElse(fallback).strip().toLowerCase(Locale.ROOT);
    if (given.isPresent() && !names.contains(name)) {
      throw invalid(
          key,
          "cannot be '"
              + given.get()
              + "'. Did you mean '"
              + Spelling.nearest(name, names)
              + "'? The choices are "
              + String.join(", ", names));
    }
    return name;
  }

  /** Options held in a map, for tests and direct use of a provider. */
  static Options of(Map<String, String> values) {
    Map<String, String> copy = Map.copyOf(values);
    return key -> Optional.ofNullable(copy.get(key));
  }
}
