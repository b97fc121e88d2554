package org.partita.samplers.internal.lanes;

import java.util.Arrays;
import org.partita.api.Graph;
import org.partita.api.internal.LogMath;
import org.partita.samplers.internal.support.ColorBlocks;
import org.partita.samplers.internal.support.Lazy;

/**
 * Bounding chains for heat-bath updates of independent sets. They track which vertices may be
 * occupied, and which surely are.
 *
 * <p>A copy occupies a vertex if its coin shows 1 and no neighbour is occupied. So the vertex may
 * be occupied only if no neighbour surely is, and surely is if the coin shows 1 and no neighbour
 * may be. A sweep takes linear time. Source: Haggstrom and Nelander, "Exact sampling from
 * anti-monotone systems", Statistica Neerlandica 52 (1998).
 */
final class HardCoreLanes implements LaneChain {
  private final ColorBlocks layout;
  private final Ladder occupation;
  private final long[] maybe;
  private final long[] surely;
  private final long[][] coinRows;
  private long lanes;

  private HardCoreLanes(ColorBlocks layout, double beta) {
    this.layout = layout;
    this.occupation = Ladder.of(LogMath.logistic(-beta));
    this.maybe = new long[layout.order().length];
    this.surely = new long[maybe.length];
    this.coinRows = new long[1][Math.min(ColorBlocks.WIDTH, maybe.length)];
  }

  static Recipe<LaneChain> recipe(Graph graph, double beta) {
    Lazy<ColorBlocks> layout = new Lazy<>(() -> ColorBlocks.of(graph));
    return new Recipe<>(
        () -> new HardCoreLanes(layout.get(), beta), ColorBlocks.cost(graph, degree -> 7 + degree));
  }

  @Override
  public void reset(long lanes) {
    this.lanes = lanes;
    Arrays.fill(maybe, -1L);
    Arrays.fill(surely, 0);
  }

  @Override
  public long sweep(NestedCoins coins) {
    long undecided = 0;
    for (ColorBlocks.Block block : layout.blocks()) {
      coins.toss(occupation, coinRows, block.size());
      undecided += update(block, coinRows[0]);
    }
    return undecided;
  }

  private long update(ColorBlocks.Block block, long[] coins) {
    long undecided = 0;
    for (int i = 0; i < block.size(); i++) {
      long may = coins[i];
      long sure = may;
      for (int[] links : block.links()) {
        may &= ~surely[links[i]];
        sure &= ~maybe[links[i]];
      }
      maybe[block.start() + i] = may;
      surely[block.start() + i] = sure;
      undecided += Long.bitCount((may ^ sure) & lanes);
    }
    return undecided;
  }

  @Override
  public long[][] planes() {
    long[] occupied = new long[maybe.length];
    Arrays.setAll(occupied, site -> maybe[layout.places()[site]]);
    return new long[][] {occupied};
  }
}
