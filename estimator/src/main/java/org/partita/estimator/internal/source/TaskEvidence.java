package org.partita.estimator.internal.source;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.partita.estimator.internal.confidence.FixedEnds;
import org.partita.estimator.internal.confidence.Weights;
import org.partita.estimator.internal.run.Fields;

/**
 * The result of a {@link TaskPlan}.
 *
 * @param weights one set for each of the plan's bets
 * @param fixed any ends that the task found for certain
 * @param notes what the source needs to plan well. No bound depends on it.
 */
public record TaskEvidence(List<Weights> weights, List<FixedEnds> fixed, Fields notes)
    implements Serializable {
  public TaskEvidence with(FixedEnds more) {
    return new TaskEvidence(
        weights, Stream.concat(fixed.stream(), Stream.of(more)).toList(), notes);
  }
}
