package org.partita.estimator.internal.source;

import java.util.Iterator;
import java.util.List;
import org.partita.api.internal.LogMath;
import org.partita.estimator.internal.confidence.Band;
import org.partita.estimator.internal.confidence.Bet;
import org.partita.estimator.internal.confidence.ConfidenceSequence;
import org.partita.estimator.internal.confidence.Weights;
import org.partita.estimator.internal.run.Fields;

/**
 * A task for a source of weights, as it is fixed before its round begins.
 *
 * @param targets the task returns one set of weights for each of their bets, in order. Any fixed
 *     ends are for the first.
 * @param nanos the task's counted work
 * @param details whatever else the source needs to run it
 */
public record TaskPlan(List<TaskPlan.Target> targets, double nanos, Fields details) {
  /**
   * The bets that a task places on one row of the band.
   *
   * @param logLeastWeight as in the row's {@code AnnealingRange}
   */
  public record Target(int row, List<Bet> bets, double logLeastWeight) {}

  /** A task for one row, whose weights are for Z itself and not for a stand-in. */
  public static TaskPlan forRow(int row, List<Bet> bets, double nanos, Record details) {
    return new TaskPlan(List.of(new Target(row, bets, LogMath.ZERO)), nanos, Fields.of(details));
  }

  /** Feeds a task's result to the rows that it has bets on. */
  public void place(String source, TaskEvidence evidence, Band band) {
    evidence.fixed().forEach(fixed -> band.row(targets.get(0).row).add(source, fixed));
    Iterator<Weights> weights = evidence.weights().iterator();
    for (Target target : targets) {
      ConfidenceSequence row = band.row(target.row);
      row.standsIn(target.logLeastWeight);
      target.bets.forEach(bet -> row.add(source, bet, weights.next()));
    }
  }
}
