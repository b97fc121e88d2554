package org.partita.estimator.internal.bracket;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.partita.estimator.internal.confidence.Band;
import org.partita.estimator.internal.run.WorkBudget;
import org.partita.estimator.internal.source.PlanningState;
import org.partita.estimator.internal.source.SourceSetup;
import org.partita.estimator.internal.source.WeightSource;

/**
 * Picks the next round of a bracket: first a row that has had little work, and then one of that
 * row's sources.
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

  private final WorkBudget budget;

  private final double epsilon;
  private final Sources sources;
  private final Band band;
  private final BracketRounds rounds;

  Scheduler(SourceSetup setup, Sources sources, Band band, BracketRounds rounds) {
    this.budget = setup.budget();
    this.epsilon = setup.settings().accuracy().epsilon();
    this.sources = sources;
    this.band = band;
    this.rounds = rounds;
  }

  /**
   * The bid to run next for any row but some, or none if those rows need no more or can get no
   * more.
   */
  Optional<WorkSharing.Bid> next(Set<Integer> passedOver) {
    List<Integer> open = openRows();
    Map<String, Optional<WorkSharing.Bid>> bids = new HashMap<>();
    for (int row :
        open.stream()
            .filter(row -> !passedOver.contains(row))
            .sorted(Comparator.comparingInt(this::turn))
            .toList()) {
      List<WorkSharing.Bid> offered =
          sources.serving(row).stream()
              .flatMap(name -> bids.computeIfAbsent(name, key -> bid(name, open.size())).stream())
              .toList();
      Optional<WorkSharing.Bid> chosen =
          WorkSharing.choose(
              offered, standing(List.of(row), open.size()).horizon(), band.row(row).meets(epsilon));
      if (chosen.isPresent()) {
        return chosen;
      }
    }
    return Optional.empty();
  }

  private List<Integer> openRows() {
    return sources.rows().stream().filter(row -> !band.row(row).isSettled(epsilon)).toList();
  }

  private int turn(int row) {
    return Math.max(0, (Math.getExponent(work(row) / FIRST_TURN_NANOS) + 2) / 2);
  }

  /** A source's work is shared equally among its rows. */
  private double work(int row) {
    return sources.serving(row).stream()
        .mapToDouble(name -> rounds.work(name) / sources.get(name).rows().size())
        .sum();
  }

  private Optional<WorkSharing.Bid> bid(String name, int openRows) {
    WeightSource source = sources.get(name);
    return source
        .propose(standing(source.rows(), openRows))
        .map(
            request -> new WorkSharing.Bid(name, request, rounds.work(name), source.rows().size()));
  }

  /** The standing for a source that is not competing for work. */
  PlanningState standing(String source) {
    return standing(sources.get(source).rows(), 1);
  }

  private PlanningState standing(List<Integer> rows, int openRows) {
    return new PlanningState(
        band.rows(),
        rows.get(rows.size() - 1),
        Math.min(LOOSEST_AIM, Math.log1p(epsilon)),
        rows.stream().mapToDouble(this::work).sum(),
        budget.share(Math.min(1, (double) rows.size() / openRows)),
        rounds.nextIndex());
  }
}
