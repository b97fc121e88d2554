package org.partita.estimator.internal.bracket;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.partita.estimator.internal.source.WeightSource;

/** The sources of a bracket, under the names that a checkpoint gives their tasks. */
final class Sources {
  private final Map<String, WeightSource> byName;
  private final Map<Integer, List<String>> byRow = new TreeMap<>();

  Sources(SortedMap<String, WeightSource> byName) {
    this.byName = byName;
    byName.forEach(
        (name, source) ->
            source
                .rows()
                .forEach(row -> byRow.computeIfAbsent(row, key -> new ArrayList<>()).add(name)));
  }

  Set<String> names() {
    return byName.keySet();
  }

  WeightSource get(String name) {
    return Objects.requireNonNull(byName.get(name));
  }

  /** The rows that some source serves, in order. */
  Set<Integer> rows() {
    return byRow.keySet();
  }

  List<String> serving(int row) {
    return byRow.getOrDefault(row, List.of());
  }
}
