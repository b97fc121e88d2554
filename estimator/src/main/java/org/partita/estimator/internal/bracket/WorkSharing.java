package org.partita.estimator.internal.bracket;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.partita.estimator.internal.source.RoundRequest;

/**
 * The rule by which the {@link Scheduler} picks one of the rounds that are asked for a row.
 *
 * <p>A quick search may find first ends. Weights come next, so that every run has an estimate:
 * those of a source that already expects to finish, or else the cheapest. Then the source that
 * expects to prove soonest leads, and the others may spend a little on finding out if they are
 * faster. While none leads, the searches for a proof take turns. Unproven work waits for them,
 * except for a share under a time limit.
 *
 * @param horizon the counted work that the row is expected to get
 * @param unprovenShare how much work unproven weights get while a proof is sought, relative to each
 *     search
 * @param hasWeights whether the row has had any
 * @param unprovenSuffices whether the unproven interval is already as narrow as asked
 */
record WorkSharing(
    double horizon, double unprovenShare, boolean hasWeights, boolean unprovenSuffices) {
  /**
   * Beside a source that expects to finish, another may spend this share of that work on finding
   * out if it is faster.
   */
  private static final double EXPLORATION_SHARE = 0.04;

  /** The forecast of a pilot is often this many times too high. */
  private static final double PILOT_PESSIMISM = 4;

  /**
   * A source's request, and the counted work that the source has had for each of its rows. Each is
   * charged an equal part of the request.
   */
  record Bid(String source, RoundRequest request, double spent, int rows) {
    private RoundRequest.Prospect prospect() {
      return request.prospect();
    }

    private double spentAfterwards() {
      return spent + request.nanos() / rows;
    }

    private double remaining() {
      return prospect().remainingNanos() / rows;
    }

    private double leastTotal() {
      return spent + remaining() / (request.isPilot() ? PILOT_PESSIMISM : 1);
    }
  }

  /** The bid to accept, if any. */
  Optional<Bid> choose(List<Bid> bids) {
    List<Bid> firsts =
        bids.stream()
            .filter(
                bid -> !hasWeights && (bid.request.hasBets() || bid.prospect().givesFirstEnds()))
            .toList();
    Optional<Bid> first =
        least(firsts, bid -> bid.prospect().givesFirstEnds(), Bid::spentAfterwards)
            .or(
                () ->
                    least(
                        firsts,
                        bid -> bid.request.isPilot() && Double.isFinite(bid.remaining()),
                        Bid::spentAfterwards))
            .or(() -> least(firsts, bid -> true, Bid::spentAfterwards));
    Optional<Bid> leader =
        least(
            bids,
            bid -> bid.prospect().proves() && Double.isFinite(bid.remaining()),
            Bid::remaining);
    return first
        .or(
            () ->
                leader.map(
                    bid ->
                        explorer(bids, EXPLORATION_SHARE * Math.min(horizon, bid.leastTotal()))
                            .orElse(bid)))
        .or(() -> withNoLeader(bids));
  }

  private static Optional<Bid> explorer(List<Bid> bids, double allowance) {
    return least(
        bids,
        bid ->
            bid.prospect().proves() && bid.request.isPilot() && bid.spentAfterwards() <= allowance,
        Bid::spentAfterwards);
  }

  private Optional<Bid> withNoLeader(List<Bid> bids) {
    double atStake =
        unprovenSuffices
            ? 0
            : bids.stream().mapToDouble(Bid::leastTotal).filter(Double::isFinite).max().orElse(0);
    List<Bid> worthwhile =
        bids.stream()
            .filter(
                bid ->
                    !bid.prospect().isLongShot()
                        || bid.spentAfterwards() <= EXPLORATION_SHARE * atStake)
            .toList();
    Optional<Bid> search = explorer(worthwhile, Double.POSITIVE_INFINITY);
    Optional<Bid> unproven =
        least(
            worthwhile,
            bid -> !unprovenSuffices && !(bid.prospect().proves() && bid.request.isPilot()),
            bid -> bid.spentAfterwards() / bid.prospect().share());
    return search
        .filter(
            bid ->
                unproven
                    .filter(
                        other -> other.spentAfterwards() < shareOf(other) * bid.spentAfterwards())
                    .isEmpty())
        .or(() -> unproven);
  }

  /**
   * A pilot that knows where it is going improves a rough estimate fast, so it gets as much as a
   * search.
   */
  private double shareOf(Bid unproven) {
    return unprovenShare > 0 && unproven.request.isPilot() && Double.isFinite(unproven.remaining())
        ? unproven.prospect().share()
        : unprovenShare;
  }

  private static Optional<Bid> least(
      List<Bid> bids, Predicate<Bid> among, ToDoubleFunction<Bid> measure) {
    return bids.stream().filter(among).min(Comparator.comparingDouble(measure));
  }
}
