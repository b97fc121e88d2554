package org.partita.estimator.internal.spectrum;

import java.util.Optional;
import org.partita.estimator.internal.curve.Density;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.run.Task;

/**
 * A way to estimate the density of states from independent tasks, which can be made longer at will.
 */
interface DensitySampler<R extends Record> {
  /** The counted nanoseconds of a task of length 1. */
  double unitNanos();

  /** A task of some length, from 1 up. Its random stream must come from the index. */
  Task<TaskContext, R> task(double length, long index);

  /** Takes in a result. Only tasks that are nearly as long as the longest need count. */
  void learn(double length, R result);

  /**
   * The estimate so far, with energies measured from the grid's origin, if there are enough tasks
   * for one.
   */
  Optional<Density> density();

  /** How the estimate is made, in a sentence. */
  String evidence();
}
