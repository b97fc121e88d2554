package org.partita.estimator.internal.oracle;

import java.io.Serializable;
import java.util.List;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.Offer;
import org.partita.api.internal.elimination.KeepsConstraints;

/** The samplers that a run can use, by name. It travels with the tasks. */
public interface Samplers extends Serializable {
  List<String> names();

  /** Whether a sampler is Partita's own, so that its claims count as proven. */
  boolean isBuiltIn(String name);

  /** Whether a sampler is marked as one that {@link KeepsConstraints}. */
  default boolean keepsConstraints(String name) {
    return false;
  }

  Offer offer(String name, Model model, Interval betas);
}
