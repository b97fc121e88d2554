package org.partita.estimator.internal.bracket;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Decides which source of weights gets the next round. A proof comes first, from the source that
 * expects to finish soonest. Unproven work waits until no proof is in reach.
 */
final class WorkSharing {
  /**
   * Beside a source that expects to finish, another may spend this share of that work on finding
   * out if it is faster.
   */
  private static final double EXPLORATION_SHARE = 0.05;

  /** A source's proposal, and the counted work that the source has had. */
  record Bid(String source, Proposal proposal, double spent) {
    private Proposal.Prospect prospect() {
      return proposal.prospect();
    }

    private double spentAfterwards() {
      return spent + proposal.nanos();
    }
  }

  private WorkSharing() {}

  /**
   * The bid to accept, if any.
   *
   * @param horizon the counted work that the whole run is expected to get
   * @param unprovenSuffices whether the unproven interval is already as narrow as asked
   */
  static Optional<Bid> choose(List<Bid> bids, double horizon, boolean unprovenSuffices) {
    List<Bid> proving = bids.stream().filter(bid -> bid.prospect().proves()).toList();
    Optional<Bid> leader =
        proving.stream()
            .filter(bid -> Double.isFinite(bid.prospect().remainingNanos()))
            .min(Comparator.comparingDouble(bid -> bid.prospect().remainingNanos()));
    double allowance =
        leader
            .map(
                bid ->
                    EXPLORATION_SHARE
                        * Math.min(horizon, bid.spent + bid.prospect().remainingNanos()))
            .orElse(Double.POSITIVE_INFINITY);
    Optional<Bid> explorer =
        proving.stream()
            .filter(bid -> bid.proposal.isPilot() && bid.spentAfterwards() <= allowance)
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
