package org.partita.elimination.internal.incomplete;

import java.util.Arrays;

/**
 * Names the products of basis functions of a few variables. The key of a product is one word, in
 * which each variable has a field for the number of its function. Earlier variables have lower
 * bits, and the constant 1 has the key 0.
 */
final class Layout {
  /** The sign bit stays free, so that no shift wraps round. */
  static final int MOST_BITS = Long.SIZE - 1;

  private final Basis[] bases;
  private final byte[] shifts;
  private final byte[] owners;
  private final boolean isBinary;

  Layout(Basis[] bases) {
    this.bases = bases;
    this.shifts = new byte[bases.length + 1];
    for (int i = 0; i < bases.length; i++) {
      shifts[i + 1] = (byte) (shifts[i] + bases[i].bits());
    }
    this.owners = new byte[shifts[bases.length]];
    this.isBinary = owners.length == bases.length && (bases.length == 0 || bases[0].bits() == 1);
    for (int i = 0; i < bases.length; i++) {
      Arrays.fill(owners, shifts[i], shifts[i + 1], (byte) i);
    }
  }

  int variables() {
    return bases.length;
  }

  Basis basis(int variable) {
    return bases[variable];
  }

  /** The bits of a variable's field. */
  long field(int variable) {
    return (1L << shifts[variable + 1]) - (1L << shifts[variable]);
  }

  long key(int variable, int function) {
    return (long) function << shifts[variable];
  }

  int function(long key, int variable) {
    return (int) ((key & field(variable)) >>> shifts[variable]);
  }

  /** The first variable of a product that is not the constant. */
  int first(long key) {
    return owners[Long.numberOfTrailingZeros(key)];
  }

  /** The whole fields of the variables on which a product depends. */
  long support(long key) {
    if (isBinary) {
      return key;
    }
    long support = 0;
    for (long rest = key; rest != 0; rest &= ~support) {
      support |= field(first(rest));
    }
    return support;
  }

  /** The variables on which a product depends, ascending. */
  int[] variablesOf(long key) {
    int[] variables = new int[Long.bitCount(key)];
    int count = 0;
    for (long rest = key; rest != 0; rest &= ~field(variables[count++])) {
      variables[count] = first(rest);
    }
    return count == variables.length ? variables : Arrays.copyOf(variables, count);
  }

  /** The joint values of the variables on which a product depends. */
  double entries(long key) {
    double entries = 1;
    for (long rest = key; rest != 0; rest &= ~field(first(rest))) {
      entries *= bases[first(rest)].states();
    }
    return entries;
  }

  /** The greatest absolute value of a product. */
  double magnitude(long key) {
    double magnitude = 1;
    for (long rest = key; rest != 0; ) {
      int variable = first(rest);
      magnitude *= bases[variable].magnitude(function(key, variable));
      rest &= ~field(variable);
    }
    return magnitude;
  }

  Layout select(int[] variables) {
    Basis[] selected = new Basis[variables.length];
    for (int i = 0; i < selected.length; i++) {
      selected[i] = bases[variables[i]];
    }
    return new Layout(selected);
  }

  /**
   * Gives function 1 of a variable a new number, and its other functions multiples of that, in a
   * map for {@link #mapped}.
   */
  void place(int variable, long unit, long[] map) {
    for (int bit = shifts[variable]; bit < shifts[variable + 1]; bit++) {
      map[bit] = unit << (bit - shifts[variable]);
    }
  }

  /** A map for {@link #mapped} that sends every product to 0 so far. */
  long[] emptyMap() {
    return new long[owners.length];
  }

  /** The map from these keys to those of {@link #select}. */
  long[] mapTo(Layout selected, int[] variables) {
    long[] map = emptyMap();
    for (int i = 0; i < variables.length; i++) {
      place(variables[i], selected.key(i, 1), map);
    }
    return map;
  }

  /** The sum of a map's entries at the bits of a key: another key, or an index into a table. */
  static long mapped(long key, long[] map) {
    long sum = 0;
    for (long rest = key; rest != 0; rest &= rest - 1) {
      sum += map[Long.numberOfTrailingZeros(rest)];
    }
    return sum;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Layout layout && Arrays.equals(bases, layout.bases);
  }

  @Override
  public int hashCode() {
    int hash = 0;
    for (Basis basis : bases) {
      hash = 31 * hash + basis.id() + 1;
    }
    return hash;
  }
}
