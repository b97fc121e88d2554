package org.partita.samplers.internal.singlesite;

import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Chains;

/**
 * Sixty-four two-state chains, one in each bit of a word. Bit-sliced counters pick each lane's
 * coin.
 */
final class IsingBits implements Chains {
  private final BitLayout layout;
  private final Rule rule;
  private final double typicalReach;
  private final long[] words;
  private final Coins coins;
  private final Scan[] scans;
  private final LaneCounter counter = new LaneCounter();
  private final double[] attempts = new double[LANES];
  private final double[] chances = new double[LANES];
  private final long[] planes = new long[Integer.SIZE];

  IsingBits(BitLayout layout, Rule rule, double typicalReach, UniformRandomProvider random) {
    this.layout = layout;
    this.rule = rule;
    this.typicalReach = typicalReach;
    this.words = new long[2 * layout.order().length];
    this.coins = new Coins(layout.order().length, random);
    this.scans = layout.groups().stream().map(Scan::new).toArray(Scan[]::new);
    Arrays.setAll(words, word -> -(word & 1));
  }

  @Override
  public void load(long lanes, int[] state) {
    int[] order = layout.order();
    for (int place = 0; place < order.length; place++) {
      store(place, Coins.select(lanes, -state[order[place]], words[2 * place]));
    }
  }

  @Override
  public void read(int lane, int[] state) {
    int[] order = layout.order();
    for (int place = 0; place < order.length; place++) {
      state[order[place]] = (int) (words[2 * place] >>> lane & 1);
    }
  }

  private void store(int place, long word) {
    words[2 * place] = word;
    words[2 * place + 1] = ~word;
  }

  @Override
  public void sweep(double[] betas, int count) {
    int lanes = Coins.distinctLanes(betas);
    for (int lane = 0; lane < lanes; lane++) {
      attempts[lane] = rule.attempt(betas[lane] * typicalReach);
    }
    for (Scan scan : scans) {
      scan.setBiases(betas, lanes);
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
    for (int start = 0; start < ends.length; start += 2 * LaneCounter.BLOCK) {
      int count = Math.min(LaneCounter.BLOCK, (ends.length - start) / 2);
      for (int i = 0; i < count; i++) {
        buffer[i] = words[ends[start + 2 * i]] ^ words[ends[start + 2 * i + 1]];
      }
      counter.add(count);
    }
    counter.drain(layout.coupling(), energies);
    for (Scan scan : scans) {
      BitLayout.Group group = scan.group;
      if (group.field() != 0) {
        for (int start = group.start(); start < group.end(); start += LaneCounter.BLOCK) {
          int count = Math.min(LaneCounter.BLOCK, group.end() - start);
          for (int i = 0; i < count; i++) {
            buffer[i] = words[2 * (start + i)];
          }
          counter.add(count);
        }
        counter.drain(group.field(), energies);
      }
    }
  }

  /** The updates of one group of sites. Cases with equal chances share one row of coins. */
  private final class Scan {
    private final BitLayout.Group group;
    private final Coins.Bias[] biases;
    private final long[][] heads;
    private final long[][] headsByCase;
    private final long[] choices;

    /**
     * How many of the last cases take the opposite coins of the first ones, as heat-bath chances of
     * opposite changes allow.
     */
    private final int mirrored;

    private int distinct;

    Scan(BitLayout.Group group) {
      this.group = group;
      this.biases =
          Stream.generate(Coins.Bias::new).limit(group.cases()).toArray(Coins.Bias[]::new);
      this.heads = new long[group.cases()][Math.min(Coins.BLOCK, group.end() - group.start())];
      this.headsByCase = new long[Math.max(group.cases(), BitLayout.stride(group.degree()) + 1)][];
      this.choices = new long[group.degree() + 2];
      this.mirrored = rule == Rule.GLAUBER ? group.cases() / 2 : 0;
      Arrays.setAll(headsByCase, situation -> heads[Math.min(situation, heads.length - 1)]);
    }

    void setBiases(double[] betas, int lanes) {
      int degree = group.degree();
      distinct = 0;
      for (int situation = 0; situation < group.cases() - mirrored; situation++) {
        double change =
            layout.coupling() * (degree - 2 * (situation % (degree + 1)))
                + (situation <= degree ? group.field() : -group.field());
        for (int lane = 0; lane < lanes; lane++) {
          chances[lane] = attempts[lane] * rule.acceptance(betas[lane] * change);
        }
        if (distinct == 0 || !biases[distinct - 1].is(chances, lanes)) {
          biases[distinct++].set(chances, lanes);
        }
        headsByCase[situation] = heads[distinct - 1];
      }
    }

    void run() {
      int stride = BitLayout.stride(group.degree());
      for (int start = group.start(); start < group.end(); start += Coins.BLOCK) {
        int count = Math.min(Coins.BLOCK, group.end() - start);
        int link = group.firstLink() + (start - group.start()) * stride;
        coins.toss(biases, distinct, heads, count);
        for (int situation = 0; situation < mirrored; situation++) {
          invert(headsByCase[situation], heads[heads.length - 1 - situation], count);
        }
        if (group.field() != 0 || stride > 8) {
          flipAny(start, count, link, stride);
        } else if (stride == 8) {
          flipUpToEight(start, count, link);
        } else {
          flipUpToFour(start, count, link);
        }
      }
    }

    private void invert(long[] from, long[] to, int count) {
      for (int i = 0; i < count; i++) {
        to[i] = ~from[i];
      }
    }

    private void flipUpToFour(int start, int count, int firstLink) {
      int[] links = layout.links();
      long[] none = headsByCase[0];
      long[] one = headsByCase[1];
      long[] two = headsByCase[2];
      long[] three = headsByCase[3];
      long[] four = headsByCase[4];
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
            Coins.select(
                twos, Coins.select(ones, three[i], two[i]), Coins.select(ones, one[i], none[i]));
        store(start + i, own ^ Coins.select(a & b & c & d, four[i], belowFour));
      }
    }

    private void flipUpToEight(int start, int count, int firstLink) {
      int[] links = layout.links();
      long[][] rows = headsByCase;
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
        long onesOfSix = a ^ b ^ c ^ d ^ e ^ f;
        long firstCarry = Coins.majority(a, b, c);
        long secondCarry = Coins.majority(d, e, f);
        long thirdCarry = (a ^ b ^ c) & (d ^ e ^ f);
        long lastCarry = Coins.majority(onesOfSix, g, h);
        long ones = onesOfSix ^ g ^ h;
        long twos = firstCarry ^ secondCarry ^ thirdCarry ^ lastCarry;
        long manyCarries = Coins.majority(firstCarry, secondCarry, thirdCarry);
        long overflow = (twos ^ lastCarry) & lastCarry;
        long low =
            Coins.select(
                twos,
                Coins.select(ones, rows[3][i], rows[2][i]),
                Coins.select(ones, rows[1][i], rows[0][i]));
        long high =
            Coins.select(
                twos,
                Coins.select(ones, rows[7][i], rows[6][i]),
                Coins.select(ones, rows[5][i], rows[4][i]));
        store(
            start + i,
            own
                ^ Coins.select(
                    manyCarries & overflow,
                    rows[8][i],
                    Coins.select(manyCarries | overflow, high, low)));
      }
    }

    private void flipAny(int start, int count, int firstLink, int stride) {
      int[] links = layout.links();
      int degree = group.degree();
      int digits = Integer.SIZE - Integer.numberOfLeadingZeros(degree);
      int whenSet = group.cases() - degree - 1;
      for (int i = 0; i < count; i++) {
        long own = words[2 * (start + i)];
        for (int digit = 0; digit < digits; digit++) {
          planes[digit] = 0;
        }
        for (int j = 0; j < degree; j++) {
          long carry = own ^ words[links[firstLink + stride * i + j]];
          for (int digit = 0; digit < digits; digit++) {
            planes[digit] ^= carry;
            carry &= ~planes[digit];
          }
        }
        for (int unsatisfied = 0; unsatisfied <= degree; unsatisfied++) {
          choices[unsatisfied] =
              Coins.select(own, headsByCase[whenSet + unsatisfied][i], headsByCase[unsatisfied][i]);
        }
        // Each digit of the count halves the choices.
        for (int digit = 0; digit < digits; digit++) {
          for (int j = 0; j <= degree >> (digit + 1); j++) {
            choices[j] = Coins.select(planes[digit], choices[2 * j + 1], choices[2 * j]);
          }
        }
        store(start + i, own ^ choices[0]);
      }
    }
  }
}
