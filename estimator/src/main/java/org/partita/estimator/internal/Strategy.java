package org.partita.estimator.internal;

import java.util.List;
import org.partita.api.Approach;
import org.partita.api.Cost;
import org.partita.api.Trace;

/** A method that is ready to run. */
interface Strategy {
  /** What a method found. */
  record Outcome(
      Ends ends, boolean converged, Approach approach, Trace trace, List<String> warnings) {}

  /** What a method expects to do. */
  record Forecast(Approach approach, Cost cost) {}

  Outcome estimate();

  /** Times a little of the work to predict the rest. */
  Forecast forecast();
}
