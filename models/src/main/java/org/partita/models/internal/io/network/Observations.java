package org.partita.models.internal.io.network;

import java.util.Arrays;
import java.util.stream.LongStream;

/** The values that one case observes. Two cases are equal if they observe the same. */
public final class Observations {
  public static final Observations NONE = new Observations(new long[0]);

  /** Each holds a variable in its upper half and a value in its lower half. They are sorted. */
  private final long[] pairs;

  private Observations(long[] pairs) {
    this.pairs = pairs;
  }

  /** Takes an observed variable and its value, both by number. */
  @FunctionalInterface
  interface Visitor {
    void accept(int variable, int value);
  }

  static final class Builder {
    private final LongStream.Builder pairs = LongStream.builder();

    void add(int variable, int value) {
      pairs.add((long) variable << Integer.SIZE | value);
    }

    Observations build() {
      long[] sorted = pairs.build().toArray();
      Arrays.sort(sorted);
      return new Observations(sorted);
    }
  }

  void forEach(Visitor visitor) {
    for (long pair : pairs) {
      visitor.accept((int) (pair >> Integer.SIZE), (int) pair);
    }
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Observations that && Arrays.equals(pairs, that.pairs);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(pairs);
  }
}
