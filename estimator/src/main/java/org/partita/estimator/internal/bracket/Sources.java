package org.partita.estimator.internal.bracket;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.partita.api.Interval;
import org.partita.estimator.internal.source.Planner;
import org.partita.estimator.internal.source.SourceSetup;
import org.partita.estimator.internal.source.Starts;
import org.partita.estimator.internal.source.TaskPlan;
import org.partita.estimator.internal.source.WeightSource;

/**
 * The sources of a bracket and its trials of samplers, by the names that a checkpoint gives their
 * tasks. A row has at most one source of each name.
 */
final class Sources {
  private final SortedMap<Integer, SortedMap<String, WeightSource>> byRow = new TreeMap<>();
  private final TrialPlanner trials;

  Sources(SourceSetup setup, Map<String, List<WeightSource>> byName) {
    Map<Integer, Interval> wanted = new TreeMap<>();
    byName.forEach(
        (name, sources) -> {
          for (WeightSource source : sources) {
            for (int row : source.rows()) {
              byRow.computeIfAbsent(row, key -> new TreeMap<>()).put(name, source);
              source.samplesWanted(row).ifPresent(betas -> wanted.put(row, betas));
            }
          }
        });
    this.trials = new TrialPlanner(setup, wanted);
  }

  /** The rows that some source serves, in order. */
  Set<Integer> rows() {
    return byRow.keySet();
  }

  SortedMap<String, WeightSource> serving(int row) {
    return byRow.getOrDefault(row, Collections.emptySortedMap());
  }

  /** All that may ask for work on a row. */
  SortedMap<String, Planner> planners(int row) {
    SortedMap<String, Planner> planners = new TreeMap<>(serving(row));
    if (trials.serves(row)) {
      planners.put(TrialPlanner.NAME, trials);
    }
    return planners;
  }

  /** The one that made a plan, unless this run has none of that name for the plan's last row. */
  Optional<Planner> planner(String name, TaskPlan plan) {
    return Optional.ofNullable(
        planners(plan.targets().get(plan.targets().size() - 1).row()).get(name));
  }

  /** A source under its name. */
  record Named(String name, WeightSource source) {}

  List<Named> all() {
    return byRow.values().stream()
        .flatMap(sources -> sources.entrySet().stream())
        .map(entry -> new Named(entry.getKey(), entry.getValue()))
        .distinct()
        .toList();
  }

  List<Starts> starts() {
    return trials.starts();
  }
}
