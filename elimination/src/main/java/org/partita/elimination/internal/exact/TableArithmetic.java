package org.partita.elimination.internal.exact;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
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
 * The products and sums of one elimination, and the constant that scaling takes out of them. It
 * multiplies scaled weights where their ranges prove that nothing can underflow, and adds logs
 * elsewhere. The digits do not depend on the threads.
 */
final class TableArithmetic {
  /** The entries in one piece of parallel work. */
  static final int PIECE_ENTRIES = 1 << 15;

  private static final int MOST_SPARE_ARRAYS = 3;

  /** Arrays are used again only if the heap is this many times what the tables need. */
  private static final double REUSE_HEAP_FACTOR = 8;

  private final int[] states;
  private final Constant constant;
  private final Parallel parallel;

  /**
   * Large arrays are used again, since fresh memory costs more than the arithmetic that fills it.
   */
  private final Deque<double[]> spare = new ArrayDeque<>();

  private final boolean hasRoomToSpare;
  private long exponent;

  TableArithmetic(LogNetwork network, BucketTree tree, Parallel parallel) {
    this.hasRoomToSpare =
        REUSE_HEAP_FACTOR * Double.BYTES * tree.peakEntries()
            < (double) Runtime.getRuntime().maxMemory();
    this.states = network.states();
    this.constant = network.constant().copy();
    this.parallel = parallel;
  }

  WeightTable weights(LogTable table) {
    return WeightTable.of(table, constant);
  }

  /** Whether the sum has turned out to be 0. No table means anything after that. */
  boolean isZero() {
    return constant.isZero();
  }

  /** Moves a table with no variable into the constant. */
  void absorb(WeightTable factor) {
    int power = factor.isLog || factor.values[0] == 0 ? 0 : Math.getExponent(factor.values[0]);
    exponent += power;
    constant.multiply(
        factor.isLog ? factor.values[0] : Math.log(Math.scalb(factor.values[0], -power)));
  }

  /** The sum, once each table has been used once and the last has been absorbed. */
  Elimination.Value value() {
    Constant whole = constant.copy();
    whole.multiply((double) exponent * WeightTable.LN_2);
    return whole.value();
  }

  /** The product of some tables, summed over a variable. It may rescale the tables. */
  WeightTable product(List<WeightTable> tables, int[] scope, int variable) {
    Cancellation.check();
    List<WeightTable> factors = new ArrayList<>(tables);
    int size = (int) LogTable.entries(scope, states);
    WeightTable result = new WeightTable(scope, size, allocate(size));
    if (fitsScaled(factors)) {
      Blocks blocks = blocks(factors, scope, variable);
      ScaledProduct product = new ScaledProduct(blocks, factors);
      inPieces(blocks, parallel, (piece, from, to) -> product.write(from, to, result.values));
      exponent += product.exponent();
      product.bound(result);
      constant.countRoundings(factors.size() + blocks.values() + 2.0, 0);
    } else {
      addLogs(factors, blocks(factors, scope, variable), result);
    }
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

  private double[][] toLogs(List<WeightTable> factors) {
    factors.forEach(factor -> exponent += factor.toLogs(constant));
    return factors.stream().map(factor -> factor.values).toArray(double[][]::new);
  }

  private void addLogs(List<WeightTable> factors, Blocks blocks, WeightTable result) {
    double[][] inputs = toLogs(factors);
    inPieces(
        blocks,
        parallel,
        (piece, from, to) -> {
          LogProduct product = new LogProduct(blocks, inputs, new double[blocks.values()]);
          IntStream.range(from, to).forEach(block -> product.powerSum(block, 1, result.values));
        });
    // The sums may be as large as the inputs allow, so their rounding is charged as a relative one.
    constant.countRoundings(factors.size() + 2.0, Double.POSITIVE_INFINITY);
    constant.countRoundings(8.0 * blocks.values(), 0);
    result.settleLogs(constant);
  }

  Blocks blocks(List<WeightTable> factors, int[] scope, int variable) {
    return new Blocks(
        scope, variable, factors.stream().map(factor -> factor.scope).toList(), states);
  }

  /** Work on the blocks from one index up to another, which make up one piece. */
  interface Span {
    void visit(int piece, int fromBlock, int toBlock);
  }

  static int pieces(Blocks blocks) {
    return (blocks.count() - 1) / blocksInPiece(blocks) + 1;
  }

  private static int blocksInPiece(Blocks blocks) {
    return Math.max(1, PIECE_ENTRIES / blocks.length());
  }

  static void inPieces(Blocks blocks, Parallel parallel, Span span) {
    int each = blocksInPiece(blocks);
    parallel.forEach(
        pieces(blocks),
        piece ->
            span.visit(piece, piece * each, (int) Math.min(blocks.count(), (piece + 1L) * each)));
  }

  /**
   * Makes readers, one for each thread, of the law of a group's variable given the rest of its
   * scope. It may rescale the tables.
   */
  Supplier<ConditionalRows> conditionals(List<WeightTable> tables, BucketTree.Group group) {
    List<WeightTable> factors = new ArrayList<>(tables);
    boolean isScaled = fitsScaled(factors);
    Blocks blocks = blocks(factors, group.scope(), group.variable());
    if (isScaled) {
      ScaledProduct product = new ScaledProduct(blocks, factors);
      return () -> ConditionalRows.ofWeights(blocks, product);
    }
    double[][] logs = toLogs(factors);
    return () -> ConditionalRows.ofLogs(blocks, logs);
  }

  /** An array of at least some size, whose entries may be anything. */
  double[] allocate(int size) {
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

  /** Takes back a table that will not be read again. */
  void release(WeightTable factor) {
    release(factor.values);
  }

  void release(double[] array) {
    if (hasRoomToSpare && array.length >= PIECE_ENTRIES) {
      spare.addFirst(array);
      if (spare.size() > MOST_SPARE_ARRAYS) {
        spare.removeLast();
      }
    }
  }
}
