package org.partita.elimination.internal.exact;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.partita.api.internal.Cancellation;
import org.partita.api.internal.elimination.Elimination;
import org.partita.api.internal.elimination.Parallel;
import org.partita.elimination.internal.order.BucketTree;
import org.partita.elimination.internal.tables.Blocks;
import org.partita.elimination.internal.tables.Constant;
import org.partita.elimination.internal.tables.LogNetwork;
import org.partita.elimination.internal.tables.LogProduct;
import org.partita.elimination.internal.tables.LogTable;

/**
 * Computes ln Z by summing out one variable at a time.
 *
 * <p>It takes a network whose variables are numbered in their order of elimination, and a plan with
 * no split. The result is exact up to rounding, and comes with a bound on that. It multiplies
 * scaled weights where their ranges prove that nothing can underflow, and adds logs elsewhere. Time
 * and memory are exponential in the width of the order. The digits do not depend on the threads.
 * Source: Dechter, "Bucket elimination", Artificial Intelligence 113 (1999).
 */
public final class BucketElimination {
  /** The entries in one piece of parallel work. */
  static final int PIECE_ENTRIES = 1 << 15;

  private static final int MOST_SPARE_ARRAYS = 2;

  /** Arrays are used again only if the heap is this many times what the tables need. */
  private static final double REUSE_HEAP_FACTOR = 8;

  private final int[] states;
  private final Constant constant;
  private final Parallel parallel;
  private final Map<Integer, List<WeightTable>> buckets = new HashMap<>();

  /**
   * Large arrays are used again, since fresh memory costs more than the arithmetic that fills it.
   */
  private final Deque<double[]> spare = new ArrayDeque<>();

  private final boolean hasRoomToSpare;
  private long exponent;

  private BucketElimination(LogNetwork network, BucketTree tree, Parallel parallel) {
    this.hasRoomToSpare =
        REUSE_HEAP_FACTOR * Double.BYTES * tree.peakEntries()
            < (double) Runtime.getRuntime().maxMemory();
    this.states = network.states();
    this.constant = network.constant().copy();
    this.parallel = parallel;
  }

  public static Elimination.Value solve(LogNetwork network, BucketTree tree, Parallel parallel) {
    BucketElimination solver = new BucketElimination(network, tree, parallel);
    network.tables().forEach(table -> solver.file(WeightTable.of(table, solver.constant)));
    for (BucketTree.Group group : tree.groups()) {
      if (solver.constant.isZero()) {
        break;
      }
      solver.file(
          solver.product(
              Objects.requireNonNull(solver.buckets.remove(group.variable())),
              group.scope(),
              group.variable()));
    }
    solver.constant.multiply((double) solver.exponent * WeightTable.LN_2);
    return solver.constant.value();
  }

  /**
   * Puts a table into its bucket. Large tables on one scope are multiplied at once, to save memory.
   */
  private void file(WeightTable factor) {
    if (constant.isZero()) {
      return;
    } else if (factor.scope.length == 0) {
      int power = factor.isLog || factor.values[0] == 0 ? 0 : Math.getExponent(factor.values[0]);
      exponent += power;
      constant.multiply(
          factor.isLog ? factor.values[0] : Math.log(Math.scalb(factor.values[0], -power)));
      return;
    }
    List<WeightTable> bucket = buckets.computeIfAbsent(factor.scope[0], first -> new ArrayList<>());
    Optional<WeightTable> twin =
        factor.size < PIECE_ENTRIES
            ? Optional.empty()
            : bucket.stream().filter(other -> Arrays.equals(other.scope, factor.scope)).findFirst();
    twin.ifPresent(bucket::remove);
    bucket.add(
        twin.map(
                other ->
                    product(new ArrayList<>(List.of(other, factor)), factor.scope, Blocks.NONE))
            .orElse(factor));
  }

  private WeightTable product(List<WeightTable> factors, int[] scope, int variable) {
    Cancellation.check();
    int size = (int) LogTable.entries(scope, states);
    WeightTable result = new WeightTable(scope, size, allocate(size));
    if (fitsScaled(factors)) {
      Blocks blocks = blocks(factors, scope, variable);
      ScaledProduct product = new ScaledProduct(blocks, factors);
      inPieces(blocks, (from, to) -> product.write(from, to, result.values));
      exponent += product.exponent();
      product.bound(result);
      constant.countRoundings(factors.size() + blocks.values() + 2.0, 0);
    } else {
      addLogs(factors, blocks(factors, scope, variable), result);
    }
    factors.forEach(this::release);
    return result;
  }

  /**
   * Puts the widest table first. The bounds are measured only if those that are known are too
   * loose.
   */
  private boolean fitsScaled(List<WeightTable> factors) {
    Comparator<WeightTable> widestFirst =
        Comparator.comparingInt(WeightTable::range)
            .thenComparingInt(factor -> factor.size)
            .reversed();
    factors.sort(widestFirst);
    if (!ScaledProduct.fits(factors)) {
      factors.stream().filter(factor -> !factor.isLog).forEach(factor -> factor.measure(parallel));
      factors.sort(widestFirst);
    }
    return ScaledProduct.fits(factors);
  }

  private void addLogs(List<WeightTable> factors, Blocks blocks, WeightTable result) {
    factors.forEach(factor -> exponent += factor.toLogs(constant));
    double[][] inputs = factors.stream().map(factor -> factor.values).toArray(double[][]::new);
    inPieces(
        blocks,
        (from, to) -> {
          LogProduct product = new LogProduct(blocks, inputs, new double[blocks.values()]);
          IntStream.range(from, to).forEach(block -> product.powerSum(block, 1, result.values));
        });
    // The sums may be as large as the inputs allow, so their rounding is charged as a relative one.
    constant.countRoundings(factors.size() + 2.0, Double.POSITIVE_INFINITY);
    constant.countRoundings(8.0 * blocks.values(), 0);
    result.settleLogs(constant);
  }

  private Blocks blocks(List<WeightTable> factors, int[] scope, int variable) {
    return new Blocks(
        scope, variable, factors.stream().map(factor -> factor.scope).toList(), states);
  }

  private interface Span {
    void write(int fromBlock, int toBlock);
  }

  private void inPieces(Blocks blocks, Span span) {
    int each = Math.max(1, PIECE_ENTRIES / blocks.length());
    parallel.forEach(
        (blocks.count() - 1) / each + 1,
        piece -> span.write(piece * each, (int) Math.min(blocks.count(), (piece + 1L) * each)));
  }

  private double[] allocate(int size) {
    for (Iterator<double[]> arrays = spare.iterator(); arrays.hasNext(); ) {
      double[] array = arrays.next();
      if (array.length >= size && array.length / 4 <= size) {
        arrays.remove();
        return array;
      }
    }
    spare.removeIf(array -> array.length < size);
    return new double[size];
  }

  private void release(WeightTable factor) {
    if (hasRoomToSpare && factor.size >= PIECE_ENTRIES) {
      spare.addFirst(factor.values);
      if (spare.size() > MOST_SPARE_ARRAYS) {
        spare.removeLast();
      }
    }
  }
}
