package org.partita.estimator.internal.source;

import java.util.List;
import java.util.Optional;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.run.Task;

/**
 * Something that asks the bracket for rounds of tasks, and learns from their results.
 *
 * <p>A resumed run calls {@link #learn} with the stored results and does not call {@link #propose}
 * for them, so {@code propose} must change nothing.
 */
public interface Planner {
  /** The rows of the band that it serves. */
  List<Integer> rows();

  /**
   * Its next round for the state's row, from the results of earlier rounds; empty if it has given
   * up.
   */
  Optional<RoundRequest> propose(PlanningState now);

  /** The task that a plan describes. Its random stream must come from the plan and the index. */
  Task<TaskContext, TaskEvidence> task(TaskPlan plan, long index);

  /** Takes in a task's result, and returns whether the rest of its round is still wanted. */
  boolean learn(TaskPlan plan, TaskEvidence result);
}
