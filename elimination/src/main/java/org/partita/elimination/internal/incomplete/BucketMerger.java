package org.partita.elimination.internal.incomplete;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.partita.api.internal.LogMath;
import org.partita.elimination.internal.tables.LogNetwork;
import org.partita.elimination.internal.tables.LogTable;

/** Adds up the tables and messages that wait for one variable, and drops the small terms. */
final class BucketMerger {
  /** A table whose logs span more than this is kept whole. */
  private static final double WIDEST_SOFT = 16;

  /** Smaller finite logs are raised to this. That can only raise the bound on the weights. */
  private static final double LEAST_LOG = -1000;

  private final Threshold threshold;
  private final TermSums sums;

  BucketMerger(Threshold threshold, TermSums sums) {
    this.threshold = threshold;
    this.sums = sums;
  }

  /** Terms, and the local number of each variable of their layout. */
  record Part(Terms terms, int[] variables) {}

  /**
   * @param variables for each variable of the bucket, its number among those that were given
   * @param mean the mean of what was given less the bucket, under the beliefs
   * @param excess at least the greatest value of that difference
   */
  record Merged(Bucket bucket, int[] variables, double mean, double excess) {}

  /**
   * @param bases of the local variables, in the order of elimination
   * @param tables the model's tables that start with variable 0
   */
  Merged merge(Basis[] bases, List<LogTable> tables, List<Part> messages) {
    List<Part> parts = new ArrayList<>(messages);
    List<LogTable> hard = new ArrayList<>();
    boolean[] needed = new boolean[bases.length];
    needed[0] = true;
    double mean = 0;
    double excess = 0;
    for (LogTable table : tables) {
      if (isHard(table.logs())) {
        hard.add(table);
        Arrays.stream(table.scope()).forEach(variable -> needed[variable] = true);
      } else {
        Grid.Expansion expansion = expand(table, bases);
        parts.add(new Part(expansion.terms(), table.scope()));
        mean += expansion.mean();
        excess += expansion.excess();
      }
    }
    int[] chosen = strongest(bases, needed, parts);
    Layout layout = layout(bases, chosen);
    int[] places = inverse(chosen, bases.length);
    double magnitude = 0;
    for (Part part : parts) {
      excess += add(part, layout, places);
      magnitude += part.terms().magnitude();
    }
    TermSums.Kept kept = sums.drain(layout, threshold);
    excess += kept.excess() + BucketSum.ROUNDING * (1 + magnitude) * (1 + parts.size() / 1e6);

    long used = kept.terms().usedBits();
    int[] variables = new int[bases.length];
    int count = 0;
    for (int i = 0; i < chosen.length; i++) {
      if (needed[chosen[i]] || (used & layout.field(i)) != 0) {
        variables[count++] = i;
      }
    }
    Terms terms = kept.terms().on(Arrays.copyOf(variables, count));
    for (int i = 0; i < count; i++) {
      variables[i] = chosen[variables[i]];
    }
    for (int variable = 0; variable < bases.length; variable++) {
      if (needed[variable] && places[variable] < 0) {
        variables[count++] = variable;
      }
    }
    variables = Arrays.copyOf(variables, count);
    return new Merged(bucket(terms, bases, variables, hard), variables, mean, excess);
  }

  private static boolean isHard(double[] logs) {
    for (double log : logs) {
      if (log < -WIDEST_SOFT) {
        return true;
      }
    }
    return false;
  }

  private Grid.Expansion expand(LogTable table, Basis[] bases) {
    int[] all = new int[table.scope().length];
    Arrays.setAll(all, i -> i);
    return new Grid(layout(bases, table.scope()), all)
        .expand(table.logs(), new Threshold(threshold.least() / 16, 0));
  }

  private static Layout layout(Basis[] bases, int[] variables) {
    Basis[] selected = new Basis[variables.length];
    Arrays.setAll(selected, i -> bases[variables[i]]);
    return new Layout(selected);
  }

  /** The variables that fit in a key, ascending. Those with the weakest terms are left out. */
  private static int[] strongest(Basis[] bases, boolean[] needed, List<Part> parts) {
    int bits = 0;
    for (Basis basis : bases) {
      bits += basis.bits();
    }
    if (bits <= Layout.MOST_BITS) {
      int[] all = new int[bases.length];
      Arrays.setAll(all, i -> i);
      return all;
    }
    double[] strengths = new double[bases.length];
    Arrays.setAll(strengths, variable -> needed[variable] ? Double.POSITIVE_INFINITY : 0);
    for (Part part : parts) {
      double[] own = part.terms().strengths(-1);
      for (int i = 0; i < own.length; i++) {
        strengths[part.variables()[i]] += own[i];
      }
    }
    IntStream.Builder chosen = IntStream.builder();
    int free = Layout.MOST_BITS;
    for (int variable : descending(strengths)) {
      if (bases[variable].bits() <= free) {
        free -= bases[variable].bits();
        chosen.add(variable);
      }
    }
    return chosen.build().sorted().toArray();
  }

  /** The indices of some numbers, from the greatest number down. Equal ones keep their order. */
  static int[] descending(double[] numbers) {
    Integer[] order = new Integer[numbers.length];
    Arrays.setAll(order, i -> i);
    Arrays.sort(order, Comparator.comparingDouble(i -> -numbers[i]));
    int[] indices = new int[order.length];
    Arrays.setAll(indices, i -> order[i]);
    return indices;
  }

  /** Adds the terms whose variables all have a place, and returns a bound on the others. */
  private double add(Part part, Layout layout, int[] places) {
    Terms terms = part.terms();
    long[] map = terms.layout().emptyMap();
    long placeless = 0;
    for (int i = 0; i < part.variables().length; i++) {
      int place = places[part.variables()[i]];
      if (place < 0) {
        placeless |= terms.layout().field(i);
      } else {
        terms.layout().place(i, layout.key(place, 1), map);
      }
    }
    double dropped = 0;
    for (int term = 0; term < terms.size(); term++) {
      if ((terms.key(term) & placeless) == 0) {
        sums.add(Layout.mapped(terms.key(term), map), terms.coefficient(term));
      } else {
        dropped += Math.abs(terms.coefficient(term)) * terms.layout().magnitude(terms.key(term));
      }
    }
    return dropped;
  }

  private static Bucket bucket(Terms terms, Basis[] bases, int[] variables, List<LogTable> hard) {
    int[] states = new int[variables.length];
    Arrays.setAll(states, i -> bases[variables[i]].states());
    int[] places = inverse(variables, bases.length);
    List<LogTable> tables = new ArrayList<>(hard.size());
    for (LogTable table : hard) {
      double[] logs = table.logs().clone();
      Arrays.setAll(logs, i -> logs[i] == LogMath.ZERO ? logs[i] : Math.max(logs[i], LEAST_LOG));
      tables.add(new LogTable(LogNetwork.renumbered(table.scope(), places), logs));
    }
    return new Bucket(terms, states, tables);
  }

  /** Where each number below a limit stands in a list; -1 if it is not there. */
  private static int[] inverse(int[] numbers, int limit) {
    int[] places = new int[limit];
    Arrays.fill(places, -1);
    for (int i = 0; i < numbers.length; i++) {
      places[numbers[i]] = i;
    }
    return places;
  }
}
