package org.partita.samplers.internal.singlesite;

import static org.partita.samplers.internal.singlesite.BitOperations.select;
import static org.partita.samplers.internal.singlesite.BitOperations.selectRows;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Chains;

/**
 * Sixty-four two-state chains with multispin coding: each site is a word, and each chain is one bit
 * of it.
 *
 * <p>The probability of a flip depends only on the site's local case, which is its count of
 * unsatisfied edges and its value. A random bit is drawn in advance for every case. An update
 * counts the unsatisfied edges of all lanes with bitwise adders, and the binary digits of that
 * count select which random bit each lane uses.
 */
final class MultispinIsingChains implements Chains {
  private final MultispinLayout layout;
  private final UpdateRule rule;
  private final double typicalReach;
  private final long[] words;
  private final BernoulliBits bernoulli;
  private final Scan[] scans;
  private final BitSlicedCounter counter = new BitSlicedCounter();
  private final double[] proposalProbabilities = new double[LANES];
  private final double[] flipProbabilities = new double[LANES];
  private final long[] ownWords = new long[BernoulliBits.BLOCK];

  MultispinIsingChains(
      MultispinLayout layout, UpdateRule rule, double typicalReach, UniformRandomProvider random) {
    this.layout = layout;
    this.rule = rule;
    this.typicalReach = typicalReach;
    this.words = new long[2 * layout.order().length];
    this.bernoulli = new BernoulliBits(layout.order().length, random);
    this.scans = layout.groups().stream().map(Scan::new).toArray(Scan[]::new);
    Arrays.setAll(words, word -> -(word & 1));
  }

  @Override
  public void load(long lanes, int[] state) {
    int[] order = layout.order();
    for (int place = 0; place < order.length; place++) {
      store(place, select(lanes, -state[order[place]], words[2 * place]));
    }
  }

  @Override
  public void read(int lane, int[] state) {
    int[] order = layout.order();
    for (int place = 0; place < order.length; place++) {
      state[order[place]] = (int) (words[2 * place] >>> lane & 1);
    }
  }

  /** The values of all lanes, as the layout describes them. */
  long[] words() {
    return words;
  }

  private void store(int place, long word) {
    words[2 * place] = word;
    words[2 * place + 1] = ~word;
  }

  @Override
  public void sweep(double[] betas, int count) {
    int lanes = BernoulliBits.distinctLanes(betas);
    for (int lane = 0; lane < lanes; lane++) {
      proposalProbabilities[lane] = rule.proposalProbability(betas[lane] * typicalReach);
    }
    for (Scan scan : scans) {
      scan.setProbabilities(betas, lanes);
    }
    for (int i = 0; i < count; i++) {
      for (Scan scan : scans) {
        scan.run();
      }
    }
  }

  @Override
  public void energies(double[] energies) {
    Arrays.fill(energies, layout.base());
    int[] ends = layout.ends();
    long[] buffer = counter.buffer;
    for (int start = 0; start < ends.length; start += 2 * BitSlicedCounter.BLOCK) {
      int count = Math.min(BitSlicedCounter.BLOCK, (ends.length - start) / 2);
      for (int i = 0; i < count; i++) {
        buffer[i] = words[ends[start + 2 * i]] ^ words[ends[start + 2 * i + 1]];
      }
      counter.add(count);
    }
    counter.drain(layout.coupling(), energies);
    for (Scan scan : scans) {
      MultispinLayout.Group group = scan.group;
      if (group.field() != 0) {
        for (int start = group.start(); start < group.end(); start += BitSlicedCounter.BLOCK) {
          int count = Math.min(BitSlicedCounter.BLOCK, group.end() - start);
          for (int i = 0; i < count; i++) {
            buffer[i] = words[2 * (start + i)];
          }
          counter.add(count);
        }
        counter.drain(group.field(), energies);
      }
    }
  }

  /** Updates one group of sites. */
  private final class Scan {
    private final MultispinLayout.Group group;
    private final CaseCoins coins;
    private final LaneCounts counts;

    /**
     * The random bits for each count of unsatisfied edges. With a field, each lane takes them from
     * the case of its own value.
     */
    private final long[][] rows;

    /**
     * The heat-bath probabilities of opposite changes of energy add up to 1, so the last cases use
     * the complements of the first ones' bits.
     */
    private final long[][] complements;

    Scan(MultispinLayout.Group group) {
      int width = Math.min(BernoulliBits.BLOCK, group.end() - group.start());
      this.group = group;
      this.complements = new long[rule == UpdateRule.GLAUBER ? group.cases() / 2 : 0][width];
      this.coins = new CaseCoins(group.cases() - complements.length, width);
      this.counts = new LaneCounts(group.degree());
      this.rows = new long[MultispinLayout.stride(group.degree()) + 1][width];
    }

    void setProbabilities(double[] betas, int lanes) {
      int degree = group.degree();
      for (int localCase = 0; localCase < group.cases() - complements.length; localCase++) {
        double change =
            layout.coupling() * (degree - 2 * (localCase % (degree + 1)))
                + (localCase <= degree ? group.field() : -group.field());
        for (int lane = 0; lane < lanes; lane++) {
          flipProbabilities[lane] =
              proposalProbabilities[lane] * rule.acceptanceProbability(betas[lane] * change);
        }
        coins.set(localCase, flipProbabilities, lanes);
      }
      for (int localCase = 0; group.field() == 0 && localCase <= degree; localCase++) {
        rows[localCase] = coinsOf(localCase);
      }
    }

    private long[] coinsOf(int localCase) {
      int opposite = group.cases() - 1 - localCase;
      return opposite < complements.length ? complements[opposite] : coins.of(localCase);
    }

    private void invert(long[] from, long[] to, int count) {
      for (int i = 0; i < count; i++) {
        to[i] = ~from[i];
      }
    }

    void run() {
      int stride = MultispinLayout.stride(group.degree());
      for (int start = group.start(); start < group.end(); start += BernoulliBits.BLOCK) {
        int count = Math.min(BernoulliBits.BLOCK, group.end() - start);
        int link = group.firstLink() + (start - group.start()) * stride;
        coins.toss(bernoulli, count);
        for (int localCase = 0; localCase < complements.length; localCase++) {
          invert(coins.of(localCase), complements[localCase], count);
        }
        if (group.field() != 0) {
          chooseByOwnValue(start, count);
        }
        if (stride > 8) {
          flipAny(start, count, link, stride);
        } else if (stride == 8) {
          flipUpToEight(start, count, link);
        } else {
          flipUpToFour(start, count, link);
        }
      }
    }

    private void chooseByOwnValue(int start, int count) {
      for (int i = 0; i < count; i++) {
        ownWords[i] = words[2 * (start + i)];
      }
      for (int unsatisfied = 0; unsatisfied <= group.degree(); unsatisfied++) {
        selectRows(
            ownWords,
            coinsOf(group.degree() + 1 + unsatisfied),
            coinsOf(unsatisfied),
            rows[unsatisfied],
            count);
      }
    }

    private void flipUpToFour(int start, int count, int firstLink) {
      int[] links = layout.links();
      long[] none = rows[0];
      long[] one = rows[1];
      long[] two = rows[2];
      long[] three = rows[3];
      long[] four = rows[4];
      for (int i = 0; i < count; i++) {
        int link = firstLink + 4 * i;
        long own = words[2 * (start + i)];
        long a = own ^ words[links[link]];
        long b = own ^ words[links[link + 1]];
        long c = own ^ words[links[link + 2]];
        long d = own ^ words[links[link + 3]];
        long ones = a ^ b ^ c ^ d;
        long twos = (a & b) ^ (c & d) ^ ((a ^ b) & (c ^ d));
        long belowFour =
            select(twos, select(ones, three[i], two[i]), select(ones, one[i], none[i]));
        store(start + i, own ^ select(a & b & c & d, four[i], belowFour));
      }
    }

    private void flipUpToEight(int start, int count, int firstLink) {
      int[] links = layout.links();

      for (int i = 0; i < count; i++) {
        int link = firstLink + 8 * i;
        long own = words[2 * (start + i)];
        long a = own ^ words[links[link]];
        long b = own ^ words[links[link + 1]];
        long c = own ^ words[links[link + 2]];
        long d = own ^ words[links[link + 3]];
        long e = own ^ words[links[link + 4]];
        long f = own ^ words[links[link + 5]];
        long g = own ^ words[links[link + 6]];
        long h = own ^ words[links[link + 7]];
        store(start + i, own ^ LaneCounts.chooseByEight(rows, i, a, b, c, d, e, f, g, h));
      }
    }

    private void flipAny(int start, int count, int firstLink, int stride) {
      int[] links = layout.links();
      for (int i = 0; i < count; i++) {
        long own = words[2 * (start + i)];
        counts.start();
        for (int j = 0; j < stride; j++) {
          counts.add(own ^ words[links[firstLink + stride * i + j]]);
        }
        store(start + i, own ^ counts.choose(rows, i));
      }
    }
  }
}
