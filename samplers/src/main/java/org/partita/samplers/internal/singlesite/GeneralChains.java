package org.partita.samplers.internal.singlesite;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Chains;
import org.partita.samplers.internal.support.RandomWords;

/**
 * Sixty-four Glauber or Metropolis chains for a model with no specialised kernel. The {@link
 * LaneStates} hold the states, and supply the conditional energies of each site.
 */
final class GeneralChains implements Chains {

  private final LaneStates laneStates;
  private final UpdateRule rule;
  private final AcceptanceTable acceptanceTable;
  private final FlipThresholds flipThresholds;
  private final UniformRandomProvider random;
  private final RandomWords generator;
  private final double[][] conditional;
  private final double[] least = new double[LANES];
  private final long[] words = new long[LANES];
  private final int[] next = new int[LANES];

  GeneralChains(LaneStates laneStates, UpdateRule rule, UniformRandomProvider random) {
    int maxStates =
        IntStream.range(0, laneStates.values.length).map(laneStates.model::states).max().orElse(0);
    this.laneStates = laneStates;
    this.rule = rule;
    this.random = random;
    this.acceptanceTable = AcceptanceTable.of(rule);
    this.flipThresholds = FlipThresholds.of(rule);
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
    boolean sameBeta = Arrays.stream(betas, 0, LANES).allMatch(beta -> beta == betas[0]);
    for (int i = 0; i < count; i++) {
      for (int site = 0; site < laneStates.values.length; site++) {
        update(site, betas, sameBeta);
      }
    }
  }

  private void update(int site, double[] betas, boolean sameBeta) {
    int states = laneStates.model.states(site);
    generator.fill(words, LANES);
    if (states == 1 && rule == UpdateRule.GLAUBER) {
      return;
    } else if (states == 2) {
      laneStates.flipEnergies(site, conditional);
      flipThresholds.flip(laneStates.values[site], conditional[0], betas, words, next);
    } else if (rule != UpdateRule.GLAUBER) {
      laneStates.conditionalEnergies(site, conditional);
      metropolis(laneStates.values[site], states, betas);
    } else {
      if (!(sameBeta && laneStates.conditionalWeights(site, betas[0], conditional))) {
        laneStates.conditionalEnergies(site, conditional);
        toWeights(states, betas);
      }
      heatBath(states);
    }
    laneStates.assign(site, next);
  }

  private void metropolis(int[] current, int states, double[] betas) {
    for (int lane = 0; lane < LANES; lane++) {
      int proposal = random.nextInt(states);
      double change = conditional[proposal][lane] - conditional[current[lane]][lane];
      next[lane] =
          current[lane]
              + (proposal - current[lane])
                  * acceptanceTable.decide(
                      RandomWords.uniform(words[lane]), UpdateRule.betaDeltaH(betas[lane], change));
    }
  }

  /** Turns the conditional energies into weights, of which the greatest in each lane is 1. */
  private void toWeights(int states, double[] betas) {
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    for (int value = 0; value < states; value++) {
      double[] row = conditional[value];
      for (int lane = 0; lane < LANES; lane++) {
        row[lane] = UpdateRule.betaDeltaH(betas[lane], row[lane]);
      }
      lower(least, row);
    }
    for (int value = 0; value < states; value++) {
      double[] row = conditional[value];
      for (int lane = 0; lane < LANES; lane++) {
        row[lane] = FastExp.ofMinus(row[lane] - least[lane]);
      }
    }
  }

  /**
   * Draws the site from its conditional weights in every lane, and overwrites them by their running
   * sums. The inner loops run over the 64 lanes, because a loop over a few values is slow.
   */
  private void heatBath(int states) {
    for (int value = 1; value < states; value++) {
      add(conditional[value], conditional[value - 1]);
    }
    double[] totals = conditional[states - 1];
    double[] first = conditional[0];
    for (int lane = 0; lane < next.length; lane++) {
      double point = totals[lane] * RandomWords.uniform(words[lane]);
      totals[lane] = point;
      next[lane] = states - 1 - RandomWords.below(point, first[lane]);
    }
    for (int value = 1; value < states - 1; value++) {
      countBelow(next, totals, conditional[value]);
    }
  }

  private static void countBelow(int[] next, double[] points, double[] sums) {
    for (int lane = 0; lane < next.length; lane++) {
      next[lane] -= RandomWords.below(points[lane], sums[lane]);
    }
  }

  private static void add(double[] sums, double[] row) {
    for (int lane = 0; lane < sums.length; lane++) {
      sums[lane] += row[lane];
    }
  }

  private static void lower(double[] least, double[] row) {
    for (int lane = 0; lane < least.length; lane++) {
      least[lane] = Math.min(least[lane], row[lane]);
    }
  }
}
