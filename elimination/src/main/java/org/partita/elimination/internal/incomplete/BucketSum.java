package org.partita.elimination.internal.incomplete;

import java.util.Arrays;
import org.partita.api.internal.LogMath;
import org.partita.elimination.internal.tables.LogTable;
import org.partita.elimination.internal.tables.NegativeExp;

/**
 * Terms that stand in for the message of a bucket B, which is {@code M = ln sum exp(B)} over the
 * values of variable 0.
 *
 * <p>The sum is done in full over a core of the strongest variables. Terms that reach outside the
 * core enter to first order, by {@link OuterTerms}. A hard table that reaches outside enters with
 * its greatest entries.
 *
 * @param mean the mean of M under the beliefs, which the terms leave out
 * @param excess at least the greatest value of M less the terms
 * @param entries the size of the dense table, which measures the work
 */
record BucketSum(Terms terms, double mean, double excess, int entries) {
  /**
   * Covers the rounding of a bucket's arithmetic, as a share of the sum of its terms' magnitudes.
   * An entry passes through fewer than a million operations, each of which errs by 2^-53 of that.
   */
  static final double ROUNDING = 1e-9;

  /** Where no value is allowed, M is raised to this far below its least finite entry. */
  private static final double DEAD_END = 6;

  /**
   * @param core the most joint values of the core
   */
  static BucketSum of(Bucket bucket, int core, Threshold threshold, TermSums sums) {
    Terms terms = bucket.terms();
    Layout layout = terms.layout();
    int[] scope = scope(bucket, core);
    Grid whole = new Grid(layout, scope);
    Grid others = new Grid(layout, Arrays.copyOfRange(scope, 1, scope.length));
    double[] table = new double[whole.size()];
    for (int term = 0; term < terms.size(); term++) {
      if (whole.holds(terms.key(term))) {
        table[whole.index(terms.key(term))] = terms.coefficient(term);
      }
    }
    whole.toValues(table);
    for (LogTable hard : bucket.hardTables()) {
      addGreatest(hard, scope, bucket.states(), table);
    }
    Grid.Expansion inner = others.expand(sumOut(table, others.size()), threshold);
    for (int term = 0; term < inner.terms().size(); term++) {
      sums.add(inner.terms().key(term), inner.terms().coefficient(term));
    }
    double outer = OuterTerms.add(terms, whole, others, table, threshold.least(), sums);
    TermSums.Kept sent = sums.drain(layout, threshold);
    double rounding = ROUNDING * (DEAD_END + bucket.magnitude() + sent.terms().magnitude());
    return new BucketSum(
        sent.terms(),
        inner.mean(),
        inner.excess() + outer + sent.excess() + rounding,
        whole.size());
  }

  /** Variable 0, and then the core: the variables of hard tables, and the strongest others. */
  private static int[] scope(Bucket bucket, int core) {
    Layout layout = bucket.terms().layout();
    double[] strengths = bucket.terms().strengths(layout.field(0));
    for (LogTable table : bucket.hardTables()) {
      for (int variable : table.scope()) {
        if (variable < strengths.length) {
          strengths[variable] = Double.POSITIVE_INFINITY;
        }
      }
    }
    int[] scope = new int[strengths.length];
    int count = 1;
    long entries = 1;
    for (int variable : BucketMerger.descending(strengths)) {
      if (variable > 0 && strengths[variable] > 0 && entries * bucket.states()[variable] <= core) {
        entries *= bucket.states()[variable];
        scope[count++] = variable;
      }
    }
    return Arrays.copyOf(scope, count);
  }

  /** Adds a hard table, at its greatest over the variables that are not in the scope. */
  private static void addGreatest(LogTable hard, int[] scope, int[] states, double[] table) {
    int[] inside =
        Arrays.stream(hard.scope())
            .filter(variable -> LogTable.stride(scope, variable, states) > 0 || variable == 0)
            .toArray();
    double[] greatest = new double[(int) LogTable.entries(inside, states)];
    Arrays.fill(greatest, LogMath.ZERO);
    int[] targets = LogTable.offsets(inside, hard.scope(), states);
    for (int i = 0; i < targets.length; i++) {
      greatest[targets[i]] = Math.max(greatest[targets[i]], hard.logs()[i]);
    }
    int[] sources = LogTable.offsets(inside, scope, states);
    for (int i = 0; i < table.length; i++) {
      table[i] += greatest[sources[i]];
    }
  }

  /** Returns M for each joint value of the core, and leaves the conditional laws in the table. */
  private static double[] sumOut(double[] table, int rows) {
    double[] message = new double[rows];
    double least = Double.POSITIVE_INFINITY;
    for (int row = 0; row < rows; row++) {
      double most = LogMath.ZERO;
      for (int i = row; i < table.length; i += rows) {
        most = table[i] > most ? table[i] : most;
      }
      double total = 0;
      for (int i = row; i < table.length; i += rows) {
        table[i] =
            table[i] == most ? 1 : table[i] < most - 64 ? 0 : NegativeExp.of(table[i] - most);
        total += table[i];
      }
      for (int i = row; i < table.length; i += rows) {
        table[i] /= total;
      }
      message[row] = most + Math.log(total);
      least = most > LogMath.ZERO && message[row] < least ? message[row] : least;
    }
    double floor = least == Double.POSITIVE_INFINITY ? 0 : least - DEAD_END;
    for (int row = 0; row < rows; row++) {
      message[row] = message[row] == LogMath.ZERO ? floor : message[row];
    }
    return message;
  }
}
