package org.partita.estimator.internal.bracket;

import java.util.List;
import java.util.Optional;
import org.partita.api.Approach;
import org.partita.api.CurvePoint;
import org.partita.api.Trace;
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
  /** Makes a source for one run. */
  interface Factory {
    /** The name that a checkpoint gives this source's tasks. */
    String name();

    /** The source, unless it cannot serve the run. */
    Optional<WeightSource> create(BracketSetup setup);
  }

  /**
   * The source's next round of tasks, from the results of earlier rounds; empty if it has given up.
   */
  Optional<Proposal> propose(Standing now);

  /** A round that would only improve the curve, while the source has one that is still rough. */
  default Optional<Proposal> proposeForCurve(Standing now) {
    return Optional.empty();
  }

  /** The task that a plan describes. Its random stream must come from the index. */
  Task<TaskContext, Drawn> task(TaskPlan plan, long index);

  /** Takes in a task's result, and returns whether the rest of its round is still wanted. */
  boolean learn(TaskPlan plan, Drawn result);

  Summary summary(Standing now);

  /**
   * What a source says of its work.
   *
   * @param settlesAlone whether the source has found both ends for certain
   * @param schedule how many steps of its passes precede each of some betas
   */
  record Summary(
      Approach approach,
      boolean settlesAlone,
      List<CurvePoint> curve,
      List<Trace.Knot> schedule,
      List<String> warnings) {
    /** A sum that was only planned must not lend its label to ends that were sampled. */
    boolean canAnswer() {
      return settlesAlone || !approach.method().equals(MethodName.EXACT.label());
    }
  }
}
