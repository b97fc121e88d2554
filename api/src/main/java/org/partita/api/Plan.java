package org.partita.api;

import java.util.List;

/** What a run would do, and what it would cost on this machine. */
public record Plan(Question question, Approach approach, Cost expected, List<String> warnings) {
  public Plan {
    warnings = List.copyOf(warnings);
  }
}
