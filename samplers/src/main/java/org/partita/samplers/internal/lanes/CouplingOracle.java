package org.partita.samplers.internal.lanes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Chains;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.Oracle;
import org.partita.api.RefusalException;
import org.partita.api.internal.LaneOracle;
import org.partita.api.internal.text.Numbers;

/**
 * The oracle that serves one beta from a {@link Coupling}, 64 samples at a time.
 *
 * <p>If a lane needs more sweeps than the cap allows, the request is refused. Drawing it again
 * would bias the result, because the running time and the outcome are dependent.
 *
 * @param sweepNanos the counted work of one sweep of all lanes
 * @param singly the same sampler on one lane, which serves any other beta
 */
record CouplingOracle(
    Model model, double beta, Supplier<Coupling> coupling, double sweepNanos, Oracle singly)
    implements LaneOracle {
  /** The counted nanoseconds of a sweep of even the smallest model. */
  private static final double LEAST_SWEEP_NANOS = 200;

  @Override
  public Quote quote(Interval betas, double distance) {
    return new Quote(
        0,
        0,
        (LEAST_SWEEP_NANOS + sweepNanos) / Chains.LANES,
        true,
        singly.quote(betas, distance).evidence());
  }

  @Override
  public double forecastSweeps(int cap) {
    return coupling.get().forecastSweeps(cap);
  }

  @Override
  public Batch draw(Request request, UniformRandomProvider random) {
    if (Arrays.stream(request.betas()).anyMatch(asked -> asked != beta)) {
      return singly.draw(request, random);
    }
    double[] energies = new double[request.betas().length];
    List<long[][]> groups = new ArrayList<>();
    long sweeps = 0;
    for (int start = 0; start < energies.length; start += Chains.LANES) {
      int count = Math.min(Chains.LANES, energies.length - start);
      Coupling.Samples samples =
          coupling
              .get()
              .draw(Chains.ALL >>> (Chains.LANES - count), request.maxSweeps(), random)
              .orElseThrow(() -> refusal(request.maxSweeps()));
      sweeps += count * samples.sweeps();
      System.arraycopy(LaneStates.energies(model, samples.planes()), 0, energies, start, count);
      if (request.wantsStates()) {
        groups.add(samples.planes());
      }
    }
    return new Batch(
        energies, new LaneStates(groups, request.wantsStates() ? energies.length : 0), 0, sweeps);
  }

  private RefusalException refusal(int maxSweeps) {
    return new RefusalException(
        "it did not coalesce within " + maxSweeps + " sweeps at beta = " + Numbers.brief(beta));
  }
}
