package org.partita.estimator.internal.run;

import java.util.List;

/** What a run has decided and found. A checkpoint keeps it, so that a later run can go on. */
public interface RunLog {
  /** The log of a run with no checkpoint. */
  RunLog NONE =
      new RunLog() {
        @Override
        public List<Entry> stored() {
          return List.of();
        }

        @Override
        public void append(Entry entry) {}
      };

  /** A record, and the name of its kind. */
  record Entry(String kind, Fields fields) {}

  /** What earlier runs appended, in order. */
  List<Entry> stored();

  void append(Entry entry);

  /** The version of Partita that is appending. Another version may not repeat its tasks. */
  default String version() {
    return "";
  }

  default boolean isKept() {
    return this != NONE;
  }

  /** The stored records of one kind, in order. */
  default <R extends Record> List<R> stored(String kind, Class<R> type) {
    return stored().stream()
        .filter(entry -> entry.kind.equals(kind))
        .map(entry -> entry.fields.as(type))
        .toList();
  }
}
