package org.partita.samplers.internal.singlesite;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Chains;

/** Glauber or Metropolis updates of any {@link Lanes}. */
final class LaneChains implements Chains {

  private final Lanes lanes;
  private final Rule rule;
  private final Acceptance acceptance;
  private final UniformRandomProvider random;
  private final RandomWords generator;
  private final double[][] conditional;
  private final double[] least = new double[LANES];
  private final double[] totals = new double[LANES];
  private final long[] words = new long[LANES];
  private final int[] next = new int[LANES];

  LaneChains(Lanes lanes, Rule rule, UniformRandomProvider random) {
    int mostStates =
        IntStream.range(0, lanes.values.length).map(lanes.model::states).max().orElse(0);
    this.lanes = lanes;
    this.rule = rule;
    this.random = random;
    this.acceptance = Acceptance.of(rule);
    this.generator = new RandomWords(LANES, random);
    this.conditional = new double[mostStates][LANES];
  }

  @Override
  public void load(long mask, int[] state) {
    for (int site = 0; site < state.length; site++) {
      System.arraycopy(lanes.values[site], 0, next, 0, LANES);
      for (long rest = mask; rest != 0; rest &= rest - 1) {
        next[Long.numberOfTrailingZeros(rest)] = state[site];
      }
      lanes.assign(site, next);
    }
  }

  @Override
  public void read(int lane, int[] state) {
    System.arraycopy(lanes.state(lane), 0, state, 0, state.length);
  }

  @Override
  public void energies(double[] energies) {
    lanes.energies(energies);
  }

  @Override
  public void sweep(double[] betas, int count) {
    for (int i = 0; i < count; i++) {
      for (int site = 0; site < lanes.values.length; site++) {
        int states = lanes.model.states(site);
        lanes.conditionalEnergies(site, conditional);
        generator.fill(words, LANES);
        if (states == 2) {
          flip(lanes.values[site], betas);
        } else if (rule == Rule.GLAUBER) {
          draw(states, betas);
        } else {
          propose(lanes.values[site], states, betas);
        }
        lanes.assign(site, next);
      }
    }
  }

  /** Beta times a change of energy. A forbidden value stays forbidden at beta = 0 and below. */
  private static double rise(double beta, double change) {
    return change == Double.POSITIVE_INFINITY ? change : beta * change;
  }

  private void flip(int[] current, double[] betas) {
    double stretch = 1 / rule.attempt(0);
    double[] zero = conditional[0];
    double[] one = conditional[1];
    for (int lane = 0; lane < LANES; lane++) {
      double change =
          Double.longBitsToDouble(
              Double.doubleToRawLongBits(one[lane] - zero[lane]) ^ (long) current[lane] << 63);
      next[lane] =
          current[lane]
              ^ acceptance.decide(
                  RandomWords.uniform(words[lane]) * stretch, rise(betas[lane], change));
    }
  }

  private void propose(int[] current, int states, double[] betas) {
    for (int lane = 0; lane < LANES; lane++) {
      int proposal = random.nextInt(states);
      double change = conditional[proposal][lane] - conditional[current[lane]][lane];
      next[lane] =
          current[lane]
              + (proposal - current[lane])
                  * acceptance.decide(RandomWords.uniform(words[lane]), rise(betas[lane], change));
    }
  }

  /**
   * Each loop runs over the lanes, since loops over a few values are slow. The conditional energies
   * turn into cumulative weights in place.
   */
  private void draw(int states, double[] betas) {
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    for (int value = 0; value < states; value++) {
      double[] row = conditional[value];
      for (int lane = 0; lane < LANES; lane++) {
        row[lane] = rise(betas[lane], row[lane]);
      }
      lower(least, row);
    }
    Arrays.fill(totals, 0);
    for (int value = 0; value < states; value++) {
      double[] row = conditional[value];
      for (int lane = 0; lane < LANES; lane++) {
        totals[lane] += Decay.of(row[lane] - least[lane]);
        row[lane] = totals[lane];
      }
    }
    for (int lane = 0; lane < LANES; lane++) {
      totals[lane] *= RandomWords.uniform(words[lane]);
    }
    Arrays.fill(next, states - 1);
    for (int value = 0; value < states - 1; value++) {
      double[] row = conditional[value];
      for (int lane = 0; lane < LANES; lane++) {
        next[lane] -= RandomWords.below(totals[lane], row[lane]);
      }
    }
  }

  private static void lower(double[] least, double[] row) {
    for (int lane = 0; lane < least.length; lane++) {
      least[lane] = Math.min(least[lane], row[lane]);
    }
  }
}
