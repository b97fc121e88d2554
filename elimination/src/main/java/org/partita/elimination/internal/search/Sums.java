package org.partita.elimination.internal.search;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;

/** The kind of value that a search adds up: a whole number, a weight, or a record of the search. */
interface Sums<T> {
  T zero();

  /** The product of some literals' weights, and of both values of some variables. */
  T product(Ints literals, Ints freeVariables);

  T times(T one, T other);

  T plus(T one, T other);

  boolean isZero(T value);

  /** The natural log, to within a few roundings. */
  double log(T value);

  /** Roughly the memory that a cached value holds. */
  int bytes(T value);

  /** The memory that stays in use whether or not the values are cached. */
  default long retainedBytes() {
    return 0;
  }

  /** Counts, for a formula whose literals all have weight 1. */
  record Whole(BitSet hidden) implements Sums<BigInteger> {
    @Override
    public BigInteger zero() {
      return BigInteger.ZERO;
    }

    @Override
    public BigInteger product(Ints literals, Ints freeVariables) {
      int shown = 0;
      for (int i = 0; i < freeVariables.size(); i++) {
        shown += hidden.get(freeVariables.get(i)) ? 0 : 1;
      }
      return BigInteger.ONE.shiftLeft(shown);
    }

    @Override
    public BigInteger times(BigInteger one, BigInteger other) {
      return one.multiply(other);
    }

    @Override
    public BigInteger plus(BigInteger one, BigInteger other) {
      return one.add(other);
    }

    @Override
    public boolean isZero(BigInteger value) {
      return value.signum() == 0;
    }

    @Override
    public double log(BigInteger value) {
      int dropped = Math.max(0, value.bitLength() - Long.SIZE);
      return Math.log(value.shiftRight(dropped).doubleValue()) + dropped * Weight.LN_2;
    }

    @Override
    public int bytes(BigInteger value) {
      return 64 + value.bitLength() / Byte.SIZE;
    }
  }

  /** Weighted sums. */
  final class Weighted implements Sums<Weight> {
    private final Weight[] ofLiterals;
    private final Weight[] ofVariables;

    Weighted(Formula formula) {
      this.ofLiterals =
          Arrays.stream(formula.logWeights()).mapToObj(Weight::ofLog).toArray(Weight[]::new);
      this.ofVariables = new Weight[formula.variables()];
      Arrays.setAll(
          ofVariables,
          v ->
              formula.hidden().get(v) ? Weight.ONE : ofLiterals[2 * v].plus(ofLiterals[2 * v + 1]));
    }

    /** The chance of a literal whose variable is in no clause. That of a hidden one is 1. */
    double chanceIfFree(int literal) {
      return ofLiterals[literal].over(ofVariables[literal >> 1]);
    }

    @Override
    public Weight zero() {
      return Weight.ZERO;
    }

    @Override
    public Weight product(Ints literals, Ints freeVariables) {
      Weight product = Weight.ONE;
      for (int i = 0; i < literals.size(); i++) {
        product = product.times(ofLiterals[literals.get(i)]);
      }
      for (int i = 0; i < freeVariables.size(); i++) {
        product = product.times(ofVariables[freeVariables.get(i)]);
      }
      return product;
    }

    @Override
    public Weight times(Weight one, Weight other) {
      return one.times(other);
    }

    @Override
    public Weight plus(Weight one, Weight other) {
      return one.plus(other);
    }

    @Override
    public boolean isZero(Weight value) {
      return value.mantissa() == 0;
    }

    @Override
    public double log(Weight value) {
      return value.log();
    }

    @Override
    public int bytes(Weight value) {
      return 32;
    }
  }
}
