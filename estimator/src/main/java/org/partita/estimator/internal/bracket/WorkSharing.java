package org.partita.estimator.internal.bracket;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.partita.estimator.internal.source.RoundRequest;

/**
 * Decides which source of weights gets the next round. A proof comes first, from the source that
 * expects to finish soonest. Unproven work waits until no proof is in reach.
 */
final class WorkSharing {
  /**
   * Beside a source that expects to finish, another may spend this share of that work on finding
   * out if it is faster.
   */
  private static final double EXPLORATION_SHARE = 0.04;

  /** The forecast of a pilot is often this many times too high. */
  private static final double PILOT_PESSIMISM = 4;

  /**
   * A source's request, and the counted work that the source has had. Each of its rows is charged
   * an equal part.
   */
  record Bid(String source, RoundRequest request, double spent, int rows) {
    private RoundRequest.Prospect prospect() {
      return request.prospect();
    }

    private double spentAfterwards() {
      return (spent + request.nanos()) / rows;
    }

    private double remaining() {
      return prospect().remainingNanos() / rows;
    }

    private double leastTotal() {
      return spent / rows + remaining() / (request.isPilot() ? PILOT_PESSIMISM : 1);
    }
  }

  private WorkSharing() {}

  /**
   * The bid to accept for one row, if any.
   *
   * @param horizon the counted work that the row is expected to get
   * @param unprovenSuffices whether the unproven interval is already as narrow as asked
   */
  static Optional<Bid> choose(List<Bid> bids, double horizon, boolean unprovenSuffices) {
    List<Bid> proving = bids.stream().filter(bid -> bid.prospect().proves()).toList();
    Optional<Bid> leader =
        proving.stream()
            .filter(bid -> Double.isFinite(bid.remaining()))
            .min(Comparator.comparingDouble(Bid::remaining));
    double allowance =
        leader
            .map(bid -> EXPLORATION_SHARE * Math.min(horizon, bid.leastTotal()))
            .orElse(Double.POSITIVE_INFINITY);
    Optional<Bid> explorer =
        proving.stream()
            .filter(bid -> bid.request.isPilot() && bid.spentAfterwards() <= allowance)
            .min(Comparator.comparingDouble(Bid::spentAfterwards));
    return explorer
        .or(() -> leader)
        .or(
            () ->
                unprovenSuffices
                    ? Optional.empty()
                    : bids.stream()
                        .min(
                            Comparator.comparingDouble(
                                bid -> bid.spentAfterwards() / bid.prospect().share())));
  }
}
