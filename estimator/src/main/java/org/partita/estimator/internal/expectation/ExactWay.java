package org.partita.estimator.internal.expectation;

import java.util.Optional;
import org.partita.api.RefusalException;
import org.partita.estimator.internal.exact.ExactChooser;

/** A way to get the means at one beta without sampling. */
interface ExactWay {
  /**
   * What it found.
   *
   * @param error the most by which rounding can have moved any of the means
   */
  record Found(double[] means, double error, String evidence) {}

  /**
   * The means, unless they cost more than the limits allow. Later calls go on from earlier ones.
   */
  Optional<Found> within(ExactChooser.Limits limits);

  /** Why even the widest limits gave nothing. */
  RefusalException refusal();
}
