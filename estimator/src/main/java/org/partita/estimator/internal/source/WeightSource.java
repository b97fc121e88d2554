package org.partita.estimator.internal.source;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.partita.api.Approach;
import org.partita.api.RefusalException;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.run.Task;

/**
 * Something that draws weights with a known mean. A new source is one such class, and one binding
 * of its {@link Factory}.
 *
 * <p>A resumed run calls {@link #learn} with the stored results and does not call {@link #propose}
 * for them, so {@code propose} must change nothing.
 */
public interface WeightSource {
  /** Makes the sources of one kind for a run. */
  interface Factory {
    /** The name that a checkpoint gives this source's tasks. */
    String name();

    /**
     * Sources for some rows of the band. No two may serve the same row.
     *
     * @param refused is told why a row gets none, where that would explain a failure
     */
    List<WeightSource> create(
        SourceSetup setup, List<Integer> rows, BiConsumer<Integer, RefusalException> refused);
  }

  /** The rows of the band that the source serves. */
  List<Integer> rows();

  /**
   * The source's next round of tasks, from the results of earlier rounds; empty if it has given up.
   */
  Optional<RoundRequest> propose(PlanningState now);

  /**
   * A round that would only improve the curve, while it is rougher than wanted; see {@link
   * CurveSamples#roughness}.
   */
  default Optional<RoundRequest> proposeForCurve(PlanningState now, double roughness) {
    return Optional.empty();
  }

  /** The task that a plan describes. Its random stream must come from the index. */
  Task<TaskContext, TaskEvidence> task(TaskPlan plan, long index);

  /** Takes in a task's result, and returns whether the rest of its round is still wanted. */
  boolean learn(TaskPlan plan, TaskEvidence result);

  Summary summary(PlanningState now);

  /** The energies that the source has met, if it keeps any. */
  default Optional<CurveSamples> samples() {
    return Optional.empty();
  }

  /**
   * What a source says of its work on one row.
   *
   * @param settlesAlone whether the source has found both ends for certain
   */
  record Summary(Approach approach, boolean settlesAlone, List<String> warnings) {

    /** A sum that was only planned must not lend its label to ends that were sampled. */
    public boolean canAnswer() {
      return settlesAlone || !approach.method().equals(MethodName.EXACT.label());
    }
  }
}
