package org.partita.samplers.internal.exact;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.Offer;
import org.partita.api.SpinSystem;
import org.partita.api.internal.text.Numbers;
import org.partita.samplers.internal.support.Adjacency;
import org.partita.samplers.internal.support.Lazy;

/**
 * A bounding chain for heat-bath updates of colourings and antiferromagnetic Potts models. It
 * tracks the set of colours that each vertex may have, and calls a vertex undecided if there are
 * several.
 *
 * <p>An update gives each colour the key {@code ln E + |beta w| n}, where E is an exponential
 * random number and n counts the neighbours of that colour, and picks the colour with the least
 * key. Undecided neighbours leave each key known only within a range. A colour can be picked only
 * if each colour with a lower minimum key is taken by a different undecided neighbour, and a
 * bipartite matching decides whether that is possible.
 *
 * <p>For proper colourings of the square grid, the chain coalesces with 8 colours or more. The
 * method refines Huber's (2004).
 */
public final class ColoringBoundingChain implements BoundingChain {
  /** Above this, adding the penalty to a key would round away its random part. */
  private static final double MAX_PENALTY = 1e6;

  private static final int NONE = -1;

  private final Adjacency adjacency;
  private final double weight;

  /** For each vertex, a bit for each colour that it may have. */
  private final long[] colorSets;

  /** Each colour's key at the current vertex, if no undecided neighbour has that colour. */
  private final double[] minKeys;

  /** For each colour, how many undecided neighbours may have it. */
  private final int[] possibleNeighbours;

  /** The colour sets of the undecided neighbours. */
  private final long[] undecided;

  /** For each undecided neighbour, the colour that the bipartite matching assigns to it. */
  private final int[] matchedColor;

  private int undecidedCount;
  private long visited;
  private double penalty;

  private ColoringBoundingChain(SpinSystem model, Adjacency adjacency) {
    this.adjacency = adjacency;
    this.weight = Adjacency.firstWeight(model.graph());
    this.colorSets = new long[model.sites()];
    this.minKeys = new double[model.states()];
    this.possibleNeighbours = new int[model.states()];
    this.undecided = new long[model.graph().maxDegree()];
    this.matchedColor = new int[undecided.length];
  }

  public static Offer offer(Model model, Interval betas) {
    if (!(model instanceof SpinSystem spins) || !Adjacency.isColoring(spins, betas)) {
      return Offer.declined(
          "it needs matchings, colourings, or an antiferromagnet with equal weights and no field");
    }
    if (spins.states() > Long.SIZE
        || betas.magnitude() * Math.abs(Adjacency.firstWeight(spins.graph())) > MAX_PENALTY) {
      return Offer.declined(
          "it needs at most 64 colours, and |beta w| of at most " + Numbers.brief(MAX_PENALTY));
    }
    Lazy<Adjacency> adjacency = new Lazy<>(() -> Adjacency.of(spins.graph()));
    return Offer.of(
        new CouplingFromThePast(
            model,
            () -> new ColoringBoundingChain(spins, adjacency.get()),
            20 + spins.states() * (14.0 * model.sites() + 3.0 * spins.graph().edges()),
            "coupling from the past with a bounding chain"));
  }

  @Override
  public void reset(double beta) {
    penalty = Math.abs(beta * weight);
    Arrays.fill(colorSets, -1L >>> (Long.SIZE - minKeys.length));
  }

  @Override
  public void sweep(UniformRandomProvider random) {
    ZigguratSampler.Exponential exponential = ZigguratSampler.Exponential.of(random);
    for (int v = 0; v < colorSets.length; v++) {
      for (int color = 0; color < minKeys.length; color++) {
        minKeys[color] = Math.log(exponential.sample());
      }
      readNeighbours(v);
      colorSets[v] = possibleColors();
    }
  }

  private void readNeighbours(int v) {
    Arrays.fill(possibleNeighbours, 0);
    undecidedCount = 0;
    for (int slot = adjacency.first()[v]; slot < adjacency.first()[v + 1]; slot++) {
      long set = colorSets[adjacency.neighbours()[slot]];
      if (Long.bitCount(set) == 1) {
        minKeys[Long.numberOfTrailingZeros(set)] += penalty;
      } else {
        matchedColor[undecidedCount] = NONE;
        undecided[undecidedCount++] = set;
        for (long rest = set; rest != 0; rest &= rest - 1) {
          possibleNeighbours[Long.numberOfTrailingZeros(rest)]++;
        }
      }
    }
  }

  /** Collects colours in order of their minimum keys, until no further one can be picked. */
  private long possibleColors() {
    long possible = 0;
    double leastMaxKey = Double.POSITIVE_INFINITY;
    while (true) {
      int next = NONE;
      for (int color = 0; color < minKeys.length; color++) {
        if ((possible >>> color & 1) == 0 && (next == NONE || minKeys[color] < minKeys[next])) {
          next = color;
        }
      }
      if (next == NONE || leastMaxKey < minKeys[next]) {
        return possible;
      }
      possible |= 1L << next;
      leastMaxKey = Math.min(leastMaxKey, minKeys[next] + penalty * possibleNeighbours[next]);
      visited = 0;
      if (!augment(next)) {
        return possible;
      }
    }
  }

  /** Extends the matching of colours to undecided neighbours along an augmenting path. */
  private boolean augment(int color) {
    visited |= 1L << color;
    for (int i = 0; i < undecidedCount; i++) {
      if ((undecided[i] >>> color & 1) != 0
          && (matchedColor[i] == NONE
              || ((visited >>> matchedColor[i] & 1) == 0 && augment(matchedColor[i])))) {
        matchedColor[i] = color;
        return true;
      }
    }
    return false;
  }

  @Override
  public boolean hasCoalesced() {
    return Arrays.stream(colorSets).allMatch(set -> Long.bitCount(set) == 1);
  }

  @Override
  public int[] state(UniformRandomProvider random) {
    return Arrays.stream(colorSets).mapToInt(Long::numberOfTrailingZeros).toArray();
  }
}
