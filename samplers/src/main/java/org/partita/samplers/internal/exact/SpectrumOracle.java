package org.partita.samplers.internal.exact;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.Offer;
import org.partita.api.Oracle;
import org.partita.api.Spectrum;
import org.partita.api.internal.Cancellation;
import org.partita.api.internal.LogMath;

/**
 * Draws the level of a spectrum exactly, by inverting its cumulative distribution. Each new beta
 * costs one pass over the levels.
 */
public record SpectrumOracle(Spectrum spectrum) implements Oracle {
  public static Offer offer(Model model) {
    return model instanceof Spectrum spectrum
        ? Offer.of(new SpectrumOracle(spectrum))
        : Offer.declined("it samples a spectrum only");
  }

  @Override
  public Quote quote(Interval betas, double distance) {
    return new Quote(
        0, 1, 20 + 8.0 * spectrum.states(0), true, "inverting the spectrum's distribution");
  }

  @Override
  public Batch draw(Request request, UniformRandomProvider random) {
    double[] betas = request.betas();
    double[] cumulative = new double[spectrum.states(0)];
    double[] energies = new double[betas.length];
    List<int[]> states = new ArrayList<>();
    for (int i = 0; i < betas.length; i++) {
      if (i == 0 || betas[i] != betas[i - 1]) {
        accumulate(cumulative, betas[i]);
      }
      double target = random.nextDouble() * cumulative[cumulative.length - 1];
      int level = 0;
      while (level < cumulative.length - 1 && cumulative[level] <= target) {
        level++;
      }
      energies[i] = spectrum.levelEnergy(level);
      if (request.wantsStates()) {
        states.add(new int[] {level});
      }
    }
    return new Batch(energies, states, 0, betas.length);
  }

  private void accumulate(double[] cumulative, double beta) {
    Cancellation.check();
    double most = LogMath.ZERO;
    for (int level = 0; level < cumulative.length; level++) {
      cumulative[level] = spectrum.logCount(level) - beta * spectrum.levelEnergy(level);
      most = Math.max(most, cumulative[level]);
    }
    double total = 0;
    for (int level = 0; level < cumulative.length; level++) {
      total += Math.exp(cumulative[level] - most);
      cumulative[level] = total;
    }
  }
}
