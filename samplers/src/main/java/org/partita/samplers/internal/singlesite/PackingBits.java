package org.partita.samplers.internal.singlesite;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Chains;
import org.partita.api.Graph;
import org.partita.api.Packing;
import org.partita.samplers.internal.support.Adjacency;

/** Sixty-four chains on independent sets or matchings, one in each bit of a word. */
final class PackingBits implements Chains {
  private final Graph graph;
  private final Adjacency flat;
  private final boolean matchings;
  private final Rule rule;
  private final long[] occupied;

  /** For matchings, the lanes in which each vertex is matched. */
  private final long[] covered;

  private final Coins coins;
  private final Coins.Bias[] biases = {new Coins.Bias(), new Coins.Bias()};
  private final long[][] heads = new long[2][Coins.BLOCK];
  private final double[] chances = new double[LANES];
  private final LaneCounter counter = new LaneCounter();

  PackingBits(Packing model, Adjacency flat, Rule rule, UniformRandomProvider random) {
    this.graph = model.graph();
    this.flat = flat;
    this.rule = rule;
    this.matchings = model.kind() == Packing.Kind.MATCHINGS;
    this.occupied = new long[model.sites()];
    this.covered = new long[matchings ? graph.vertices() : 0];
    this.coins = new Coins(model.sites(), random);
  }

  @Override
  public void load(long lanes, int[] state) {
    Arrays.fill(covered, 0);
    for (int site = 0; site < occupied.length; site++) {
      occupied[site] = Coins.select(lanes, -state[site], occupied[site]);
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
    int lanes = Coins.distinctLanes(betas);
    for (int value = 0; value < 2; value++) {
      for (int lane = 0; lane < lanes; lane++) {
        chances[lane] = rule.attempt(0) * rule.acceptance(betas[lane] * (1 - 2 * value));
      }
      biases[value].set(chances, lanes);
    }
    for (int i = 0; i < count; i++) {
      for (int start = 0; start < occupied.length; start += Coins.BLOCK) {
        int block = Math.min(Coins.BLOCK, occupied.length - start);
        coins.toss(biases, 2, heads, block);
        if (matchings) {
          updateEdges(start, block);
        } else {
          updateVertices(start, block);
        }
      }
    }
  }

  private void updateVertices(int start, int count) {
    int[] first = flat.first();
    int[] neighbours = flat.neighbours();
    long[] inserts = heads[0];
    long[] removes = heads[1];
    for (int i = 0; i < count; i++) {
      int site = start + i;
      long blocked = 0;
      for (int slot = first[site]; slot < first[site + 1]; slot++) {
        blocked |= occupied[neighbours[slot]];
      }
      occupied[site] = Coins.select(occupied[site], ~removes[i], inserts[i] & ~blocked);
    }
  }

  private void updateEdges(int start, int count) {
    long[] inserts = heads[0];
    long[] removes = heads[1];
    for (int i = 0; i < count; i++) {
      int u = graph.from(start + i);
      int v = graph.to(start + i);
      long flips =
          Coins.select(occupied[start + i], removes[i], inserts[i] & ~(covered[u] | covered[v]));
      occupied[start + i] ^= flips;
      covered[u] ^= flips;
      covered[v] ^= flips;
    }
  }

  @Override
  public void energies(double[] energies) {
    Arrays.fill(energies, 0);
    for (int start = 0; start < occupied.length; start += LaneCounter.BLOCK) {
      int count = Math.min(LaneCounter.BLOCK, occupied.length - start);
      System.arraycopy(occupied, start, counter.buffer, 0, count);
      counter.add(count);
    }
    counter.drain(1, energies);
  }
}
