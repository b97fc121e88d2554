package org.partita.samplers.internal.singlesite;

/** Logic on 64 lanes at once, where bit {@code i} of each word belongs to lane {@code i}. */
final class BitOperations {
  private BitOperations() {}

  /**
   * In each lane, the bit of {@code ifSet} where the mask is set, and otherwise that of {@code
   * ifClear}.
   */
  static long select(long mask, long ifSet, long ifClear) {
    return ifClear ^ ((ifClear ^ ifSet) & mask);
  }

  /** In each lane, the bit that at least two of three words have: the carry of their sum. */
  static long majority(long a, long b, long c) {
    return select(a ^ b, c, a);
  }

  /**
   * {@link #select} for the first {@code size} words of some rows. Returns {@code into}, which may
   * be one of them.
   */
  static long[] selectRows(long[] masks, long[] ifSet, long[] ifClear, long[] into, int size) {
    for (int i = 0; i < size; i++) {
      into[i] = select(masks[i], ifSet[i], ifClear[i]);
    }
    return into;
  }
}
