package org.partita.estimator.internal.bracket;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.run.Run;

/**
 * Picks the next round of a bracket: first a row that has had little work, and then one of that
 * row's sources.
 */
final class RoundPicker {
  /**
   * Beyond this, stakes would be so bold that a later run to a smaller epsilon would pay for them.
   */
  private static final double LOOSEST_AIM = 1;

  /** Under a time limit, a task may take this share of it, or of the work so far. */
  private static final double LONGEST_TASK_SHARE = 1.0 / 6;

  /**
   * A time limit is taken to be worth this many cores, since no choice may depend on the real
   * number.
   */
  private static final int ASSUMED_CORES = 2;

  /** Even a required proof is given up if it would take a core more than about ten days. */
  private static final double MOST_PROOF_NANOS = 1e15;

  /**
   * A row keeps its turn until it has had this much work, and later until its work has grown
   * fourfold. A change of row may rebuild tables.
   */
  private static final double FIRST_TURN_NANOS = 2.5e8;

  private final Settings settings;
  private final Run run;
  private final double epsilon;
  private final Sources sources;
  private final Band band;
  private final BracketRounds rounds;

  RoundPicker(BracketSetup setup, Sources sources, Band band, BracketRounds rounds) {
    this.settings = setup.settings();
    this.run = setup.run();
    this.epsilon = settings.accuracy().epsilon();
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
            proposal ->
                new WorkSharing.Bid(name, proposal, rounds.work(name), source.rows().size()));
  }

  /** The standing for a source that is not competing for work. */
  Standing standing(String source) {
    return standing(sources.get(source).rows(), 1);
  }

  /**
   * A run with a checkpoint may be continued, so it aims at the full accuracy whatever its time
   * limit. Any other run aims at the width that its time allows.
   */
  private Standing standing(List<Integer> rows, int openRows) {
    double share = Math.min(1, (double) rows.size() / openRows);
    double limit = share * settings.firstRun().timeLimit() * 1e9;
    double work = rows.stream().mapToDouble(this::work).sum();
    double proofBudget =
        run.stopwatch().hasLimit()
            ? Math.min(
                MOST_PROOF_NANOS, share * ASSUMED_CORES * run.stopwatch().limitSeconds() * 1e9)
            : settings.accuracy().requireProof()
                ? MOST_PROOF_NANOS
                : settings.tables().proofSeconds() * 1e9;
    return new Standing(
        band.rows(),
        rows.get(rows.size() - 1),
        Math.min(LOOSEST_AIM, Math.log1p(epsilon)),
        work,
        run.log().isKept() ? Double.POSITIVE_INFINITY : Math.max(limit, 2 * work),
        LONGEST_TASK_SHARE * Math.max(limit, work),
        proofBudget,
        run.stopwatch().hasLimit(),
        rounds.nextIndex());
  }
}
