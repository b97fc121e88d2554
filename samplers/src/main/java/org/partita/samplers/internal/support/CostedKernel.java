package org.partita.samplers.internal.support;

import java.util.function.Function;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Chains;
import org.partita.api.Kernel;

/**
 * A kernel made of a factory of chains and the two figures by which samplers are compared.
 *
 * @param sweepCost the nanoseconds for one sweep of one chain, rounded from the kernel benchmarks
 * @param inertia how many sweeps decorrelate a state as much as one heat-bath sweep does
 */
public record CostedKernel(
    Function<UniformRandomProvider, Chains> factory, double sweepCost, double inertia)
    implements Kernel {
  @Override
  public Chains newChains(UniformRandomProvider random) {
    return factory.apply(random);
  }
}
