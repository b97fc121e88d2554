package org.partita.models.internal.io.graph;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.partita.api.internal.text.Numbers;
import org.partita.models.internal.io.FileNumbers;
import org.partita.models.internal.io.TextFile;

/**
 * Numbers vertices in the order in which their names appear. Names that only a writer's habits set
 * apart are one name: two Unicode normal forms, a tuple with and without spaces, 7 and 7.0.
 */
final class VertexNames {
  private final Map<String, Integer> indices = new HashMap<>();
  private final List<String> names = new ArrayList<>();
  private @Nullable String respelt;

  static VertexNames of(List<String> names) {
    VertexNames all = new VertexNames();
    names.forEach(all::add);
    return all;
  }

  /** The vertex with a name, which is added if it is new. */
  int add(String name) {
    Integer known = indices.putIfAbsent(key(name), names.size());
    if (known == null) {
      names.add(name);
      return names.size() - 1;
    }
    if (respelt == null && !names.get(known).equals(name) && FileNumbers.isNumber(name)) {
      respelt = TextFile.quote(names.get(known)) + " and " + TextFile.quote(name);
    }
    return known;
  }

  /** The vertex with a name, or -1. */
  int find(String name) {
    return indices.getOrDefault(key(name), -1);
  }

  int size() {
    return names.size();
  }

  List<String> list() {
    return List.copyOf(names);
  }

  /** Two spellings of one number that were taken for one vertex. */
  Optional<String> respelt() {
    return Optional.ofNullable(respelt);
  }

  /** Two vertices whose names differ only in letter case. */
  Optional<String> alikeButForCase() {
    Map<String, String> capitalised = new HashMap<>();
    for (String name : names) {
      String lower = name.toLowerCase(Locale.ROOT);
      if (!lower.equals(name)) {
        int plain = find(lower);
        String other = plain >= 0 ? names.get(plain) : capitalised.putIfAbsent(key(lower), name);
        if (other != null && !other.equals(name)) {
          return Optional.of(TextFile.quote(other) + " and " + TextFile.quote(name));
        }
      }
    }
    return Optional.empty();
  }

  private static String key(String name) {
    if (name.indexOf('.') > 0 && Character.isDigit(name.charAt(0))) {
      double value = Numbers.parse(name);
      return FileNumbers.isWhole(value) && value < 1e15 ? Long.toString((long) value) : name;
    }
    String plain = name.startsWith("(") && name.endsWith(")") ? name.replace(", ", ",") : name;
    for (int i = 0; i < plain.length(); i++) {
      if (plain.charAt(i) > 127) {
        return Normalizer.normalize(plain, Normalizer.Form.NFC);
      }
    }
    return plain;
  }
}
