package org.partita.estimator.internal.source;

import java.util.List;
import java.util.Optional;
import org.partita.estimator.internal.oracle.ChosenOracle;
import org.partita.estimator.internal.oracle.OracleSelector;

/**
 * What is known so far of proven samples for one row.
 *
 * @param isPending whether there is no oracle yet, but a trial that may find one is still due
 * @param reasons why the samplers that were tried are of no use
 */
public record Starts(Optional<ChosenOracle> oracle, boolean isPending, List<String> reasons) {
  public static final Starts PENDING = new Starts(Optional.empty(), true, List.of());

  /** An oracle is of use only if this many samples can be afforded. */
  public static final int BATCH = 8;

  /** Oracles quote for a task this late in the run; later ones ask for a few more sweeps. */
  private static final long QUOTED_INDEX = 1000;

  public static Starts of(OracleSelector.Found found) {
    return new Starts(found.oracle(), false, found.reasons());
  }

  /**
   * The total-variation budget for all the samples in a task. The u-th task gets {@code kappa / (u
   * (u + 1))}, rounded down to a power of two so that mixing bounds can be reused.
   */
  public static double distance(double kappa, long index) {
    return Math.scalb(1.0, Math.getExponent(kappa / ((index + 1.0) * (index + 2.0))));
  }

  /** The same budget for each of a task's samples, again rounded down to a power of two. */
  public static double distanceForEach(double kappa, long index, int samples) {
    return Math.scalb(1.0, Math.getExponent(distance(kappa, index) / samples));
  }

  /** The distance for each sample at which oracles are compared. */
  public static double quotedDistance(SourceSetup setup) {
    return distance(setup.settings().accuracy().kappa(), QUOTED_INDEX)
        / BATCH
        / (2 * setup.problem().betas().size() - 1);
  }

  /** The counted nanoseconds for a batch, above which an oracle is not worth its proof. */
  public static double mostNanos(SourceSetup setup) {
    return setup.selector().insists() ? Double.POSITIVE_INFINITY : setup.budget().sampleNanos();
  }

  /** A sentence on where samples come from, or why none do. */
  public String choice(OracleSelector selector) {
    return oracle
        .map(
            found ->
                "Starts come from "
                    + found.sampler()
                    + ", which "
                    + selector.reasonFor(found)
                    + ".")
        .orElse(
            isPending
                ? "The trials of exact samplers had not ended."
                : "No sampler gives proven starts (" + String.join("; ", reasons) + ").");
  }
}
