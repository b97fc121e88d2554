package org.partita.samplers.internal.singlesite;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Chains;

/**
 * Sixty-four Glauber or Metropolis chains for a model with no specialised kernel. The {@link
 * LaneStates} hold the states, and supply the conditional energies of each site.
 */
final class GeneralChains implements Chains {

  private final LaneStates laneStates;
  private final UpdateRule rule;
  private final AcceptanceTable acceptanceTable;
  private final UniformRandomProvider random;
  private final RandomWords generator;
  private final double[][] conditional;
  private final double[] least = new double[LANES];
  private final double[] totals = new double[LANES];
  private final long[] words = new long[LANES];
  private final int[] next = new int[LANES];

  GeneralChains(LaneStates laneStates, UpdateRule rule, UniformRandomProvider random) {
    int maxStates =
        IntStream.range(0, laneStates.values.length).map(laneStates.model::states).max().orElse(0);
    this.laneStates = laneStates;
    this.rule = rule;
    this.random = random;
    this.acceptanceTable = AcceptanceTable.of(rule);
    this.generator = new RandomWords(LANES, random);
    this.conditional = new double[maxStates][LANES];
  }

  @Override
  public void load(long mask, int[] state) {
    for (int site = 0; site < state.length; site++) {
      System.arraycopy(laneStates.values[site], 0, next, 0, LANES);
      for (long rest = mask; rest != 0; rest &= rest - 1) {
        next[Long.numberOfTrailingZeros(rest)] = state[site];
      }
      laneStates.assign(site, next);
    }
  }

  @Override
  public void read(int lane, int[] state) {
    System.arraycopy(laneStates.state(lane), 0, state, 0, state.length);
  }

  @Override
  public void energies(double[] energies) {
    laneStates.energies(energies);
  }

  @Override
  public void sweep(double[] betas, int count) {
    for (int i = 0; i < count; i++) {
      for (int site = 0; site < laneStates.values.length; site++) {
        int states = laneStates.model.states(site);
        laneStates.conditionalEnergies(site, conditional);
        generator.fill(words, LANES);
        if (states == 2) {
          flip(laneStates.values[site], betas);
        } else if (rule == UpdateRule.GLAUBER) {
          heatBath(states, betas);
        } else {
          metropolis(laneStates.values[site], states, betas);
        }
        laneStates.assign(site, next);
      }
    }
  }

  /** Beta times a change of energy. A forbidden value stays forbidden at beta = 0 and below. */
  private static double betaDeltaH(double beta, double change) {
    return change == Double.POSITIVE_INFINITY ? change : beta * change;
  }

  private void flip(int[] current, double[] betas) {
    double inverseProposal = 1 / rule.proposalProbability(0);
    double[] zero = conditional[0];
    double[] one = conditional[1];
    for (int lane = 0; lane < LANES; lane++) {
      double change =
          Double.longBitsToDouble(
              Double.doubleToRawLongBits(one[lane] - zero[lane]) ^ (long) current[lane] << 63);
      next[lane] =
          current[lane]
              ^ acceptanceTable.decide(
                  RandomWords.uniform(words[lane]) * inverseProposal,
                  betaDeltaH(betas[lane], change));
    }
  }

  private void metropolis(int[] current, int states, double[] betas) {
    for (int lane = 0; lane < LANES; lane++) {
      int proposal = random.nextInt(states);
      double change = conditional[proposal][lane] - conditional[current[lane]][lane];
      next[lane] =
          current[lane]
              + (proposal - current[lane])
                  * acceptanceTable.decide(
                      RandomWords.uniform(words[lane]), betaDeltaH(betas[lane], change));
    }
  }

  /**
   * Draws the site from its conditional distribution in every lane. The inner loops run over the 64
   * lanes, because a loop over a few values is slow. The conditional energies are overwritten by
   * cumulative weights.
   */
  private void heatBath(int states, double[] betas) {
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    for (int value = 0; value < states; value++) {
      double[] row = conditional[value];
      for (int lane = 0; lane < LANES; lane++) {
        row[lane] = betaDeltaH(betas[lane], row[lane]);
      }
      lower(least, row);
    }
    Arrays.fill(totals, 0);
    for (int value = 0; value < states; value++) {
      double[] row = conditional[value];
      for (int lane = 0; lane < LANES; lane++) {
        totals[lane] += FastExp.ofMinus(row[lane] - least[lane]);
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
