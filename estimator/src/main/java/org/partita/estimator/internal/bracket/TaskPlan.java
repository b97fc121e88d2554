package org.partita.estimator.internal.bracket;

import java.util.List;
import org.partita.estimator.internal.problem.AnnealingRange;
import org.partita.estimator.internal.run.Fields;

/**
 * A task for a source of weights, as it is fixed before its round begins.
 *
 * @param bets the terms for each set of weights that the task will return
 * @param logLeastWeight see {@link AnnealingRange#logLeastWeight}
 * @param nanos the task's counted work
 * @param details whatever else the source needs to run it
 */
public record TaskPlan(List<Bet> bets, double logLeastWeight, double nanos, Fields details) {}
