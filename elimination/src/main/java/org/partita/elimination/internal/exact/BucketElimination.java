package org.partita.elimination.internal.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.partita.api.internal.elimination.Elimination;
import org.partita.api.internal.elimination.Parallel;
import org.partita.elimination.internal.order.BucketTree;
import org.partita.elimination.internal.tables.Blocks;
import org.partita.elimination.internal.tables.LogNetwork;

/**
 * Computes ln Z by summing out one variable at a time.
 *
 * <p>It takes a network whose variables are numbered in their order of elimination, and a plan with
 * no split. The result is exact up to rounding, and comes with a bound on that. Time and memory are
 * exponential in the width of the order. Source: Dechter, "Bucket elimination", Artificial
 * Intelligence 113 (1999).
 */
public final class BucketElimination {
  private final TableArithmetic arithmetic;
  private final Map<Integer, List<WeightTable>> buckets = new HashMap<>();

  private BucketElimination(TableArithmetic arithmetic) {
    this.arithmetic = arithmetic;
  }

  public static Elimination.Value solve(LogNetwork network, BucketTree tree, Parallel parallel) {
    TableArithmetic arithmetic = new TableArithmetic(network, tree, parallel);
    BucketElimination solver = new BucketElimination(arithmetic);
    network.tables().forEach(table -> solver.file(arithmetic.weights(table)));
    for (BucketTree.Group group : tree.groups()) {
      if (arithmetic.isZero()) {
        break;
      }
      solver.file(
          solver.consume(
              Objects.requireNonNull(solver.buckets.remove(group.variable())),
              group.scope(),
              group.variable()));
    }
    return arithmetic.value();
  }

  /**
   * Puts a table into its bucket. Large tables on one scope are multiplied at once, to save memory.
   */
  private void file(WeightTable factor) {
    if (arithmetic.isZero()) {
      return;
    } else if (factor.scope.length == 0) {
      arithmetic.absorb(factor);
      return;
    }
    List<WeightTable> bucket = buckets.computeIfAbsent(factor.scope[0], first -> new ArrayList<>());
    Optional<WeightTable> twin =
        factor.size < TableArithmetic.PIECE_ENTRIES
            ? Optional.empty()
            : bucket.stream().filter(other -> Arrays.equals(other.scope, factor.scope)).findFirst();
    twin.ifPresent(bucket::remove);
    bucket.add(
        twin.map(other -> consume(List.of(other, factor), factor.scope, Blocks.NONE))
            .orElse(factor));
  }

  private WeightTable consume(List<WeightTable> factors, int[] scope, int variable) {
    WeightTable product = arithmetic.product(factors, scope, variable);
    factors.forEach(arithmetic::release);
    return product;
  }
}
