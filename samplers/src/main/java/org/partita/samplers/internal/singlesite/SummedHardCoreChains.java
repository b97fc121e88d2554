package org.partita.samplers.internal.singlesite;

import static org.partita.samplers.internal.singlesite.BitOperations.select;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Chains;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.PartlySummedChains;
import org.partita.api.internal.Rounding;
import org.partita.samplers.internal.support.ColorBlocks;

/**
 * Sixty-four chains on independent sets, with one bit for each. A sweep draws the first colour of
 * the {@link ColorBlocks} by the heat bath, and updates the others by eager Metropolis.
 *
 * <p>Given the others, each vertex of the first colour is either blocked, or free with a total
 * weight of {@code 1 + exp(-beta)}. So they can be summed out of an annealing weight.
 */
final class SummedHardCoreChains implements PartlySummedChains {
  private final ColorBlocks layout;
  private final ColorBlocks.Block[] summed;
  private final ColorBlocks.Block[] others;
  private final long[] occupied;

  /**
   * For each block of the first colour, the lanes in which its vertices have no occupied neighbour.
   */
  private final long[][] free;

  private final long[] scratch;
  private final BernoulliBits bernoulli;
  private final CaseCoins heatBath;

  /** The cases are an insertion and a removal. */
  private final CaseCoins flips;

  private final BitSlicedCounter counter = new BitSlicedCounter();
  private final double[] probabilities = new double[LANES];
  private final double[] occupiedOthers = new double[LANES];
  private final double[] freeSummed = new double[LANES];
  private boolean surveyed;

  SummedHardCoreChains(ColorBlocks layout, UniformRandomProvider random) {
    int width = layout.blocks().stream().mapToInt(ColorBlocks.Block::size).max().orElse(1);
    this.layout = layout;
    this.summed =
        layout.blocks().stream()
            .filter(block -> block.color() == 0)
            .toArray(ColorBlocks.Block[]::new);
    this.others =
        layout.blocks().stream()
            .filter(block -> block.color() > 0)
            .toArray(ColorBlocks.Block[]::new);
    this.occupied = new long[layout.order().length];
    this.free = Arrays.stream(summed).map(block -> new long[block.size()]).toArray(long[][]::new);
    this.scratch = new long[width];
    this.bernoulli = new BernoulliBits(width, random);
    this.heatBath = new CaseCoins(1, width);
    this.flips = new CaseCoins(2, width);
  }

  @Override
  public void load(long lanes, int[] state) {
    layout.load(lanes, state, occupied);
    surveyed = false;
  }

  @Override
  public void read(int lane, int[] state) {
    layout.read(lane, occupied, state);
  }

  @Override
  public void sweep(double[] betas, int count) {
    setProbabilities(betas);
    for (int i = 0; i < count; i++) {
      survey();
      for (int index = 0; index < summed.length; index++) {
        drawAfresh(summed[index], free[index]);
      }
      for (ColorBlocks.Block block : others) {
        update(block);
      }
      surveyed = false;
    }
  }

  private void setProbabilities(double[] betas) {
    UpdateRule eager = UpdateRule.EAGER_METROPOLIS;
    int lanes = BernoulliBits.distinctLanes(betas);
    for (int lane = 0; lane < lanes; lane++) {
      probabilities[lane] = LogMath.logistic(-betas[lane]);
    }
    heatBath.set(0, probabilities, lanes);
    for (int value = 0; value < 2; value++) {
      for (int lane = 0; lane < lanes; lane++) {
        probabilities[lane] =
            eager.packingProposalProbability()
                * eager.acceptanceProbability(betas[lane] * (1 - 2 * value));
      }
      flips.set(value, probabilities, lanes);
    }
  }

  private void drawAfresh(ColorBlocks.Block block, long[] unblocked) {
    heatBath.toss(bernoulli, block.size());
    long[] coins = heatBath.of(0);
    for (int i = 0; i < unblocked.length; i++) {
      coins[i] &= unblocked[i];
    }
    System.arraycopy(coins, 0, occupied, block.start(), block.size());
  }

  private void update(ColorBlocks.Block block) {
    findFree(block, scratch);
    flips.toss(bernoulli, block.size());
    long[] inserts = flips.of(0);
    long[] removes = flips.of(1);
    int start = block.start();
    for (int i = 0; i < block.size(); i++) {
      occupied[start + i] = select(occupied[start + i], ~removes[i], inserts[i] & scratch[i]);
    }
  }

  /** Neighbours are taken two at a time, and an odd one out is taken twice. */
  private void findFree(ColorBlocks.Block block, long[] into) {
    Arrays.fill(into, 0, block.size(), Chains.ALL);
    for (int j = 0; j < block.degree(); j += 2) {
      int[] first = block.links()[j];
      int[] second = block.links()[Math.min(j + 1, block.degree() - 1)];
      for (int i = 0; i < first.length; i++) {
        into[i] &= ~(occupied[first[i]] | occupied[second[i]]);
      }
    }
  }

  /** Brings what depends on the other colours up to date. */
  private void survey() {
    if (surveyed) {
      return;
    }
    for (int index = 0; index < summed.length; index++) {
      findFree(summed[index], free[index]);
      count(free[index], 0, free[index].length);
    }
    Arrays.fill(freeSummed, 0);
    counter.drain(1, freeSummed);
    Arrays.fill(occupiedOthers, 0);
    addOccupied(others, occupiedOthers);
    surveyed = true;
  }

  private void addOccupied(ColorBlocks.Block[] blocks, double[] totals) {
    for (ColorBlocks.Block block : blocks) {
      count(occupied, block.start(), block.size());
    }
    counter.drain(1, totals);
  }

  private void count(long[] words, int start, int size) {
    System.arraycopy(words, start, counter.buffer, 0, size);
    counter.add(size);
  }

  @Override
  public void energies(double[] energies) {
    survey();
    System.arraycopy(occupiedOthers, 0, energies, 0, LANES);
    addOccupied(summed, energies);
  }

  @Override
  public void logWeightGains(double from, double to, double origin, double[] gains) {
    survey();
    double change = to - from;
    // A difference of two logarithms would lose the digits of a small step.
    boolean small = Math.abs(change) < 0.5;
    double before = LogMath.add(0, -from);
    double after = LogMath.add(0, -to);
    double ofFree =
        small ? Math.log1p(LogMath.logistic(-from) * Math.expm1(-change)) : after - before;
    double sizeOfFree = small ? Math.abs(ofFree) : after + before;
    for (int lane = 0; lane < LANES; lane++) {
      double ofOthers = change * (origin - occupiedOthers[lane]);
      gains[lane] =
          ofOthers
              + freeSummed[lane] * ofFree
              - 32 * Rounding.UNIT * (Math.abs(ofOthers) + freeSummed[lane] * sizeOfFree);
    }
  }
}
