package org.partita.estimator.internal;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.BadInputException;
import org.partita.api.Oracle;
import org.partita.api.RefusalException;
import org.partita.api.internal.Cancellation;
import org.partita.api.internal.Numbers;

/**
 * A task's only way to an oracle. It checks every batch against the budget, and counts what was
 * spent.
 */
final class Meter {
  private final Workshop workshop;
  private final UniformRandomProvider random;
  private double calls;
  private double sweeps;
  private double distanceSpent;

  /** What a task spent, as it travels in a result. */
  record Reading(double calls, double sweeps, double distance) {
    static Reading of(double[] part) {
      return new Reading(part[0], part[1], part[2]);
    }
  }

  Meter(Workshop workshop, UniformRandomProvider random) {
    this.workshop = workshop;
    this.random = random;
  }

  /** Samples from the oracle, each within {@code distance}. */
  Oracle.Batch draw(Workshop.Source source, double[] betas, double distance, boolean wantsStates) {
    return draw(
        source, new Oracle.Request(betas, distance, workshop.mixing.maxSweeps(), wantsStates));
  }

  Oracle.Batch draw(Workshop.Source source, Oracle.Request request) {
    Cancellation.check();
    String sampler = "The sampler '" + source.sampler() + "'";
    int count = request.betas().length;
    Oracle.Batch batch;
    try {
      batch = workshop.oracle(source).draw(request, random);
    } catch (RefusalException e) {
      throw new RefusalException(
          sampler
              + " gave up: "
              + e.getMessage()
              + ". Raise mixing.max-sweeps, or try another sampler.");
    }
    if (!(batch.distance() >= 0 && batch.distance() <= request.distance())) {
      throw new RefusalException(
          sampler
              + " returned samples at distance "
              + Numbers.brief(batch.distance())
              + ", but the budget allows "
              + Numbers.brief(request.distance())
              + ". Use a more accurate sampler, or a larger kappa.");
    }
    if (batch.energies().length != count
        || (request.wantsStates() && batch.states().size() != count)) {
      throw new BadInputException(
          sampler + " did not return the " + count + " samples that were requested.");
    }
    workshop.checkEnergies(batch.energies(), source.sampler());
    calls += count;
    sweeps += (double) batch.sweeps();
    distanceSpent += count * batch.distance();
    return batch;
  }

  /** Counts sweeps made outside the oracle. */
  void addSweeps(double count) {
    sweeps += count;
  }

  double[] reading() {
    return new double[] {calls, sweeps, distanceSpent};
  }

  static double[] repeated(double beta, int count) {
    double[] betas = new double[count];
    Arrays.fill(betas, beta);
    return betas;
  }
}
