package org.partita.samplers.internal.singlesite;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Chains;
import org.partita.api.Graph;
import org.partita.api.SpinSystem;
import org.partita.samplers.internal.support.ColorBlocks;

/**
 * Eager Metropolis updates of sixty-four two-state chains with any couplings and fields, for graphs
 * with large {@link ColorBlocks}. Each site is a word, and each chain is one bit of it. A {@link
 * FlipScreen} decides nearly every flip.
 */
final class ScreenedIsingChains implements Chains {
  private static final UpdateRule RULE = UpdateRule.EAGER_METROPOLIS;
  private static final int HALF = Integer.SIZE;

  /** Above this, a site's exponent might not fit an int, and every flip is settled in doubles. */
  private static final double LARGEST_EXPONENT = 0x1p13;

  /**
   * What all chains of a model share. The word after the last place's is always 0, and a field is a
   * coupling to it.
   *
   * @param terms those of each block
   */
  record Layout(ColorBlocks blocks, List<Terms> terms, TermTables energy, double offset) {
    static Layout of(SpinSystem model) {
      Graph graph = model.graph();
      ColorBlocks blocks = ColorBlocks.of(graph);
      int[] places = blocks.places();
      TermTables.Builder energy = new TermTables.Builder();
      IntStream.range(0, graph.edges())
          .forEach(e -> energy.add(places[graph.from(e)], places[graph.to(e)], graph.weight(e)));
      IntStream.range(0, model.sites())
          .filter(site -> model.field(site) != 0)
          .forEach(site -> energy.add(places[site], places.length, model.field(site)));
      return new Layout(
          blocks,
          blocks.blocks().stream().map(block -> Terms.of(model, blocks.order(), block)).toList(),
          energy.build(),
          model.offset());
    }
  }

  /**
   * For each term of a block, the other place and the weight at each site. Zeros make the number of
   * terms even and positive.
   */
  record Terms(int[][] links, double[][] weights, double largestReach) {
    static Terms of(SpinSystem model, int[] order, ColorBlocks.Block block) {
      int[] sites = Arrays.copyOfRange(order, block.start(), block.start() + block.size());
      boolean hasField = Arrays.stream(sites).anyMatch(site -> model.field(site) != 0);
      int count = Math.max(2, (block.degree() + (hasField ? 2 : 1)) / 2 * 2);
      int[] toZero = IntStream.generate(() -> order.length).limit(sites.length).toArray();
      return new Terms(
          IntStream.range(0, count)
              .mapToObj(j -> j < block.degree() ? block.links()[j] : toZero)
              .toArray(int[][]::new),
          IntStream.range(0, count)
              .mapToObj(
                  j ->
                      Arrays.stream(sites)
                          .mapToDouble(
                              site ->
                                  j < block.degree()
                                      ? model.graph().weight(model.graph().edge(site, j))
                                      : j == block.degree() ? model.field(site) : 0)
                          .toArray())
              .toArray(double[][]::new),
          Arrays.stream(sites).mapToDouble(model::reach).max().orElseThrow());
    }
  }

  private final Layout layout;
  private final double typicalReach;
  private final UniformRandomProvider random;
  private final long[] words;
  private final FlipScreen screen;
  private final RandomInts generator;

  /** For each term, the lanes of the present half in which its ends differ. */
  private final int[][] differing;

  /** A flip's exponent is the base, less twice the scaled weight of each term whose ends differ. */
  private final int[] bases;

  private final int[][] doubledWeights;
  private final double[] proposalProbabilities = new double[LANES];

  ScreenedIsingChains(Layout layout, double typicalReach, UniformRandomProvider random) {
    int width = layout.blocks.blocks().stream().mapToInt(ColorBlocks.Block::size).max().orElse(1);
    int terms = layout.terms.stream().mapToInt(block -> block.links.length).max().orElse(0);
    this.layout = layout;
    this.typicalReach = typicalReach;
    this.random = random;
    this.words = new long[layout.blocks.order().length + 1];
    this.screen = new FlipScreen(width);
    this.generator = new RandomInts(HALF / 2, width, random);
    this.differing = new int[terms][width];
    this.bases = new int[width];
    this.doubledWeights = new int[terms][width];
  }

  @Override
  public void load(long lanes, int[] state) {
    layout.blocks.load(lanes, state, words);
  }

  @Override
  public void read(int lane, int[] state) {
    layout.blocks.read(lane, words, state);
  }

  @Override
  public void sweep(double[] betas, int count) {
    for (int lane = 0; lane < LANES; lane++) {
      proposalProbabilities[lane] =
          lane > 0 && betas[lane] == betas[lane - 1]
              ? proposalProbabilities[lane - 1]
              : RULE.proposalProbability(betas[lane] * typicalReach);
    }
    for (int i = 0; i < count; i++) {
      for (int index = 0; index < layout.terms.size(); index++) {
        update(layout.blocks.blocks().get(index), layout.terms.get(index), betas);
      }
    }
  }

  private void update(ColorBlocks.Block block, Terms terms, double[] betas) {
    int size = block.size();
    double scaledFor = Double.NaN;
    for (int first = 0; first < LANES; first += HALF) {
      for (int j = 0; j < terms.links.length; j++) {
        gather(block.start(), terms.links[j], first, differing[j]);
      }
      int[][] randomWords = generator.next(size);
      for (int bit = HALF - 1; bit >= 0; bit--) {
        double beta = betas[first + bit];
        boolean fits = Math.abs(beta) * terms.largestReach < LARGEST_EXPONENT;
        if (beta != scaledFor) {
          scale(terms, fits ? beta : 0);
          scaledFor = beta;
        }
        for (int j = 0; j < terms.links.length; j += 2) {
          subtractTwo(j == 0 ? bases : screen.exponents, j, HALF - 1 - bit, size);
        }
        screen.screen(
            size,
            randomWords[bit / 2],
            bit % 2 * 16,
            proposalProbabilities[first + bit],
            fits ? terms.links.length : FlipScreen.CELLS);
      }
      flip(block, terms, first, betas, randomWords);
    }
  }

  private void gather(int start, int[] links, int first, int[] into) {
    for (int i = 0; i < links.length; i++) {
      into[i] = (int) ((words[start + i] ^ words[links[i]]) >>> first);
    }
  }

  /** Each scaled weight is off by less than 1. */
  private void scale(Terms terms, double beta) {
    double factor = Math.scalb(beta, FlipScreen.FRACTION_BITS);
    Arrays.fill(bases, 0);
    for (int j = 0; j < terms.weights.length; j++) {
      double[] weights = terms.weights[j];
      int[] doubled = doubledWeights[j];
      for (int i = 0; i < weights.length; i++) {
        int scaled = (int) (factor * weights[i]);
        bases[i] += scaled;
        doubled[i] = 2 * scaled;
      }
    }
  }

  private void subtractTwo(int[] from, int j, int shift, int size) {
    int[] exponents = screen.exponents;
    int[] first = differing[j];
    int[] second = differing[j + 1];
    int[] firstWeights = doubledWeights[j];
    int[] secondWeights = doubledWeights[j + 1];
    for (int i = 0; i < size; i++) {
      exponents[i] =
          from[i]
              - (firstWeights[i] & first[i] << shift >> 31)
              - (secondWeights[i] & second[i] << shift >> 31);
    }
  }

  private void flip(
      ColorBlocks.Block block, Terms terms, int first, double[] betas, int[][] randomWords) {
    for (int i = 0; i < block.size(); i++) {
      int flips = screen.sure[i];
      for (int close = screen.possible[i] & ~flips; close != 0; close &= close - 1) {
        int bit = Integer.numberOfTrailingZeros(close);
        int cell = randomWords[bit / 2][i] >>> (bit % 2 * 16) & (FlipScreen.CELLS - 1);
        double probability =
            proposalProbabilities[first + bit]
                * RULE.acceptanceProbability(betas[first + bit] * change(terms, i, bit));
        flips |= random.nextDouble() < probability * FlipScreen.CELLS - cell ? 1 << bit : 0;
      }
      words[block.start() + i] ^= Integer.toUnsignedLong(flips) << first;
    }
  }

  private double change(Terms terms, int i, int bit) {
    double change = 0;
    for (int j = 0; j < terms.weights.length; j++) {
      change += terms.weights[j][i] * (1 - 2 * (differing[j][i] >>> bit & 1));
    }
    return change;
  }

  @Override
  public void energies(double[] energies) {
    Arrays.fill(energies, layout.offset);
    layout.energy.addTo(energies, words);
  }
}
