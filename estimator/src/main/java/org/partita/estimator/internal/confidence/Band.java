package org.partita.estimator.internal.confidence;

import java.util.List;
import java.util.stream.Stream;

/**
 * One {@link ConfidenceSequence} for each beta of a problem. They share the failure probability
 * equally, so by the union bound all hold together, however their weights depend on each other. A
 * problem with one beta is a band of one row.
 */
public final class Band {
  private final List<ConfidenceSequence> rows;

  public Band(int size, double delta) {
    this.rows = Stream.generate(() -> new ConfidenceSequence(delta / size)).limit(size).toList();
  }

  public ConfidenceSequence row(int index) {
    return rows.get(index);
  }

  public ConfidenceSequence last() {
    return rows.get(rows.size() - 1);
  }

  public List<ConfidenceSequence> rows() {
    return rows;
  }

  public boolean isSettled(double tolerance) {
    return rows.stream().allMatch(row -> row.isSettled(tolerance));
  }
}
