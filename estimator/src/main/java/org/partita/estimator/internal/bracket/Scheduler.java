package org.partita.estimator.internal.bracket;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.partita.estimator.internal.confidence.Band;
import org.partita.estimator.internal.run.WorkBudget;
import org.partita.estimator.internal.source.Planner;
import org.partita.estimator.internal.source.PlanningState;
import org.partita.estimator.internal.source.RoundRequest;
import org.partita.estimator.internal.source.SourceSetup;

/**
 * Picks the next round of a bracket: first a row that has had little work, and then by {@link
 * WorkSharing} one of the rounds that are asked for that row. No other class compares the costs of
 * sources.
 */
final class Scheduler {
  /**
   * Beyond this, stakes would be so bold that a later run to a smaller epsilon would pay for them.
   */
  private static final double LOOSEST_AIM = 1;

  /**
   * A row keeps its turn until it has had this much work, and later until its work has grown
   * fourfold. A change of row may rebuild tables.
   */
  private static final double FIRST_TURN_NANOS = 2.5e8;

  /** Under a time limit, the first turn is at most this share of a row's time. */
  private static final double FIRST_TURN_SHARE = 1.0 / 32;

  /** A time limit may come before any proof, so the estimate must improve meanwhile. */
  private static final double UNPROVEN_SHARE = 0.3;

  private record Asked(String source, int row) {}

  private final WorkBudget budget;
  private final double tolerance;
  private final Sources sources;
  private final Band band;
  private final BracketRounds rounds;

  Scheduler(SourceSetup setup, Sources sources, Band band, BracketRounds rounds) {
    this.budget = setup.budget();
    this.tolerance = setup.settings().accuracy().logTolerance();
    this.sources = sources;
    this.band = band;
    this.rounds = rounds;
  }

  /**
   * The bid to run next for any row but some, or none if those rows need no more or can get no
   * more.
   *
   * @param forecasts whether the run only finds out what it would do, and so needs no estimate on
   *     the way
   */
  Optional<WorkSharing.Bid> next(Set<Integer> passedOver, boolean forecasts) {
    List<Integer> open =
        sources.rows().stream().filter(row -> !band.row(row).isSettled(tolerance)).toList();
    Map<Asked, Optional<RoundRequest>> requests = new HashMap<>();
    Comparator<Integer> byTurn =
        Comparator.<Integer, Boolean>comparing(row -> band.row(row).hasWeights())
            .thenComparingInt(this::turn);
    for (int row : open.stream().filter(row -> !passedOver.contains(row)).sorted(byTurn).toList()) {
      List<WorkSharing.Bid> bids = new ArrayList<>();
      sources
          .planners(row)
          .forEach(
              (name, planner) ->
                  request(name, planner, row, open.size(), requests)
                      .ifPresent(request -> bids.add(bid(name, planner, request))));
      Optional<WorkSharing.Bid> chosen =
          new WorkSharing(
                  state(List.of(row), row, open.size()).horizon(),
                  budget.hasTimeLimit() && !forecasts ? UNPROVEN_SHARE : 0,
                  band.row(row).hasWeights(),
                  band.row(row).meets(tolerance))
              .choose(bids);
      if (chosen.isPresent()) {
        return chosen;
      }
    }
    return Optional.empty();
  }

  /** A request stands for all the rows that it works for, so a large band asks for it only once. */
  private Optional<RoundRequest> request(
      String name,
      Planner planner,
      int row,
      int openRows,
      Map<Asked, Optional<RoundRequest>> known) {
    Optional<RoundRequest> request = known.get(new Asked(name, row));
    if (request != null) {
      return request;
    }
    Optional<RoundRequest> made = planner.propose(state(planner.rows(), row, openRows));
    made.ifPresent(some -> some.rows().forEach(other -> known.put(new Asked(name, other), made)));
    return made;
  }

  /**
   * All the rows that a planner serves share its work, since a trial at one of them serves its
   * neighbours.
   */
  private WorkSharing.Bid bid(String name, Planner planner, RoundRequest request) {
    List<Integer> rows = planner.rows();
    return new WorkSharing.Bid(
        name,
        request,
        rows.stream().mapToDouble(row -> rounds.work(name, row)).average().orElseThrow(),
        rows.size());
  }

  private int turn(int row) {
    double first =
        Math.min(
            FIRST_TURN_NANOS, FIRST_TURN_SHARE * budget.timeLimit() * 1e9 / band.rows().size());
    return Math.max(0, (Math.getExponent(rounds.work(row) / first) + 2) / 2);
  }

  /** The state for a source that is not competing for work. */
  PlanningState state(Planner planner, int row) {
    return state(planner.rows(), row, 1);
  }

  private PlanningState state(List<Integer> rows, int row, int openRows) {
    return new PlanningState(
        band.rows(),
        sources.starts(),
        row,
        Math.min(LOOSEST_AIM, tolerance),
        rows.stream().mapToDouble(rounds::work).sum(),
        budget.share(Math.min(1, (double) rows.size() / openRows)),
        rounds.nextIndex());
  }
}
