package org.partita.estimator.internal.bracket;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.partita.api.Chains;
import org.partita.estimator.internal.oracle.SamplerRef;
import org.partita.estimator.internal.problem.AnnealingRange;
import org.partita.estimator.internal.run.Fields;

/**
 * The details of one task of annealing passes.
 *
 * @param stage numbers the schedules of a run
 * @param kernel what moves the chains; none if every state is a fresh draw from the oracle
 * @param oracle where exact or nearly exact starts come from; none for round trips
 * @param groupSize the lanes that share one weight
 * @param usualGroupSize the same for later stages; a short pass may save starts by using more
 * @param kappa the total-variation budget of the whole run
 */
record Pass(
    Pass.Route route,
    int stage,
    AnnealingRange range,
    Schedule schedule,
    List<SamplerRef> kernel,
    List<SamplerRef> oracle,
    int groupSize,
    int usualGroupSize,
    double kappa)
    implements Serializable {
  /** The passes in a task that takes every state from the oracle. */
  static final int DRAWN_PASSES = 2;

  /** Which way the chains go. */
  enum Route {
    /** From the anchor to the target. */
    OUTWARD,

    /** From the oracle's samples at the target back to the anchor. */
    RETURN,

    /** Out, and back from where they arrived, which proves no upper end. */
    ROUND_TRIP,

    /** Both ways on one set of fresh draws. */
    DRAWS;

    /** The kinds of weight that a task returns, in order. */
    List<Bet.Kind> kinds() {
      return switch (this) {
        case OUTWARD -> List.of(Bet.Kind.DIRECT);
        case RETURN -> List.of(Bet.Kind.RECIPROCAL);
        case ROUND_TRIP, DRAWS -> List.of(Bet.Kind.DIRECT, Bet.Kind.RECIPROCAL);
      };
    }
  }

  /** The notes for each of the route's kinds; none if the oracle gave up. */
  record Notes(List<PassNotes> directions) {}

  /** The weights of each kind that the task returns. */
  int weights() {
    return route == Route.DRAWS ? DRAWN_PASSES : Chains.LANES / groupSize;
  }

  /**
   * The budget for all the oracle's samples in a task. The u-th task gets {@code kappa / (u (u +
   * 1))}, rounded down to a power of two so that mixing bounds can be reused.
   */
  static double distance(double kappa, long index) {
    return Math.scalb(1.0, Math.getExponent(kappa / ((index + 1.0) * (index + 2.0))));
  }

  /** Puts each direction's weights on the scale of Z. */
  Drawn drawn(List<PassResult> results) {
    double constant = range.lnZ(range.to(), 0);
    List<Weights> weights =
        IntStream.range(0, results.size())
            .mapToObj(
                i ->
                    Weights.each(
                        Arrays.stream(results.get(i).logWeights())
                            .map(log -> log + route.kinds().get(i).end.inwards * constant)
                            .toArray()))
            .toList();
    return new Drawn(
        weights, List.of(), Fields.of(new Notes(results.stream().map(PassResult::notes).toList())));
  }

  Drawn undelivered() {
    return new Drawn(
        route.kinds().stream().map(kind -> Weights.missing(weights())).toList(),
        List.of(),
        Fields.of(new Notes(List.of())));
  }
}
