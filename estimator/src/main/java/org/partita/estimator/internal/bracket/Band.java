package org.partita.estimator.internal.bracket;

import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/**
 * One {@link ConfidenceSequence} for each beta of a problem. They share the failure probability
 * equally, so by the union bound all hold together, however their weights depend on each other. A
 * problem with one beta is a band of one row.
 */
final class Band {
  private final List<ConfidenceSequence> rows;

  Band(int size, double delta) {
    this.rows = Stream.generate(() -> new ConfidenceSequence(delta / size)).limit(size).toList();
  }

  ConfidenceSequence row(int index) {
    return rows.get(index);
  }

  ConfidenceSequence last() {
    return rows.get(rows.size() - 1);
  }

  List<ConfidenceSequence> rows() {
    return rows;
  }

  void add(TaskPlan plan, Drawn drawn) {
    drawn.fixed().forEach(row(plan.targets().get(0).row())::add);
    Iterator<Weights> weights = drawn.weights().iterator();
    for (TaskPlan.Target target : plan.targets()) {
      row(target.row()).standsIn(target.logLeastWeight());
      target.bets().forEach(bet -> row(target.row()).add(bet, weights.next()));
    }
  }

  /** The rows that a task has bets on. */
  Stream<ConfidenceSequence> rowsOf(TaskPlan plan) {
    return plan.targets().stream().map(target -> row(target.row()));
  }

  boolean isSettled(double epsilon) {
    return rows.stream().allMatch(row -> row.isSettled(epsilon));
  }
}
