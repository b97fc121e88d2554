package org.partita.estimator.internal.bracket;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.partita.api.Cost;
import org.partita.api.Interval;
import org.partita.estimator.internal.oracle.OracleSelector;
import org.partita.estimator.internal.oracle.SamplerTrials;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.run.Fields;
import org.partita.estimator.internal.run.Task;
import org.partita.estimator.internal.run.WorkBudget;
import org.partita.estimator.internal.source.Planner;
import org.partita.estimator.internal.source.PlanningState;
import org.partita.estimator.internal.source.RoundRequest;
import org.partita.estimator.internal.source.SourceSetup;
import org.partita.estimator.internal.source.Starts;
import org.partita.estimator.internal.source.TaskEvidence;
import org.partita.estimator.internal.source.TaskPlan;

/**
 * The trials of samplers, as work that competes with the sources of weights. What they find serves
 * every source that wants proven samples.
 *
 * <p>In a band, a few evenly spaced rows try every sampler. The rows between two of them try only
 * the samplers that those chose, on one sample each.
 */
final class TrialPlanner implements Planner {
  static final String NAME = "trials";

  /** The rows that try every sampler. */
  private static final int MOST_SAMPLED_ROWS = 6;

  private record Due(int row, OracleSearch.Trial trial) {}

  private final SourceSetup setup;
  private final SortedMap<Integer, OracleSearch> searches = new TreeMap<>();
  private final NavigableMap<Double, Integer> sampledRows = new TreeMap<>();
  private List<Starts> starts = List.of();

  /** {@code wanted} has the betas at which each row could use samples. */
  TrialPlanner(SourceSetup setup, Map<Integer, Interval> wanted) {
    this.setup = setup;
    wanted.forEach((row, betas) -> searches.put(row, new OracleSearch(setup, betas)));
    List<Integer> byBeta =
        searches.keySet().stream().sorted(Comparator.comparingDouble(this::beta)).toList();
    for (int i = 0; i < MOST_SAMPLED_ROWS && !byBeta.isEmpty(); i++) {
      int row = byBeta.get(i * (byBeta.size() - 1) / (MOST_SAMPLED_ROWS - 1));
      sampledRows.put(beta(row), row);
    }
  }

  private double beta(int row) {
    return setup.problem().betas().get(row);
  }

  private OracleSearch search(int row) {
    return Objects.requireNonNull(searches.get(row));
  }

  @Override
  public List<Integer> rows() {
    return List.copyOf(searches.keySet());
  }

  boolean serves(int row) {
    return searches.containsKey(row);
  }

  /** What is known for each row of the band. */
  List<Starts> starts() {
    starts = starts.isEmpty() ? findStarts() : starts;
    return starts;
  }

  private List<Starts> findStarts() {
    List<Due> due = due();
    Set<Integer> pending =
        due.stream()
            .filter(one -> !one.trial.isLongShot())
            .map(Due::row)
            .collect(Collectors.toSet());
    boolean early = pending.stream().anyMatch(sampledRows::containsValue);
    return IntStream.range(0, setup.problem().betas().size())
        .mapToObj(
            row -> {
              if (!searches.containsKey(row)) {
                return Starts.PENDING;
              }
              OracleSelector.Found found = search(row).found();
              return new Starts(
                  found.oracle(),
                  found.oracle().isEmpty()
                      && (pending.contains(row) || (early && !sampledRows.containsValue(row))),
                  found.reasons().isEmpty()
                      ? List.of("none served the betas nearby")
                      : found.reasons());
            })
        .toList();
  }

  /**
   * The trials of the sampled rows, and once those have had their usual ones, of the rows between.
   */
  private List<Due> due() {
    List<Due> due = new ArrayList<>();
    sampledRows
        .values()
        .forEach(row -> search(row).trials().forEach(trial -> due.add(new Due(row, trial))));
    if (due.stream().allMatch(one -> one.trial.isLongShot())) {
      searches.keySet().stream()
          .filter(row -> !sampledRows.containsValue(row))
          .forEach(row -> between(row).ifPresent(due::add));
    }
    return due;
  }

  /** A row with no oracle tries those of its neighbours, the cheaper trial first. */
  private Optional<Due> between(int row) {
    if (search(row).found().oracle().isPresent()) {
      return Optional.empty();
    }
    return Stream.of(sampledRows.floorEntry(beta(row)), sampledRows.ceilingEntry(beta(row)))
        .flatMap(neighbour -> search(neighbour.getValue()).found().oracle().stream())
        .flatMap(
            oracle ->
                search(row).trials().stream()
                    .filter(
                        trial -> trial.sampler().equals(oracle.sampler()) && !trial.isLongShot())
                    .map(trial -> trial.expecting(oracle)))
        .min(Comparator.comparingDouble(OracleSearch.Trial::nanos))
        .map(trial -> new Due(row, trial));
  }

  /** The cheapest trial that is due, with all that cost about as little. */
  @Override
  public Optional<RoundRequest> propose(PlanningState now) {
    List<Due> due = due();
    boolean longShots = due.stream().allMatch(one -> one.trial.isLongShot());
    List<Due> eligible = due.stream().filter(one -> one.trial.isLongShot() == longShots).toList();
    double most =
        2
            * Math.max(
                WorkBudget.TRIAL_NANOS / 4,
                eligible.stream().mapToDouble(one -> one.trial.nanos()).min().orElse(0));
    List<TaskPlan> plans =
        eligible.stream()
            .filter(one -> one.trial.nanos() <= most)
            .map(one -> TaskPlan.forRow(one.row, List.of(), one.trial.nanos(), one.trial.inquiry()))
            .toList();
    return plans.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new RoundRequest(
                plans,
                plans.size(),
                true,
                new RoundRequest.Prospect(true, Double.POSITIVE_INFINITY, 1, longShots),
                () -> new Cost(0, 0, 0)));
  }

  private record Running(SamplerTrials.Inquiry inquiry) implements Task<TaskContext, TaskEvidence> {
    @Override
    public Task.Result<TaskEvidence> run(TaskContext context) {
      Task.Result<SamplerTrials.Finding> result = inquiry.run(context);
      return new Task.Result<>(
          new TaskEvidence(List.of(), List.of(), Fields.of(result.value())), result.spent());
    }
  }

  @Override
  public Task<TaskContext, TaskEvidence> task(TaskPlan plan, long index) {
    return new Running(plan.details().as(SamplerTrials.Inquiry.class));
  }

  @Override
  public boolean learn(TaskPlan plan, TaskEvidence result) {
    starts = List.of();
    search(plan.targets().get(0).row())
        .learn(
            plan.details().as(SamplerTrials.Inquiry.class).probe(),
            result.notes().as(SamplerTrials.Finding.class));
    return true;
  }
}
