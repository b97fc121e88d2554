package org.partita.estimator.internal.exact;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.partita.api.RefusalException;
import org.partita.api.internal.elimination.Elimination;
import org.partita.api.internal.elimination.ExactJob;
import org.partita.api.internal.elimination.ExactMarginals;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.run.Run;

/**
 * Looks for a solver that can give the marginals at one beta. Later searches go on from earlier
 * ones.
 */
public final class ExactMarginalSearch implements ExactChooser.Goal<ExactMarginalSearch.Found> {
  /** The marginals, and a sentence on how they were found. */
  public record Found(ExactMarginals marginals, String evidence) {}

  private final TaskContext context;
  private final Run run;
  private final double beta;
  private final List<RefusalException> refusals = new ArrayList<>();
  private final List<ExactChooser.Candidate> candidates;

  public ExactMarginalSearch(ExactChooser chooser, TaskContext context, Run run, double beta) {
    this.context = context;
    this.run = run;
    this.beta = beta;
    this.candidates =
        new ArrayList<>(chooser.candidates(context.sums(), List.of(beta), refusals::add));
  }

  public Optional<Found> within(ExactChooser.Limits limits) {
    // Limits that rule a solver out do so for this search alone.
    List<ExactChooser.Candidate> ruledOut =
        candidates.stream().filter(candidate -> limits.rulesOut(job(candidate))).toList();
    candidates.removeAll(ruledOut);
    Optional<Found> found = ExactChooser.search(candidates, limits, this);
    candidates.addAll(ruledOut);
    return found;
  }

  /** Why no search has succeeded. */
  public RefusalException refusal() {
    return refusals.isEmpty()
        ? new RefusalException(
            "This model is too wide for exact marginals. For proven ends, leave the method at auto.")
        : refusals.get(0);
  }

  @Override
  public ExactJob job(ExactChooser.Candidate candidate) {
    return candidate.solver().offer(context.sums(), beta).orElseThrow();
  }

  @Override
  public Elimination.Size price(ExactChooser.Step step) {
    return run.evaluate(
            context, Elimination.Size.class, List.of(ExactTasks.of(step).surveyMarginals(beta)))
        .get(0);
  }

  @Override
  public Optional<Found> attempt(ExactChooser.Step step) {
    String evidence = step.candidate().solver().evidence(step.candidate().price().width());
    return run
        .evaluate(
            context, ExactTasks.FoundMarginals.class, List.of(ExactTasks.of(step).marginals(beta)))
        .get(0)
        .found()
        .stream()
        .findFirst()
        .map(marginals -> new Found(marginals, evidence));
  }

  @Override
  public Found answer(ExactChooser.Step step) {
    return attempt(step).orElseThrow();
  }
}
