package org.partita.samplers.internal.lanes;

import java.util.Arrays;
import org.partita.api.Chains;

/** A sum for each lane. A run of equal terms is counted in bytes, eight lanes to a word. */
final class LaneSums {
  private static final long LOW_BITS = 0x0101010101010101L;
  private static final int LONGEST_RUN = 255;

  private final double[] totals = new double[Chains.LANES];
  private final long[] counts = new long[Byte.SIZE];
  private double repeated;
  private int run;

  void add(long lanes, double term) {
    if (term == 0) {
      return;
    }
    if (term != repeated || run == LONGEST_RUN) {
      flush();
      repeated = term;
    }
    run++;
    for (int bit = 0; bit < Byte.SIZE; bit++) {
      counts[bit] += lanes >>> bit & LOW_BITS;
    }
  }

  double[] totals() {
    flush();
    return totals.clone();
  }

  private void flush() {
    for (int lane = 0; lane < Chains.LANES; lane++) {
      totals[lane] += repeated * (int) (counts[lane & 7] >>> (lane & ~7) & 0xFF);
    }
    Arrays.fill(counts, 0);
    run = 0;
  }
}
