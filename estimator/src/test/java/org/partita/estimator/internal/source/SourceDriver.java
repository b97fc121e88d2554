package org.partita.estimator.internal.source;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.partita.api.Interval;
import org.partita.estimator.internal.confidence.Band;
import org.partita.estimator.internal.run.Fields;

/** Drives one source by itself, with no scheduler and no log. */
public final class SourceDriver {
  /** A task that has run. */
  public record Done(TaskPlan plan, TaskEvidence evidence) {}

  private final SourceSetup setup;
  private final WeightSource source;
  private final Band band;
  private final List<Done> history = new ArrayList<>();
  private List<Starts> starts;

  /** The source starts out knowing the best oracle of every row. */
  public SourceDriver(WeightSource.Factory factory, SourceSetup setup) {
    List<Double> betas = setup.problem().betas();
    this.setup = setup;
    this.source =
        factory
            .create(
                setup,
                IntStream.range(0, betas.size()).boxed().toList(),
                (row, refusal) -> {
                  throw refusal;
                })
            .get(0);
    this.band = new Band(betas.size(), 0.05);
    this.starts =
        betas.stream()
            .map(
                beta ->
                    Starts.of(
                        setup
                            .selector()
                            .selectUsual(
                                new Interval(beta, beta),
                                1e-9,
                                Starts.BATCH,
                                Double.POSITIVE_INFINITY)))
            .toList();
  }

  public SourceDriver knowing(Starts... found) {
    starts = List.of(found);
    return this;
  }

  public WeightSource source() {
    return source;
  }

  public List<Done> history() {
    return List.copyOf(history);
  }

  public PlanningState state(int row) {
    return new PlanningState(
        band.rows(),
        starts,
        row,
        setup.settings().accuracy().logTolerance(),
        history.stream().mapToDouble(done -> done.plan.nanos()).sum(),
        setup.budget(),
        history.size());
  }

  public Optional<RoundRequest> propose() {
    return source.propose(state(source.rows().get(0)));
  }

  public TaskEvidence run(TaskPlan plan, long index) {
    return source.task(plan, index).run(setup.context()).value();
  }

  /** Runs the first few tasks of the next round, and returns its request. */
  public Optional<RoundRequest> step() {
    Optional<RoundRequest> next = propose();
    next.ifPresent(
        request -> {
          for (int i = 0; i < Math.min(4, request.size()); i++) {
            TaskPlan plan = request.plans().get(i % request.plans().size());
            merge(new Done(plan, run(plan, history.size())));
          }
        });
    return next;
  }

  /** Takes in a result as a checkpoint would give it back. */
  public void merge(Done fresh) {
    Done done = Fields.of(fresh).as(Done.class);
    history.add(done);
    done.plan.place("tested", done.evidence, band);
    source.learn(done.plan, done.evidence);
  }
}
