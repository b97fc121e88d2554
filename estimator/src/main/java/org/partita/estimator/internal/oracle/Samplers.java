package org.partita.estimator.internal.oracle;

import java.io.Serializable;
import java.util.List;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.Offer;

/** The samplers that a run can use, by name. It travels with the tasks. */
public interface Samplers extends Serializable {
  List<String> names();

  /** Whether a sampler is Partita's own, so that its claims count as proven. */
  boolean isBuiltIn(String name);

  Offer offer(String name, Model model, Interval betas);
}
