package org.partita.elimination.internal.exact;

import java.util.Arrays;
import java.util.OptionalInt;
import org.partita.elimination.internal.order.BucketTree;

/**
 * Cuts an elimination into runs of buckets whose messages can all be kept at once. A backward pass
 * halves a longer run, keeps only the messages that cross the cut, and computes the first half
 * again when it gets there. Source: Griewank, "Achieving logarithmic growth of temporal and spatial
 * complexity in reverse automatic differentiation" (1992).
 */
public final class Segments {
  /** Messages of this many entries in all cost too little memory to be worth computing twice. */
  private static final double SMALL_SEGMENT = 0x1p24;

  /** A longer segment than this many times the peak saves less than its fresh memory costs. */
  private static final double PEAKS_IN_SEGMENT = 8;

  /**
   * What a backward pass needs.
   *
   * @param forwardWork the entries of all the products that it forms on its way forward
   * @param entries the most entries of messages and beliefs that it holds at once
   */
  public record Needs(double forwardWork, double entries) {}

  private final double mostEntries;
  private final double peak;

  /**
   * Before each group: the entries of the messages so far, of the products, and of the live
   * messages.
   */
  private final double[] entries;

  private final double[] work;
  private final double[] live;

  private Segments(BucketTree tree, double mostEntries) {
    int count = tree.groups().size();
    this.mostEntries = mostEntries;
    this.peak = tree.peakEntries();
    this.entries = new double[count + 1];
    this.work = new double[count + 1];
    this.live = new double[count + 1];
    for (int g = 0; g < count; g++) {
      BucketTree.Group group = tree.groups().get(g);
      double size = tree.entries(group);
      entries[g + 1] = entries[g] + size;
      work[g + 1] = work[g] + size * tree.states()[group.variable()];
      live[g + 1] = live[g] + size;
      for (int input : group.inputs()) {
        live[g + 1] -=
            input < tree.originals()
                ? 0
                : tree.entries(tree.groups().get(input - tree.originals()));
      }
    }
  }

  /** The quickest cut that needs at most some entries, or else the one that needs the fewest. */
  public static Segments within(BucketTree tree, double mostEntries) {
    Segments best =
        new Segments(tree, Math.max(SMALL_SEGMENT, PEAKS_IN_SEGMENT * tree.peakEntries()));
    for (double length = best.mostEntries / 2;
        best.needs().entries > mostEntries && length >= best.peak / 2 && length >= 1;
        length /= 2) {
      Segments shorter = new Segments(tree, length);
      best = shorter.needs().entries < best.needs().entries ? shorter : best;
    }
    return best;
  }

  /** Where to cut the groups from one index up to another, or empty if they are one segment. */
  OptionalInt cut(int from, int to) {
    if (to - from <= 1 || entries[to] - entries[from] <= mostEntries) {
      return OptionalInt.empty();
    }
    int found = Arrays.binarySearch(entries, from, to, (entries[from] + entries[to]) / 2);
    return OptionalInt.of(Math.max(from + 1, Math.min(to - 1, found < 0 ? -found - 1 : found)));
  }

  public Needs needs() {
    Needs messages = needs(0, entries.length - 1);
    // A belief is as large as the message that it belongs to, and lives as long.
    return new Needs(messages.forwardWork, messages.entries + peak);
  }

  private Needs needs(int from, int to) {
    OptionalInt cut = cut(from, to);
    if (cut.isEmpty()) {
      return new Needs(work[to] - work[from], entries[to] - entries[from]);
    }
    int middle = cut.getAsInt();
    Needs first = needs(from, middle);
    Needs second = needs(middle, to);
    return new Needs(
        work[middle] - work[from] + first.forwardWork + second.forwardWork,
        Math.max(Math.max(peak, first.entries), live[middle] + second.entries));
  }
}
