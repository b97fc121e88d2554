package org.partita.samplers.internal.exact;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.Offer;
import org.partita.api.SpinSystem;
import org.partita.api.internal.Numbers;
import org.partita.samplers.internal.support.Adjacency;
import org.partita.samplers.internal.support.Lazy;

/**
 * Bounds for the heat-bath chain on colourings and antiferromagnetic Potts models: the colours that
 * each vertex may have.
 *
 * <p>An update takes the colour with the least key {@code ln E + beta n}, for an exponential E and
 * n neighbours of that colour. A colour can win only if every colour with a lower best key is held
 * by an undecided neighbour of its own, which a bipartite matching decides. For proper colourings
 * of the square grid the bounds meet from 8 colours. The method refines Huber's (2004).
 */
public final class ColoringBounds implements Bounds {
  /** Above this, adding the penalty to a key would round away its random part. */
  private static final double MOST_PENALTY = 1e6;

  private static final int NONE = -1;

  private final Adjacency flat;
  private final double weight;
  private final long[] sets;
  private final double[] bestKeys;
  private final int[] doubts;
  private final long[] undecided;
  private final int[] holds;
  private int undecidedCount;
  private long visited;
  private double penalty;

  private ColoringBounds(SpinSystem model, Adjacency flat) {
    this.flat = flat;
    this.weight = Adjacency.firstWeight(model.graph());
    this.sets = new long[model.sites()];
    this.bestKeys = new double[model.states()];
    this.doubts = new int[model.states()];
    this.undecided = new long[model.graph().maxDegree()];
    this.holds = new int[undecided.length];
  }

  public static Offer offer(Model model, Interval betas) {
    if (!(model instanceof SpinSystem spins) || !Adjacency.isColoring(spins, betas)) {
      return Offer.declined(
          "it needs matchings, colourings, or an antiferromagnet with equal weights and no field");
    }
    if (spins.states() > Long.SIZE
        || betas.magnitude() * Math.abs(Adjacency.firstWeight(spins.graph())) > MOST_PENALTY) {
      return Offer.declined(
          "it needs at most 64 colours, and |beta w| of at most " + Numbers.brief(MOST_PENALTY));
    }
    Lazy<Adjacency> flat = new Lazy<>(() -> Adjacency.of(spins.graph()));
    return Offer.of(
        new CouplingFromThePast(
            model,
            () -> new ColoringBounds(spins, flat.get()),
            20 + spins.states() * (14.0 * model.sites() + 3.0 * spins.graph().edges()),
            "coupling from the past with a bounding chain"));
  }

  @Override
  public void reset(double beta) {
    penalty = Math.abs(beta * weight);
    Arrays.fill(sets, -1L >>> (Long.SIZE - bestKeys.length));
  }

  @Override
  public void sweep(UniformRandomProvider random) {
    ZigguratSampler.Exponential exponential = ZigguratSampler.Exponential.of(random);
    for (int v = 0; v < sets.length; v++) {
      for (int color = 0; color < bestKeys.length; color++) {
        bestKeys[color] = Math.log(exponential.sample());
      }
      survey(v);
      sets[v] = possibleWinners();
    }
  }

  private void survey(int v) {
    Arrays.fill(doubts, 0);
    undecidedCount = 0;
    for (int slot = flat.first()[v]; slot < flat.first()[v + 1]; slot++) {
      long set = sets[flat.neighbours()[slot]];
      if (Long.bitCount(set) == 1) {
        bestKeys[Long.numberOfTrailingZeros(set)] += penalty;
      } else {
        holds[undecidedCount] = NONE;
        undecided[undecidedCount++] = set;
        for (long rest = set; rest != 0; rest &= rest - 1) {
          doubts[Long.numberOfTrailingZeros(rest)]++;
        }
      }
    }
  }

  private long possibleWinners() {
    long winners = 0;
    double leastWorstKey = Double.POSITIVE_INFINITY;
    while (true) {
      int next = NONE;
      for (int color = 0; color < bestKeys.length; color++) {
        if ((winners >>> color & 1) == 0 && (next == NONE || bestKeys[color] < bestKeys[next])) {
          next = color;
        }
      }
      if (next == NONE || leastWorstKey < bestKeys[next]) {
        return winners;
      }
      winners |= 1L << next;
      leastWorstKey = Math.min(leastWorstKey, bestKeys[next] + penalty * doubts[next]);
      visited = 0;
      if (!findHolder(next)) {
        return winners;
      }
    }
  }

  /** Extends the matching of colours to undecided neighbours along an augmenting path. */
  private boolean findHolder(int color) {
    visited |= 1L << color;
    for (int i = 0; i < undecidedCount; i++) {
      if ((undecided[i] >>> color & 1) != 0
          && (holds[i] == NONE || ((visited >>> holds[i] & 1) == 0 && findHolder(holds[i])))) {
        holds[i] = color;
        return true;
      }
    }
    return false;
  }

  @Override
  public boolean isSingleState() {
    return Arrays.stream(sets).allMatch(set -> Long.bitCount(set) == 1);
  }

  @Override
  public int[] state(UniformRandomProvider random) {
    return Arrays.stream(sets).mapToInt(Long::numberOfTrailingZeros).toArray();
  }
}
