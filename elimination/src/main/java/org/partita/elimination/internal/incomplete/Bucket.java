package org.partita.elimination.internal.incomplete;

import java.util.Arrays;
import java.util.List;
import org.partita.elimination.internal.tables.LogTable;

/**
 * The function from which one variable's conditional law is made: some terms plus some hard tables.
 * Variables have local numbers, and 0 is the one to eliminate. Equal buckets are eliminated once.
 *
 * @param states of every local variable. Those of the terms' layout come first.
 * @param hardTables tables with zeros or with a wide range, which terms would describe badly. Each
 *     scope starts with variable 0.
 */
record Bucket(Terms terms, int[] states, List<LogTable> hardTables) {
  /** At least the greatest absolute value of a finite sum of any of its parts. */
  double magnitude() {
    double magnitude = terms.magnitude();
    for (LogTable table : hardTables) {
      magnitude += LogTable.magnitude(table.logs());
    }
    return magnitude;
  }

  @Override
  public boolean equals(Object other) {
    if (!(other instanceof Bucket bucket)
        || !terms.equals(bucket.terms)
        || !Arrays.equals(states, bucket.states)
        || hardTables.size() != bucket.hardTables.size()) {
      return false;
    }
    for (int t = 0; t < hardTables.size(); t++) {
      if (!Arrays.equals(hardTables.get(t).scope(), bucket.hardTables.get(t).scope())
          || !Arrays.equals(hardTables.get(t).logs(), bucket.hardTables.get(t).logs())) {
        return false;
      }
    }
    return true;
  }

  @Override
  public int hashCode() {
    int hash = terms.hashCode();
    for (LogTable table : hardTables) {
      hash = 31 * (31 * hash + Arrays.hashCode(table.scope())) + Arrays.hashCode(table.logs());
    }
    return hash;
  }
}
