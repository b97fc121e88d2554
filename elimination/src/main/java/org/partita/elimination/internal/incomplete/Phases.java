package org.partita.elimination.internal.incomplete;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the phases of an ordered model, as fixed points of belief propagation. Each search starts
 * from a state that is filled in greedily, with another value at the first variable.
 */
final class Phases {
  private static final int MOST = 16;

  private Phases() {}

  /**
   * Whether the couplings are strong enough for belief propagation to have several fixed points. A
   * table whose logs span R passes on at most {@code tanh(R / 2)} of a change at another variable
   * (Mooij and Kappen, "Sufficient conditions for convergence of the sum-product algorithm", 2007).
   */
  static boolean mayExist(SiteNetwork network) {
    double[] strengths = new double[network.kinds()];
    Arrays.setAll(
        strengths, kind -> StrictMath.tanh(-Arrays.stream(network.logs(kind)).min().orElse(0) / 2));
    double[] sums = new double[network.variables()];
    double[] weakest = new double[network.variables()];
    for (int t = 0; t < network.tables(); t++) {
      int others = network.firstSlot(t + 1) - network.firstSlot(t) - 1;
      double strength = others * strengths[network.kind(t)];
      for (int slot = network.firstSlot(t);
          strength > 0 && slot < network.firstSlot(t + 1);
          slot++) {
        int v = network.variableAt(slot);
        weakest[v] = sums[v] == 0 ? strength : Math.min(weakest[v], strength);
        sums[v] += strength;
      }
    }
    return IntStream.range(0, sums.length).anyMatch(v -> sums[v] - weakest[v] >= 1);
  }

  /** The fixed points that differ from each other. There is at least one. */
  static List<Beliefs> find(SiteNetwork network, BeliefPropagation propagation) {
    int root = network.variables() - 1;
    while (root > 0 && network.states(root) == 1) {
      root--;
    }
    int values = root < 0 ? 1 : Math.min(MOST, network.states(root));
    List<Beliefs> phases = new ArrayList<>();
    // Two starts that end at one point show that there is no order.
    for (int value = 0; value < values && (value < 2 || phases.size() > 1); value++) {
      Beliefs found = propagation.from(greedy(network, root, value));
      if (phases.stream().allMatch(found::differFrom)) {
        phases.add(found);
      }
    }
    return phases;
  }

  /** Each variable takes its best value given the later ones. Ties go to the root's value. */
  private static int[] greedy(SiteNetwork network, int root, int rootValue) {
    int[] state = new int[network.variables()];
    double[] scores = {};
    for (int v = root; v >= 0; v--) {
      int states = network.states(v);
      scores = scores.length == states ? scores : new double[states];
      Arrays.fill(scores, 0);
      for (int t = network.firstTable(v); v < root && t < network.firstTable(v + 1); t++) {
        int index = 0;
        for (int slot = network.firstSlot(t) + 1; slot < network.firstSlot(t + 1); slot++) {
          int other = network.variableAt(slot);
          index = index * network.states(other) + state[other];
        }
        double[] logs = network.logs(network.kind(t));
        for (int x = 0; x < states; x++) {
          scores[x] += logs[x * (logs.length / states) + index];
        }
      }
      state[v] = rootValue % states;
      for (int x = 0; x < states; x++) {
        state[v] = scores[x] > scores[state[v]] ? x : state[v];
      }
    }
    return state;
  }
}
