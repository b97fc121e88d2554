package org.partita.samplers.internal.singlesite;

import static org.partita.samplers.internal.singlesite.BitOperations.select;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Chains;
import org.partita.api.Graph;
import org.partita.api.Packing;
import org.partita.samplers.internal.support.Adjacency;

/**
 * Sixty-four chains on independent sets or matchings, with multispin coding: each site is a word,
 * and each chain is one bit of it.
 */
final class MultispinPackingChains implements Chains {
  private final Graph graph;
  private final Adjacency adjacency;
  private final boolean matchings;
  private final UpdateRule rule;
  private final long[] occupied;

  /** For matchings, the lanes in which each vertex is matched. */
  private final long[] covered;

  private final BernoulliBits bernoulli;
  private final CaseCoins coins;
  private final double[] flipProbabilities = new double[LANES];
  private final BitSlicedCounter counter = new BitSlicedCounter();

  MultispinPackingChains(
      Packing model, Adjacency adjacency, UpdateRule rule, UniformRandomProvider random) {
    this.graph = model.graph();
    this.adjacency = adjacency;
    this.rule = rule;
    this.matchings = model.kind() == Packing.Kind.MATCHINGS;
    this.occupied = new long[model.sites()];
    this.covered = new long[matchings ? graph.vertices() : 0];
    this.coins = new CaseCoins(2, model.sites());
    this.bernoulli = new BernoulliBits(model.sites(), random);
  }

  @Override
  public void load(long lanes, int[] state) {
    Arrays.fill(covered, 0);
    for (int site = 0; site < occupied.length; site++) {
      occupied[site] = select(lanes, -state[site], occupied[site]);
      if (matchings) {
        covered[graph.from(site)] |= occupied[site];
        covered[graph.to(site)] |= occupied[site];
      }
    }
  }

  @Override
  public void read(int lane, int[] state) {
    for (int site = 0; site < occupied.length; site++) {
      state[site] = (int) (occupied[site] >>> lane & 1);
    }
  }

  @Override
  public void sweep(double[] betas, int count) {
    int lanes = BernoulliBits.distinctLanes(betas);
    for (int value = 0; value < 2; value++) {
      for (int lane = 0; lane < lanes; lane++) {
        flipProbabilities[lane] =
            rule.packingProposalProbability()
                * rule.acceptanceProbability(betas[lane] * (1 - 2 * value));
      }
      coins.set(value, flipProbabilities, lanes);
    }
    for (int i = 0; i < count; i++) {
      for (int start = 0; start < occupied.length; start += BernoulliBits.BLOCK) {
        int block = Math.min(BernoulliBits.BLOCK, occupied.length - start);
        coins.toss(bernoulli, block);
        if (matchings) {
          updateEdges(start, block);
        } else {
          updateVertices(start, block);
        }
      }
    }
  }

  private void updateVertices(int start, int count) {
    int[] first = adjacency.first();
    int[] neighbours = adjacency.neighbours();
    long[] inserts = coins.of(0);
    long[] removes = coins.of(1);
    for (int i = 0; i < count; i++) {
      int site = start + i;
      long blocked = 0;
      for (int slot = first[site]; slot < first[site + 1]; slot++) {
        blocked |= occupied[neighbours[slot]];
      }
      occupied[site] = select(occupied[site], ~removes[i], inserts[i] & ~blocked);
    }
  }

  private void updateEdges(int start, int count) {
    long[] inserts = coins.of(0);
    long[] removes = coins.of(1);
    for (int i = 0; i < count; i++) {
      int u = graph.from(start + i);
      int v = graph.to(start + i);
      long flips = select(occupied[start + i], removes[i], inserts[i] & ~(covered[u] | covered[v]));
      occupied[start + i] ^= flips;
      covered[u] ^= flips;
      covered[v] ^= flips;
    }
  }

  @Override
  public void energies(double[] energies) {
    Arrays.fill(energies, 0);
    for (int start = 0; start < occupied.length; start += BitSlicedCounter.BLOCK) {
      int count = Math.min(BitSlicedCounter.BLOCK, occupied.length - start);
      System.arraycopy(occupied, start, counter.buffer, 0, count);
      counter.add(count);
    }
    counter.drain(1, energies);
  }
}
