package org.partita.elimination.internal.incomplete;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** A rough law for each variable. Those of variable v lie from {@code starts[v]} on. */
record Beliefs(int[] starts, double[] laws) {
  /** Keeps the basis functions of a nearly fixed variable moderate. */
  private static final double UNIFORM_SHARE = 0.02;

  /** The root of a probability is rounded to a multiple of one over this, so bases are shared. */
  private static final double STEPS = 128;

  private static final double OTHER_PHASE = 0.05;

  /** Whether the variables have clearly other laws, on the mean. */
  boolean differFrom(Beliefs other) {
    double distance = 0;
    for (int i = 0; i < laws.length; i++) {
      distance += Math.abs(laws[i] - other.laws[i]) / 2;
    }
    return distance > OTHER_PHASE * (starts.length - 1);
  }

  /** A basis for each variable. Variables with nearly equal laws get the same one. */
  Basis[] bases() {
    Map<DoubleBuffer, Basis> known = new HashMap<>();
    Basis[] bases = new Basis[starts.length - 1];
    double[] before = {};
    for (int v = 0; v < bases.length; v++) {
      double[] weights = new double[starts[v + 1] - starts[v]];
      for (int x = 0; x < weights.length; x++) {
        double law = (1 - UNIFORM_SHARE) * laws[starts[v] + x] + UNIFORM_SHARE / weights.length;
        double root = law > 0 ? Math.max(1, Math.rint(STEPS * Math.sqrt(law))) : 1;
        weights[x] = root * root;
      }
      bases[v] =
          Arrays.equals(weights, before)
              ? bases[v - 1]
              : known.computeIfAbsent(
                  DoubleBuffer.wrap(weights), key -> new Basis(known.size(), weights));
      before = weights;
    }
    return bases;
  }
}
