package org.partita.elimination.internal.minibucket;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.partita.api.internal.Cancellation;
import org.partita.elimination.internal.tables.Blocks;
import org.partita.elimination.internal.tables.LogProduct;
import org.partita.elimination.internal.tables.NegativeExp;

/**
 * What each group believes about its variable, from a backward pass over the messages. These are
 * the derivatives of ln U. They guide the parameters, and no bound depends on their accuracy.
 *
 * @param marginals for each group, the probability of each value of its variable
 * @param entropies for each group, the entropy of its variable given the later ones
 */
record Beliefs(double[][] marginals, double[] entropies) {
  private static final double NEGLIGIBLE = 1e-13;
  private static final double LEAST_EXPONENT = -30;

  static Beliefs of(Messages messages, BoundParameters parameters) {
    int groups = messages.tree.groups().size();
    Beliefs beliefs = new Beliefs(new double[groups][], new double[groups]);
    Map<Integer, double[]> ofScopes = new HashMap<>();
    for (int g = groups - 1; g >= 0; g--) {
      if (messages.inexact[g]) {
        beliefs.visit(messages, parameters, g, ofScopes);
      }
    }
    return beliefs;
  }

  /**
   * Extends the belief about a group's scope to its variable, and passes it down to the groups that
   * sent it messages.
   */
  private void visit(
      Messages messages, BoundParameters parameters, int g, Map<Integer, double[]> ofScopes) {
    double[] ofScope =
        Objects.requireNonNullElse(
            ofScopes.remove(messages.tree.originals() + g), new double[] {1});
    int[] inputs = messages.tree.groups().get(g).inputs();
    double[][] passedDown = new double[inputs.length][];
    for (int t = 0; t < inputs.length; t++) {
      passedDown[t] =
          new double[messages.isInexact(inputs[t]) ? messages.tables[inputs[t]].length : 0];
      if (passedDown[t].length > 0) {
        ofScopes.put(inputs[t], passedDown[t]);
      }
    }
    Blocks blocks = messages.blocks(g);
    LogProduct product = messages.product(g, blocks, parameters);
    marginals[g] = new double[blocks.values()];
    for (int block = 0; block < blocks.count(); block++) {
      int start = block * blocks.length();
      if (isNegligible(ofScope, start, blocks.length())) {
        continue;
      }
      Cancellation.check();
      double[][] rows = product.rows(block);
      for (int value = 0; value < rows.length; value++) {
        toJoint(
            rows[value],
            ofScope,
            messages.message(g),
            start,
            messages.logScales[g],
            1 / parameters.weights()[g],
            g,
            value);
        for (int t = 0; t < inputs.length; t++) {
          if (passedDown[t].length > 0) {
            blocks.input(t).add(rows[value], passedDown[t], product.start(t, value));
          }
        }
      }
    }
  }

  private static boolean isNegligible(double[] beliefs, int start, int length) {
    for (int j = start; j < start + length; j++) {
      if (beliefs[j] > NEGLIGIBLE) {
        return false;
      }
    }
    return true;
  }

  /** Turns a row of logs of the product into joint probabilities, in place. */
  private void toJoint(
      double[] row,
      double[] ofScope,
      double[] message,
      int start,
      double logScale,
      double power,
      int g,
      int value) {
    double marginal = 0;
    double entropy = 0;
    for (int j = 0; j < row.length; j++) {
      double logChance = Math.min(0, (row[j] - message[start + j] - logScale) * power);
      row[j] = 0;
      if (logChance > LEAST_EXPONENT && ofScope[start + j] > NEGLIGIBLE) {
        row[j] = ofScope[start + j] * NegativeExp.of(logChance);
        marginal += row[j];
        entropy -= row[j] * logChance;
      }
    }
    marginals[g][value] += marginal;
    entropies[g] += entropy;
  }
}
