package org.partita.estimator.internal;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.jspecify.annotations.Nullable;
import org.partita.api.BadInputException;
import org.partita.api.EnergyRange;
import org.partita.api.Interval;
import org.partita.api.Kernel;
import org.partita.api.Model;
import org.partita.api.Offer;
import org.partita.api.Oracle;

/**
 * What every task of a run shares: the model, the samplers and the seed. Kernels and oracles are
 * built once on each machine.
 */
final class Workshop implements Serializable {
  private static final long serialVersionUID = 1;
  private static final double ROUNDING = 1e-9;

  /**
   * What a random stream is for. The numbers are part of every seeded result, so they never change.
   */
  enum Purpose {
    PROBE(1),
    MIXING(2),
    TPA(3),
    FIRST_INDEX(4),
    PRODUCT(5),
    PASS(6),
    SAMPLE(7);

    private final int code;

    Purpose(int code) {
      this.code = code;
    }
  }

  /** Names a sampler on a range of beta; {@code relaxationTime} is for the measured mixing mode. */
  record Source(String sampler, Interval betas, double relaxationTime) implements Serializable {}

  final Model model;
  final Mixing mixing;
  private final Samplers samplers;
  private final long seed;
  private final EnergyRange range;
  private transient @Nullable Map<Source, Offer> offers;
  private transient @Nullable Map<Source, Oracle> oracles;

  Workshop(Model model, Samplers samplers, Mixing mixing, long seed) {
    this.model = model;
    this.samplers = samplers;
    this.mixing = mixing;
    this.seed = seed;
    this.range = model.energyRange();
  }

  /** A stream that depends on the seed, the purpose and two indices, and on nothing else. */
  UniformRandomProvider stream(Purpose purpose, long major, long minor) {
    long[] state = new long[2];
    for (int half = 0; half < 2; half++) {
      for (long part : new long[] {half, seed, purpose.code, major, minor}) {
        state[half] = RandomSource.SPLIT_MIX_64.create(state[half] ^ part).nextLong();
      }
    }
    return RandomSource.XO_RO_SHI_RO_128_PP.create(state);
  }

  synchronized Offer offer(Source source) {
    offers = offers == null ? new HashMap<>() : offers;
    return offers.computeIfAbsent(
        new Source(source.sampler, source.betas, 0),
        key -> samplers.offer(key.sampler, model, key.betas));
  }

  Kernel kernel(Source source) {
    return ((Offer.Chain) offer(source)).kernel();
  }

  synchronized Oracle oracle(Source source) {
    oracles = oracles == null ? new HashMap<>() : oracles;
    return oracles.computeIfAbsent(
        source,
        key ->
            offer(key) instanceof Offer.Chain chain
                ? new ChainOracle(
                    model,
                    chain.kernel(),
                    MixingTimes.of(mixing, chain, key.relaxationTime),
                    key.betas)
                : ((Offer.Direct) offer(key)).oracle());
  }

  /** Stops a sampler or model whose energies cannot be right from reaching an estimate. */
  void checkEnergies(double[] energies, String sampler) {
    double slack = ROUNDING * (Math.abs(range.floor()) + Math.abs(range.ceiling()));
    for (double energy : energies) {
      if (!(energy >= range.floor() - slack && energy <= range.ceiling() + slack)) {
        throw new BadInputException(
            "The sampler '"
                + sampler
                + "' gave an energy of "
                + energy
                + ", but the model '"
                + model.description().name()
                + "' states a range of "
                + range.floor()
                + " to "
                + range.ceiling()
                + ". One of the two is faulty.");
      }
    }
  }
}
