package org.partita.estimator.internal.expectation;

import java.util.List;
import org.partita.estimator.internal.run.Streams;

/**
 * A round of tasks for one beta. A checkpoint keeps it before any of them starts.
 *
 * @param jobs the tasks take these in turn; all have one source
 * @param units the units of its job that each task draws
 * @param tolerance the one that the stakes aim at
 * @param horizon the most pairs that the run was expected to get
 * @param streams see {@link Streams#REVISION}
 */
record MeanRound(
    int row,
    List<MeanJob> jobs,
    int size,
    long units,
    double tolerance,
    double horizon,
    String version,
    int streams) {
  MeanJob job() {
    return jobs.get(0);
  }

  MeanTask task(Quantities quantities, int round, int index) {
    return new MeanTask(jobs.get(index % jobs.size()), quantities, units, round, index);
  }

  double taskNanos() {
    return (double) units * job().nanos();
  }
}
