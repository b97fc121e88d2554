package org.partita.estimator.internal.expectation;

import java.io.Serializable;
import org.partita.api.Model;

/**
 * The functions of a state whose means a run wants, each scaled to lie in [0, 1]. It travels with
 * the tasks.
 */
interface Quantities extends Serializable {
  /** Evaluates the quantities. One thread uses it. */
  interface Measure {
    /** Adds each quantity's value at some independent states to its total. */
    void add(int[][] replicas, double[] totals);
  }

  int size();

  /** The length of a quantity's range in the user's units, which the tolerance is divided by. */
  double span(int quantity);

  /** Whether a run goes on until a quantity is within the tolerance. */
  default boolean isRequired(int quantity) {
    return true;
  }

  /** How many independent states one evaluation takes. */
  default int replicas() {
    return 1;
  }

  /** Whether functions of several means are wanted too. */
  default boolean areCombined() {
    return false;
  }

  /** The most by which rounding moves a value. */
  double error();

  /** The counted nanoseconds of one evaluation, for each state. */
  double nanos();

  /** {@code model} has its large constants taken off, and its zeros in place. */
  Measure on(Model model);
}
