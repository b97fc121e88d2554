package org.partita.samplers.internal.support;

import java.util.function.Function;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Chains;
import org.partita.api.Kernel;

/**
 * A kernel from its parts. The costs are nanoseconds measured by the kernel benchmarks, rounded.
 */
public record CostedKernel(
    Function<UniformRandomProvider, Chains> factory, double sweepCost, double inertia)
    implements Kernel {
  @Override
  public Chains newChains(UniformRandomProvider random) {
    return factory.apply(random);
  }
}
