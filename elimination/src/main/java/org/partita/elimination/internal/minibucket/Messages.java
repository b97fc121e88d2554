package org.partita.elimination.internal.minibucket;

import java.util.Arrays;
import org.partita.api.internal.Cancellation;
import org.partita.api.internal.ExactSum;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.Rounding;
import org.partita.elimination.internal.order.BucketTree;
import org.partita.elimination.internal.tables.Blocks;
import org.partita.elimination.internal.tables.LogNetwork;
import org.partita.elimination.internal.tables.LogProduct;
import org.partita.elimination.internal.tables.LogTable;
import org.partita.elimination.internal.tables.ModelTables;

/**
 * One forward pass of weighted mini-bucket elimination, and the bound U on Z that it gives.
 *
 * <p>Group r of a variable v multiplies its tables into {@code psi_r}, and sends on {@code m_r =
 * (sum over v of psi_r^(1 / rho_r))^rho_r}. The weights {@code rho_r} of a bucket add up to 1, so
 * by Hölder's inequality {@code sum over v of prod psi_r <= prod m_r}. U is the product of the
 * constants that are left. Source: Liu and Ihler, "Bounding the partition function using Hölder's
 * inequality" (2011).
 */
final class Messages {
  final LogNetwork network;
  final BucketTree tree;

  /**
   * The network's own tables, and then each group's message, all with their greatest entry at 0.
   */
  final double[][] tables;

  /** What was subtracted from each group's message. */
  final double[] logScales;

  /** Whether a group's message depends on a split, in its own bucket or an earlier one. */
  final boolean[] inexact;

  private final double[] magnitudes;
  private final double[] errors;
  private boolean started;

  Messages(LogNetwork network, BucketTree tree) {
    int groups = tree.groups().size();
    this.network = network;
    this.tree = tree;
    this.tables = new double[tree.originals() + groups][];
    this.magnitudes = new double[tables.length];
    this.logScales = new double[groups];
    this.errors = new double[groups];
    this.inexact = new boolean[groups];
    for (int t = 0; t < tree.originals(); t++) {
      tables[t] = network.tables().get(t).logs();
      magnitudes[t] = LogTable.magnitude(tables[t]);
    }
    for (int g = 0; g < groups; g++) {
      BucketTree.Group group = tree.groups().get(g);
      tables[tree.originals() + g] = new double[(int) tree.entries(group)];
      inexact[g] = group.isSplit() || Arrays.stream(group.inputs()).anyMatch(this::isInexact);
    }
  }

  boolean isInexact(int table) {
    return table >= tree.originals() && inexact[table - tree.originals()];
  }

  int[] scope(int table) {
    return table < tree.originals()
        ? network.tables().get(table).scope()
        : tree.groups().get(table - tree.originals()).scope();
  }

  double[] message(int group) {
    return tables[tree.originals() + group];
  }

  Blocks blocks(int g) {
    BucketTree.Group group = tree.groups().get(g);
    return new Blocks(
        group.scope(),
        group.variable(),
        Arrays.stream(group.inputs()).mapToObj(this::scope).toList(),
        tree.states());
  }

  LogProduct product(int g, Blocks blocks, BoundParameters parameters) {
    return new LogProduct(
        blocks,
        Arrays.stream(tree.groups().get(g).inputs())
            .mapToObj(t -> tables[t])
            .toArray(double[][]::new),
        parameters.shifts()[g]);
  }

  /** Computes every message that a tuning affects, and returns ln U. */
  double pass(BoundParameters parameters) {
    for (int g = 0; g < logScales.length; g++) {
      if (!started || inexact[g]) {
        send(g, parameters);
      }
    }
    started = true;
    return logBound();
  }

  private void send(int g, BoundParameters parameters) {
    Blocks blocks = blocks(g);
    LogProduct product = product(g, blocks, parameters);
    for (int block = 0; block < blocks.count(); block++) {
      Cancellation.check();
      product.powerSum(block, parameters.weights()[g], message(g));
    }
    logScales[g] = LogTable.normalise(message(g));
    magnitudes[tree.originals() + g] = LogTable.magnitude(message(g));
    BucketTree.Group group = tree.groups().get(g);
    double largest =
        Arrays.stream(group.inputs()).mapToDouble(t -> magnitudes[t]).sum()
            + LogTable.magnitude(parameters.shifts()[g])
            + Math.log(blocks.values())
            + 1;
    // A draw adds up the same entries again, for all the groups of the bucket at once.
    errors[g] =
        8
            * Rounding.UNIT
            * largest
            * group.siblings()
            * (group.inputs().length + blocks.values() + 8.0);
  }

  double logBound() {
    return network.constant().isZero() || Arrays.stream(logScales).anyMatch(Double::isInfinite)
        ? LogMath.ZERO
        : ModelTables.checked(network.constant().log() + ExactSum.of(logScales).value());
  }

  /** The most by which rounding can move ln U, the log of a weight, or the log of its mean. */
  double allowance() {
    if (logBound() == LogMath.ZERO) {
      return 0;
    }
    double runningSum =
        8
            * Rounding.UNIT
            * (logScales.length + 1.0)
            * (ImportanceDraws.DEEPEST + Arrays.stream(magnitudes).sum());
    return network.constant().error(network.depth())
        + Arrays.stream(errors).sum()
        + runningSum
        + Rounding.inSum(logBound(), network.constant().log());
  }
}
