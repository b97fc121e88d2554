package org.partita.estimator.internal.problem;

import java.util.List;
import org.partita.api.Approach;
import org.partita.api.Cost;
import org.partita.api.Trace;

/** A method that is ready to run. */
public interface Estimation {
  /**
   * What a method found at one beta.
   *
   * @param ends their point is NaN if the method has no estimate
   * @param proven ends that are proven even if {@code ends} are not
   * @param foundNone whether the upper end is below the weight of any one allowed state
   * @param approach its {@code choice} explains the samplers, but not the method
   */
  record Outcome(
      Ends ends,
      Ends proven,
      boolean converged,
      boolean foundNone,
      Approach approach,
      List<String> warnings) {
    /** The same approach and warnings, with other findings. */
    public Outcome with(Ends ends, Ends proven, boolean converged, boolean foundNone) {
      return new Outcome(ends, proven, converged, foundNone, approach, warnings);
    }
  }

  /** An outcome for each beta of the problem, and what they took together. */
  record Outcomes(List<Outcome> rows, Cost cost, Trace trace) {}

  /** What a method expects to do. */
  record Forecast(Approach approach, Cost cost) {}

  Outcomes estimate();

  /** Times a little of the work to predict the rest. */
  Forecast forecast();
}
