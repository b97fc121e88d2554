package org.partita.samplers.internal.singlesite;

import static org.partita.samplers.internal.singlesite.BitOperations.majority;
import static org.partita.samplers.internal.singlesite.BitOperations.select;

import java.util.Arrays;
import java.util.stream.Stream;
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
  private final long[] countDigits = new long[Integer.SIZE];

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

  /**
   * Updates one group of sites. Consecutive cases with equal probabilities share a row of random
   * bits.
   */
  private final class Scan {
    private final MultispinLayout.Group group;
    private final BernoulliBits.Probabilities[] probabilities;
    private final long[][] outcomes;
    private final long[][] outcomesByCase;
    private final long[] choices;

    /**
     * How many of the last cases need no random bits of their own. The heat-bath probabilities of
     * opposite changes of energy add up to 1, so these cases use the complement of the first ones.
     */
    private final int mirrored;

    private int distinct;

    Scan(MultispinLayout.Group group) {
      this.group = group;
      this.probabilities =
          Stream.generate(BernoulliBits.Probabilities::new)
              .limit(group.cases())
              .toArray(BernoulliBits.Probabilities[]::new);
      this.outcomes =
          new long[group.cases()][Math.min(BernoulliBits.BLOCK, group.end() - group.start())];
      this.outcomesByCase =
          new long[Math.max(group.cases(), MultispinLayout.stride(group.degree()) + 1)][];
      this.choices = new long[group.degree() + 2];
      this.mirrored = rule == UpdateRule.GLAUBER ? group.cases() / 2 : 0;
      Arrays.setAll(
          outcomesByCase, localCase -> outcomes[Math.min(localCase, outcomes.length - 1)]);
    }

    void setProbabilities(double[] betas, int lanes) {
      int degree = group.degree();
      distinct = 0;
      for (int localCase = 0; localCase < group.cases() - mirrored; localCase++) {
        double change =
            layout.coupling() * (degree - 2 * (localCase % (degree + 1)))
                + (localCase <= degree ? group.field() : -group.field());
        for (int lane = 0; lane < lanes; lane++) {
          flipProbabilities[lane] =
              proposalProbabilities[lane] * rule.acceptanceProbability(betas[lane] * change);
        }
        if (distinct == 0 || !probabilities[distinct - 1].hasSame(flipProbabilities, lanes)) {
          probabilities[distinct++].set(flipProbabilities, lanes);
        }
        outcomesByCase[localCase] = outcomes[distinct - 1];
      }
    }

    void run() {
      int stride = MultispinLayout.stride(group.degree());
      for (int start = group.start(); start < group.end(); start += BernoulliBits.BLOCK) {
        int count = Math.min(BernoulliBits.BLOCK, group.end() - start);
        int link = group.firstLink() + (start - group.start()) * stride;
        bernoulli.draw(probabilities, distinct, outcomes, count);
        for (int localCase = 0; localCase < mirrored; localCase++) {
          invert(outcomesByCase[localCase], outcomes[outcomes.length - 1 - localCase], count);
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
      long[] none = outcomesByCase[0];
      long[] one = outcomesByCase[1];
      long[] two = outcomesByCase[2];
      long[] three = outcomesByCase[3];
      long[] four = outcomesByCase[4];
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
      long[][] rows = outcomesByCase;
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
        long firstCarry = majority(a, b, c);
        long secondCarry = majority(d, e, f);
        long thirdCarry = (a ^ b ^ c) & (d ^ e ^ f);
        long lastCarry = majority(onesOfSix, g, h);
        long ones = onesOfSix ^ g ^ h;
        long twos = firstCarry ^ secondCarry ^ thirdCarry ^ lastCarry;
        long manyCarries = majority(firstCarry, secondCarry, thirdCarry);
        long overflow = (twos ^ lastCarry) & lastCarry;
        long low =
            select(
                twos, select(ones, rows[3][i], rows[2][i]), select(ones, rows[1][i], rows[0][i]));
        long high =
            select(
                twos, select(ones, rows[7][i], rows[6][i]), select(ones, rows[5][i], rows[4][i]));
        store(
            start + i,
            own
                ^ select(
                    manyCarries & overflow, rows[8][i], select(manyCarries | overflow, high, low)));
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
          countDigits[digit] = 0;
        }
        for (int j = 0; j < degree; j++) {
          long carry = own ^ words[links[firstLink + stride * i + j]];
          for (int digit = 0; digit < digits; digit++) {
            countDigits[digit] ^= carry;
            carry &= ~countDigits[digit];
          }
        }
        for (int unsatisfied = 0; unsatisfied <= degree; unsatisfied++) {
          choices[unsatisfied] =
              select(own, outcomesByCase[whenSet + unsatisfied][i], outcomesByCase[unsatisfied][i]);
        }
        // Each binary digit of the count rules out half of the remaining cases.
        for (int digit = 0; digit < digits; digit++) {
          for (int j = 0; j <= degree >> (digit + 1); j++) {
            choices[j] = select(countDigits[digit], choices[2 * j + 1], choices[2 * j]);
          }
        }
        store(start + i, own ^ choices[0]);
      }
    }
  }
}
