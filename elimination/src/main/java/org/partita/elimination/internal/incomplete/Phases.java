package org.partita.elimination.internal.incomplete;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the phases of an ordered model, as fixed points of belief propagation. Each search starts
 * from a state that is filled in greedily, with another value at the first variable.
 */
final class Phases {
  private static final int MOST = 16;

  private Phases() {}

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
