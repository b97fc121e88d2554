package org.partita.samplers.internal.lanes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.partita.api.Graph;
import org.partita.api.SpinSystem;
import org.partita.api.internal.LogMath;
import org.partita.samplers.internal.support.Adjacency;
import org.partita.samplers.internal.support.ColorBlocks;
import org.partita.samplers.internal.support.Lazy;

/**
 * Bounding chains for heat-bath updates of a two-state model, with couplings and fields of any
 * sign. They track whether each site may be 1, and whether it may be 0.
 *
 * <p>A neighbour <i>pulls</i> a site if its value makes 1 the better value for their edge. The
 * site's ladder has the heat-bath probability of 1 for each set of pulling neighbours, or for each
 * number of them if all couplings are equally strong. A copy takes the coin of its own set, so it
 * follows the heat-bath chain. The probability rises with the set, also after rounding, because its
 * terms are added in one order and rounding is monotone. The coins are nested. So each copy's new
 * value lies between the coin for the neighbours that surely pull and the coin for those that may.
 *
 * <p>A site of degree d costs about {@code d^2} word operations, or {@code 2^d} with unequal
 * couplings. The chains coalesce quickly only above the critical temperature. Source: Huber,
 * "Perfect sampling using bounding chains", Annals of Applied Probability 14 (2004).
 */
final class TwoStateLanes implements LaneChain {
  private static final int MOST_RUNGS = 256;

  /** Ladders that differ from site to site take 16 bytes for each rung. */
  private static final double MOST_STORED_RUNGS = 1 << 25;

  /**
   * Sites that are updated at once.
   *
   * @param pulls for each j, the word that says whether each site's j-th neighbour may pull it. The
   *     other word of that pair says whether it may fail to.
   */
  private record Block(int start, int size, int[][] pulls, Ladder ladder) {}

  private record Layout(int[] places, List<Block> blocks, boolean counts, int rungs) {}

  private final Layout layout;

  /** For each place, the lanes in which it may be 1, and then those in which it may be 0. */
  private final long[] words;

  private final long[][] upperRows;
  private final long[][] lowerRows;
  private final long[] mayPull;
  private final long[] surelyPulls;
  private long lanes;

  private TwoStateLanes(Layout layout) {
    int width = Math.min(ColorBlocks.WIDTH, layout.places.length);
    this.layout = layout;
    this.words = new long[2 * layout.places.length];
    this.upperRows = new long[layout.rungs][width];
    this.lowerRows = new long[layout.rungs][width];
    this.mayPull = new long[width];
    this.surelyPulls = new long[width];
  }

  /** Empty if the degrees are too high for ladders. */
  static Optional<Recipe<TwoStateLanes>> recipe(SpinSystem model, double beta) {
    Graph graph = model.graph();
    boolean counts = Adjacency.isConstant(graph, Math::abs);
    boolean isUniform =
        counts && IntStream.range(0, model.sites()).allMatch(v -> model.field(v) == model.field(0));
    double rungs =
        IntStream.range(0, model.sites()).mapToDouble(v -> rungs(graph.degree(v), counts)).sum();
    if (rungs(graph.maxDegree(), counts) > MOST_RUNGS
        || (!isUniform && rungs > MOST_STORED_RUNGS)) {
      return Optional.empty();
    }
    Lazy<Layout> layout = new Lazy<>(() -> layout(model, beta, counts));
    return Optional.of(
        new Recipe<>(
            () -> new TwoStateLanes(layout.get()),
            ColorBlocks.cost(
                graph,
                degree ->
                    7
                        + degree
                        + (isUniform ? 1 : 5) * rungs(degree, counts)
                        + (counts ? 0.15 * degree * degree : 0))));
  }

  private static double rungs(int degree, boolean counts) {
    return counts ? degree + 1 : Math.scalb(1.0, degree);
  }

  private static Layout layout(SpinSystem model, double beta, boolean counts) {
    Graph graph = model.graph();
    ColorBlocks colored = ColorBlocks.of(graph);
    Map<List<Double>, Ladder> shared = new HashMap<>();
    List<Block> blocks = new ArrayList<>();
    for (ColorBlocks.Block block : colored.blocks()) {
      int[] sites =
          Arrays.copyOfRange(colored.order(), block.start(), block.start() + block.size());
      int[][] pulls = new int[block.degree()][sites.length];
      boolean isUniform = counts;
      for (int i = 0; i < sites.length; i++) {
        isUniform &= model.field(sites[i]) == model.field(sites[0]);
        for (int j = 0; j < pulls.length; j++) {
          boolean opposes = beta * graph.weight(graph.edge(sites[i], j)) < 0;
          pulls[j][i] = 2 * block.links()[j][i] + (opposes ? 1 : 0);
        }
      }
      Ladder ladder =
          isUniform
              ? shared.computeIfAbsent(
                  List.of((double) block.degree(), model.field(sites[0])),
                  key -> Ladder.of(chances(model, beta, sites[0], true)))
              : Ladder.of(sites.length, i -> chances(model, beta, sites[i], counts));
      blocks.add(new Block(block.start(), block.size(), pulls, ladder));
    }
    return new Layout(colored.places(), blocks, counts, (int) rungs(graph.maxDegree(), counts));
  }

  /** The probability of 1 for each number of pulling neighbours, or each set of them as bits. */
  private static double[] chances(SpinSystem model, double beta, int site, boolean counts) {
    Graph graph = model.graph();
    int degree = graph.degree(site);
    double[] chances = new double[(int) rungs(degree, counts)];
    for (int rung = 0; rung < chances.length; rung++) {
      double pull = 0;
      for (int j = 0; j < degree; j++) {
        double strength = Math.abs(graph.weight(graph.edge(site, j)));
        pull += (counts ? j < rung : (rung >> j & 1) != 0) ? strength : -strength;
      }
      chances[rung] =
          LogMath.logistic(Math.abs(beta) * (pull - Math.signum(beta) * model.field(site)));
    }
    return chances;
  }

  @Override
  public void reset(long lanes) {
    this.lanes = lanes;
    Arrays.fill(words, -1L);
  }

  /**
   * Makes each site 1 in the lanes of its word. In the other lanes it is 0 if they are among {@code
   * exact}, and otherwise undecided.
   */
  void resetTo(long lanes, long[] ones, long exact) {
    this.lanes = lanes;
    for (int site = 0; site < ones.length; site++) {
      words[2 * layout.places[site]] = ones[site] | ~exact;
      words[2 * layout.places[site] + 1] = ~ones[site];
    }
  }

  long undecidedLanes() {
    long undecided = 0;
    for (int word = 0; word < words.length; word += 2) {
      undecided |= words[word] & words[word + 1];
    }
    return undecided;
  }

  @Override
  public long sweep(NestedCoins coins) {
    long undecided = 0;
    for (Block block : layout.blocks) {
      int rungs = block.ladder.rungs();
      coins.toss(block.ladder, upperRows, block.size);
      long[][] lower = upperRows;
      // Each neighbour narrows the rungs down, until the first row has each lane's own coin.
      for (int j = block.pulls.length - 1; j >= 0; j--) {
        gather(block.pulls[j]);
        int step = layout.counts ? 1 : rungs / 2;
        rungs -= step;
        for (int rung = 0; rung < rungs; rung++) {
          climb(lower[rung], lower[rung + step], surelyPulls, lowerRows[rung], block.size);
          climb(upperRows[rung], upperRows[rung + step], mayPull, upperRows[rung], block.size);
        }
        lower = lowerRows;
      }
      undecided += store(block, upperRows[0], lower[0]);
    }
    return undecided;
  }

  private void gather(int[] pulls) {
    for (int i = 0; i < pulls.length; i++) {
      mayPull[i] = words[pulls[i]];
      surelyPulls[i] = ~words[pulls[i] ^ 1];
    }
  }

  /** Takes the higher of two nested coins in the lanes that are pulled. */
  private static void climb(long[] low, long[] high, long[] pulled, long[] into, int size) {
    for (int i = 0; i < size; i++) {
      into[i] = low[i] | (high[i] & pulled[i]);
    }
  }

  private long store(Block block, long[] upper, long[] lower) {
    long undecided = 0;
    for (int i = 0; i < block.size; i++) {
      words[2 * (block.start + i)] = upper[i];
      words[2 * (block.start + i) + 1] = ~lower[i];
      undecided += Long.bitCount((upper[i] ^ lower[i]) & lanes);
    }
    return undecided;
  }

  @Override
  public long[][] planes() {
    long[] ones = new long[layout.places.length];
    Arrays.setAll(ones, site -> words[2 * layout.places[site]]);
    return new long[][] {ones};
  }
}
