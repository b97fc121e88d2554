package org.partita.estimator.internal.source;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import org.partita.api.Approach;
import org.partita.api.Interval;
import org.partita.api.RefusalException;
import org.partita.estimator.internal.problem.MethodName;

/**
 * Something that draws weights with a known mean. A new source is one such class, and one binding
 * of its {@link Factory}.
 */
public interface WeightSource extends Planner {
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

  /**
   * The betas at which the source could use proven samples for a row. The bracket then tries
   * samplers there, and tells it in {@link PlanningState#starts}.
   */
  default Optional<Interval> samplesWanted(int row) {
    return Optional.empty();
  }

  /**
   * A round that would only improve the curve, while it is rougher than wanted; see {@link
   * CurveSamples#roughness}.
   */
  default Optional<RoundRequest> proposeForCurve(PlanningState now, double roughness) {
    return Optional.empty();
  }

  /** False for a source that gives both ends or nothing, and so cannot be the only one. */
  default boolean givesEndsAsItGoes() {
    return true;
  }

  Summary summary(PlanningState now);

  /** The energies that the source has met, if it keeps any. */
  default List<CurveSamples> samples() {
    return List.of();
  }

  /**
   * What a source says of its work on one row.
   *
   * @param settlesAlone whether the source has found both ends for certain
   * @param grounds what an end rests on, if this source's work gave it
   * @param estimate a value of ln Z that is better than the mean of the weights
   */
  record Summary(
      Approach approach,
      boolean settlesAlone,
      List<String> warnings,
      Grounds grounds,
      OptionalDouble estimate) {
    public Summary(Approach approach, boolean settlesAlone, List<String> warnings) {
      this(approach, settlesAlone, warnings, Grounds.NONE, OptionalDouble.empty());
    }

    /** A sum that was only planned must not lend its label to ends that were sampled. */
    public boolean canAnswer() {
      return settlesAlone || !approach.method().equals(MethodName.EXACT.label());
    }
  }
}
