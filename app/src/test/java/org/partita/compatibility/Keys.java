package org.partita.compatibility;

import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigValue;
import java.util.List;
import java.util.stream.Stream;
import org.partita.Partita;

/** Reads the keys of a run, with their defaults, from the file that documents and supplies them. */
final class Keys {
  static final String FILE = "reference.conf";

  private Keys() {}

  /** One line of HOCON for each key, such as {@code mixing.mode = "proven"}. */
  static List<String> defaults() {
    return lines("", ConfigFactory.parseResources(Partita.class, FILE).root()).sorted().toList();
  }

  private static Stream<String> lines(String key, ConfigValue value) {
    if (value instanceof ConfigObject section && !section.isEmpty()) {
      String prefix = key.isEmpty() ? "" : key + ".";
      return section.entrySet().stream()
          .flatMap(entry -> lines(prefix + entry.getKey(), entry.getValue()));
    }
    return Stream.of(key + " = " + value.render(ConfigRenderOptions.concise()));
  }
}
