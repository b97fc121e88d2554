package org.partita.samplers.internal.singlesite;

import static org.partita.samplers.internal.singlesite.BitOperations.majority;
import static org.partita.samplers.internal.singlesite.BitOperations.select;
import static org.partita.samplers.internal.singlesite.BitOperations.selectRows;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Chains;
import org.partita.api.SpinSystem;
import org.partita.samplers.internal.support.Adjacency;
import org.partita.samplers.internal.support.ColorBlocks;

/**
 * Metropolis updates of sixty-four Potts or colouring chains with one coupling and no field. A site
 * has one word for each binary digit of its value, and each chain is one bit of those words.
 *
 * <p>An update proposes {@code x -> c - x mod k} for a pivot c. That map is its own inverse, so the
 * proposal is symmetric and the update leaves the Gibbs distribution invariant. The pivot depends
 * on the block and the number of the sweep alone, so the lanes stay independent. It goes through
 * all k values in turn, which offers a site every other value once in k sweeps.
 */
final class BitPlanePottsChains implements Chains {
  /**
   * The rows of random bits grow with the degree, and beyond this they cost more than the general
   * kernel.
   */
  private static final int MOST_DEGREE = 64;

  private final SpinSystem model;
  private final ColorBlocks layout;
  private final int states;
  private final int maxDegree;
  private final double coupling;
  private final double typicalReach;

  /** For each binary digit, a word for each place. */
  private final long[][] planes;

  private final long[][] own;
  private final long[][] proposed;

  /**
   * For each j, the lanes in which a site differs from its j-th neighbour, now and with the
   * proposed value.
   */
  private final long[][] differs;

  private final long[][] wouldDiffer;
  private final long[] scratch;
  private final long[] borrows;
  private final BernoulliBits bernoulli;

  /**
   * The cases are the changes in the number of differing neighbours, from {@code -maxDegree} up.
   */
  private final CaseCoins coins;

  private final BlockCounts counts;
  private final BitSlicedCounter counter = new BitSlicedCounter();
  private final double[] lastEnergies = new double[LANES];
  private final double[] proposalProbabilities = new double[LANES];
  private final double[] moveProbabilities = new double[LANES];
  private boolean knowsEnergies;
  private int turn;

  static boolean fits(SpinSystem model) {
    return model.states() > 2
        && model.graph().maxDegree() <= MOST_DEGREE
        && !model.hasField()
        && Adjacency.isConstant(model.graph(), w -> w);
  }

  static int planes(int states) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(states - 1);
  }

  /**
   * Neighbouring colours turn in opposite directions. With one pivot for all sites, a sweep near
   * beta 0 would only rename the values.
   */
  static int pivot(int color, int turn, int states) {
    return Math.floorMod(color + (color % 2 == 0 ? turn : -turn), states);
  }

  BitPlanePottsChains(
      SpinSystem model, ColorBlocks layout, double typicalReach, UniformRandomProvider random) {
    int width = Math.max(1, Math.min(BernoulliBits.BLOCK, model.sites()));
    this.model = model;
    this.layout = layout;
    this.states = model.states();
    this.maxDegree = model.graph().maxDegree();
    this.coupling = Adjacency.firstWeight(model.graph());
    this.typicalReach = typicalReach;
    this.planes = new long[planes(states)][model.sites()];
    this.own = new long[planes.length][width];
    this.proposed = new long[planes.length][width];
    this.differs = new long[maxDegree][width];
    this.wouldDiffer = new long[maxDegree][width];
    this.scratch = new long[width];
    this.borrows = new long[width];
    this.bernoulli = new BernoulliBits(width, random);
    this.coins = new CaseCoins(2 * maxDegree + 1, width);
    this.counts = new BlockCounts(2 * maxDegree, width);
  }

  @Override
  public void load(long lanes, int[] state) {
    int[] order = layout.order();
    for (int digit = 0; digit < planes.length; digit++) {
      long[] plane = planes[digit];
      for (int place = 0; place < order.length; place++) {
        plane[place] = select(lanes, -(state[order[place]] >> digit & 1), plane[place]);
      }
    }
    knowsEnergies = false;
    // Chains that all start afresh must have the law of new ones.
    turn = lanes == ALL ? 0 : turn;
  }

  @Override
  public void read(int lane, int[] state) {
    int[] order = layout.order();
    Arrays.fill(state, 0);
    for (int digit = 0; digit < planes.length; digit++) {
      long[] plane = planes[digit];
      for (int place = 0; place < order.length; place++) {
        state[order[place]] |= (int) (plane[place] >>> lane & 1) << digit;
      }
    }
  }

  @Override
  public void sweep(double[] betas, int count) {
    setProbabilities(betas);
    for (int i = 0; i < count; i++) {
      scan(true);
      turn = (turn + 1) % states;
    }
  }

  @Override
  public void energies(double[] energies) {
    if (!knowsEnergies) {
      scan(false);
    }
    System.arraycopy(lastEnergies, 0, energies, 0, LANES);
  }

  private void setProbabilities(double[] betas) {
    UpdateRule rule = UpdateRule.EAGER_METROPOLIS;
    int lanes = BernoulliBits.distinctLanes(betas);
    for (int lane = 0; lane < lanes; lane++) {
      proposalProbabilities[lane] = rule.proposalProbability(betas[lane] * typicalReach);
    }
    for (int change = -maxDegree; change <= maxDegree; change++) {
      for (int lane = 0; lane < lanes; lane++) {
        moveProbabilities[lane] =
            proposalProbabilities[lane]
                * rule.acceptanceProbability(betas[lane] * coupling * change);
      }
      coins.set(change + maxDegree, moveProbabilities, lanes);
    }
  }

  /**
   * Visits every block, and updates it if asked. The energies come almost free, since each edge is
   * compared anyway.
   */
  private void scan(boolean moving) {
    for (int index = 0; index < layout.blocks().size(); index++) {
      ColorBlocks.Block block = layout.blocks().get(index);
      int size = block.size();
      for (int digit = 0; digit < planes.length; digit++) {
        System.arraycopy(planes[digit], block.start(), own[digit], 0, size);
      }
      propose(pivot(block.color(), turn, states), size);
      for (int j = 0; j < block.degree(); j++) {
        compare(block.links()[j], differs[j], wouldDiffer[j]);
      }
      if (moving) {
        move(block);
      }
      countEarlierEdges(block);
    }
    Arrays.fill(lastEnergies, model.offset());
    counter.drain(coupling, lastEnergies);
    knowsEnergies = true;
  }

  /**
   * Subtracts each value from the pivot, or from the pivot plus k in the lanes where it is greater
   * than the pivot.
   */
  private void propose(int pivot, int size) {
    long[] greater = scratch;
    long[] borrows = this.borrows;
    Arrays.fill(greater, 0, size, 0);
    Arrays.fill(borrows, 0, size, 0);
    for (int digit = 0; digit < planes.length; digit++) {
      long[] values = own[digit];
      long clear = (pivot >> digit & 1) - 1L;
      for (int i = 0; i < size; i++) {
        greater[i] = majority(values[i], clear, greater[i]);
      }
    }
    for (int digit = 0; digit < planes.length; digit++) {
      subtract(
          own[digit],
          -(pivot >> digit & 1),
          -((pivot + states) >> digit & 1),
          proposed[digit],
          size);
    }
  }

  private void subtract(
      long[] values, long ofPivot, long ofRaisedPivot, long[] differences, int size) {
    long[] greater = scratch;
    long[] borrows = this.borrows;
    for (int i = 0; i < size; i++) {
      long value = values[i];
      long borrow = borrows[i];
      long unequal = select(greater[i], ofRaisedPivot, ofPivot) ^ value;
      differences[i] = unequal ^ borrow;
      borrows[i] = select(unequal, value, borrow);
    }
  }

  private void compare(int[] links, long[] now, long[] then) {
    long[] theirs = scratch;
    for (int digit = 0; digit < planes.length; digit++) {
      gather(planes[digit], links, theirs);
      addDifferences(
          own[digit], proposed[digit], theirs, digit == 0 ? 0 : -1, now, then, links.length);
    }
  }

  private static void gather(long[] plane, int[] links, long[] into) {
    for (int i = 0; i < links.length; i++) {
      into[i] = plane[links[i]];
    }
  }

  private static void addDifferences(
      long[] values,
      long[] proposals,
      long[] theirs,
      long kept,
      long[] now,
      long[] then,
      int size) {
    for (int i = 0; i < size; i++) {
      long other = theirs[i];
      long value = values[i];
      long proposal = proposals[i];
      long before = now[i];
      long after = then[i];
      now[i] = (before & kept) | (value ^ other);
      then[i] = (after & kept) | (proposal ^ other);
    }
  }

  /**
   * The neighbours that agree now and those that would differ number the degree plus the change.
   */
  private void move(ColorBlocks.Block block) {
    int size = block.size();
    counts.start(size);
    for (int j = 0; j < block.degree(); j++) {
      counts.addClearAndSet(differs[j], wouldDiffer[j]);
    }
    coins.toss(bernoulli, size);
    long[] moves = counts.choose(coins, maxDegree - block.degree());
    for (int digit = 0; digit < planes.length; digit++) {
      selectRows(moves, proposed[digit], own[digit], own[digit], size);
      System.arraycopy(own[digit], 0, planes[digit], block.start(), size);
    }
    for (int j = 0; block.color() > 0 && j < block.degree(); j++) {
      selectRows(moves, wouldDiffer[j], differs[j], differs[j], size);
    }
  }

  /**
   * An edge is counted from its later end, when both ends have their final values. The first colour
   * has no such edge.
   */
  private void countEarlierEdges(ColorBlocks.Block block) {
    long[] buffer = counter.buffer;
    int start = block.start();
    for (int j = 0; block.color() > 0 && j < block.degree(); j++) {
      int[] links = block.links()[j];
      long[] differing = differs[j];
      for (int i = 0; i < links.length; i++) {
        buffer[i] = differing[i] & (links[i] - start) >> 31;
      }
      counter.add(links.length);
    }
  }
}
