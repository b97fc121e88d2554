package org.partita.internal.checkpoint.format1;

import java.util.ArrayList;
import java.util.List;
import org.partita.estimator.internal.run.RunLog;

/** Collects the entries that a migration makes. */
final class MemoryLog implements RunLog {
  private final List<Entry> entries = new ArrayList<>();

  @Override
  public List<Entry> stored() {
    return List.copyOf(entries);
  }

  @Override
  public void append(Entry entry) {
    entries.add(entry);
  }
}
