package org.partita.samplers.internal.lanes;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.partita.api.Chains;
import org.partita.api.Graph;
import org.partita.api.internal.Cancellation;
import org.partita.api.internal.UnionFind;
import org.partita.samplers.internal.support.ColorBlocks;

/**
 * Bounding chains for a two-state ferromagnet with no field, below its critical temperature. There
 * heat-bath copies in opposite phases never meet, so the first sweep after a reset opens by
 * bringing all copies into one phase:
 *
 * <ol>
 *   <li>Each copy draws {@link Bonds} given its spins, and updates them for a few sweeps.
 *   <li>A cluster of bonds that holds more than half of the sites takes the value 1. Every other
 *       cluster takes a fair coin.
 * </ol>
 *
 * <p>Had every cluster taken a coin, this would leave the Gibbs distribution invariant (Edwards and
 * Sokal, Physical Review D 38, 1988). Fixing one cluster's value changes the law of the result only
 * by a flip of all spins, and heat-bath sweeps commute with that flip. So the opening, any fixed
 * number of sweeps, and then a fair flip of all spins leave the Gibbs distribution invariant. The
 * caller makes that flip.
 *
 * <p>Some bonds are open in every copy. If they join more than half of the sites, those sites are 1
 * in every copy. The other sites form small islands, which {@link TwoStateLanes} soon decide.
 */
final class OrderedPhaseLanes implements LaneChain {
  /**
   * How hard an opening looks for the bonds that all copies share. Any effort gives exact samples.
   *
   * @param searchSteps the sites that a search for a path may visit
   */
  record Effort(int bondSweeps, int searchSteps) {
    /** Enough well below the critical temperature. */
    static final Effort LEAST = new Effort(3, 24);

    Effort greater() {
      return new Effort(bondSweeps + 1, 4 * searchSteps);
    }

    /**
     * The counted nanoseconds of the opening, for all lanes. Many searches end before their limit.
     */
    double nanos(Graph graph) {
      double perEdge =
          500.0 * bondSweeps * StrictMath.pow((double) searchSteps / LEAST.searchSteps, 0.55);
      return 700.0 * graph.vertices() + perEdge * graph.edges();
    }
  }

  private static final Ladder FAIR = Ladder.of(0.5);
  private static final int NONE = -1;

  private final Graph graph;
  private final Bonds bonds;
  private final Effort effort;
  private final TwoStateLanes spins;
  private long lanes;
  private boolean isOpened;

  /** The one state that each lane holds before the opening, or null if it holds all. */
  private long @Nullable [] start;

  OrderedPhaseLanes(Bonds.Layout layout, TwoStateLanes spins, Effort effort) {
    this.effort = effort;
    this.graph = layout.graph();
    this.bonds = new Bonds(layout);
    this.spins = spins;
  }

  @Override
  public void reset(long lanes) {
    this.lanes = lanes;
    isOpened = false;
    start = null;
  }

  /** Makes each of some lanes hold one state, which the sweeps then follow exactly. */
  void resetTo(long lanes, long[] state) {
    reset(lanes);
    start = state;
  }

  @Override
  public long sweep(NestedCoins coins) {
    if (!isOpened) {
      isOpened = true;
      bonds.draw(
          start == null ? new long[graph.vertices()] : start, start == null ? 0 : lanes, coins);
      for (int sweep = 0; sweep < effort.bondSweeps; sweep++) {
        bonds.sweep(lanes, start == null ? effort.searchSteps : Integer.MAX_VALUE, coins);
      }
      paint(fairCoins(coins));
    }
    return spins.sweep(coins);
  }

  private long[] fairCoins(NestedCoins coins) {
    long[] words = new long[graph.vertices()];
    long[][] row = new long[1][ColorBlocks.WIDTH];
    for (int first = 0; first < words.length; first += ColorBlocks.WIDTH) {
      int size = Math.min(ColorBlocks.WIDTH, words.length - first);
      coins.toss(FAIR, row, size);
      System.arraycopy(row[0], 0, words, first, size);
    }
    return words;
  }

  /** The values of the small clusters are known only if the bonds are those of a single copy. */
  private void paint(long[] fairCoins) {
    long[] surelyOne = new long[graph.vertices()];
    UnionFind clusters = new UnionFind(surelyOne.length);
    int[] roots = new int[surelyOne.length];
    for (int lane = 0; lane < Chains.LANES; lane++) {
      long bit = lanes & 1L << lane;
      if (bit != 0) {
        Cancellation.check();
        bonds.cluster(lane, clusters);
        Arrays.setAll(roots, clusters::root);
        int giant = majority(roots);
        long tossed = start == null ? 0 : bit;
        for (int site = 0; site < roots.length; site++) {
          surelyOne[site] |= roots[site] == giant ? bit : fairCoins[roots[site]] & tossed;
        }
      }
    }
    spins.resetTo(lanes, surelyOne, start == null ? 0 : Chains.ALL);
  }

  /** The value that fills more than half of an array, by the vote of Boyer and Moore. */
  private static int majority(int[] values) {
    int candidate = NONE;
    int lead = 0;
    for (int value : values) {
      candidate = lead == 0 ? value : candidate;
      lead += value == candidate ? 1 : -1;
    }
    int count = 0;
    for (int value : values) {
      count += value == candidate ? 1 : 0;
    }
    return count > values.length / 2 ? candidate : NONE;
  }

  long undecidedLanes() {
    return spins.undecidedLanes();
  }

  @Override
  public long[][] planes() {
    return spins.planes();
  }
}
