package org.partita.estimator.internal.source.exact;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.partita.api.Cost;
import org.partita.api.Guarantee;
import org.partita.api.RefusalException;
import org.partita.api.internal.elimination.Elimination;
import org.partita.estimator.internal.confidence.FixedEnds;
import org.partita.estimator.internal.exact.ExactMethod;
import org.partita.estimator.internal.exact.ExactTasks;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.problem.ComputedValue;
import org.partita.estimator.internal.run.Fields;
import org.partita.estimator.internal.run.Spending;
import org.partita.estimator.internal.run.Task;
import org.partita.estimator.internal.run.WorkBudget;
import org.partita.estimator.internal.source.PlanningState;
import org.partita.estimator.internal.source.RoundRequest;
import org.partita.estimator.internal.source.SourceSetup;
import org.partita.estimator.internal.source.TaskEvidence;
import org.partita.estimator.internal.source.TaskPlan;
import org.partita.estimator.internal.source.WeightSource;

/**
 * The exact sum as a last resort of {@code auto}, where it was too costly to choose at once. It
 * draws no weight, and gives both ends for certain.
 */
public final class ExactSource implements WeightSource {
  /** A longer search for an order gains about this factor at most. */
  private static final double MOST_GAIN_FROM_SEARCH = 1000;

  /** Makes the source, for {@code auto} alone. */
  public static final class Factory implements WeightSource.Factory {
    @Override
    public String name() {
      return "exact";
    }

    @Override
    public List<WeightSource> create(
        SourceSetup setup, List<Integer> rows, BiConsumer<Integer, RefusalException> refused) {
      return rows.stream()
          .filter(row -> setup.settings().allowsExact() && setup.usesTables(row))
          .<WeightSource>map(row -> new ExactSource(setup, row))
          .toList();
    }
  }

  /** A search for an order, or the sum in the order found. */
  record Step(double beta, double searchNanos, boolean sums, Guarantee basis)
      implements Task<TaskContext, TaskEvidence> {
    @Override
    public Task.Result<TaskEvidence> run(TaskContext context) {
      Elimination.Size size = size(context);
      if (!sums || !WorkBudget.fitsHeap(size.bytes())) {
        return new Task.Result<>(
            new TaskEvidence(
                List.of(),
                List.of(),
                Fields.of(new Found(size, WorkBudget.fitsHeap(size.bytes()), Guarantee.UNPROVEN))),
            Spending.NONE);
      }
      ComputedValue value =
          ExactMethod.lnZ(
              context.sums(),
              beta,
              new ExactTasks.Sum(beta, beta, searchNanos).run(context).value());
      return new Task.Result<>(
          new TaskEvidence(
              List.of(),
              List.of(FixedEnds.certain(value.ends().low(), value.ends().high(), basis)),
              Fields.of(new Found(size, true, value.guarantee()))),
          Spending.NONE);
    }

    /** The search needs the model's own tables, which may already be too large for the heap. */
    private Elimination.Size size(TaskContext context) {
      double bytes = context.sums().preparationBytes();
      return WorkBudget.fitsHeap(bytes)
          ? new ExactTasks.Survey(beta, searchNanos).run(context).value()
          : new Elimination.Size(Double.POSITIVE_INFINITY, bytes, 0);
    }
  }

  /** {@code label} is that of the sum, or unproven if none was made. */
  record Found(Elimination.Size size, boolean fitsHeap, Guarantee label) {}

  private final SourceSetup setup;
  private final int row;
  private double searched;
  private @Nullable Found found;

  private ExactSource(SourceSetup setup, int row) {
    this.setup = setup;
    this.row = row;
  }

  @Override
  public List<Integer> rows() {
    return List.of(row);
  }

  @Override
  public Optional<RoundRequest> propose(PlanningState now) {
    if (found == null) {
      return search(now, WorkBudget.QUICK_SEARCH_NANOS);
    }
    double nanos = found.size.nanos();
    if (found.label != Guarantee.UNPROVEN
        || nanos > MOST_GAIN_FROM_SEARCH * now.budget().proofNanos()) {
      return Optional.empty();
    } else if (searched < WorkBudget.THOROUGH_SEARCH_NANOS
        && (nanos > 3 * WorkBudget.THOROUGH_SEARCH_NANOS || !found.fitsHeap)) {
      return search(now, WorkBudget.THOROUGH_SEARCH_NANOS);
    }
    // A sum that the clock cuts short gives nothing, so it must fit what is left of the time.
    boolean affordable =
        found.fitsHeap
            && nanos
                <= (now.budget().hasTimeLimit()
                    ? now.budget().proofNanos() - now.work()
                    : now.budget().proofNanos());
    return affordable ? Optional.of(round(searched, true, nanos, nanos)) : Optional.empty();
  }

  private Optional<RoundRequest> search(PlanningState now, double searchNanos) {
    double nanos = setup.context().sums().preparationNanos() + searchNanos;
    return nanos <= now.budget().proofNanos() / 4
        ? Optional.of(round(searchNanos, false, nanos, Double.POSITIVE_INFINITY))
        : Optional.empty();
  }

  private RoundRequest round(double searchNanos, boolean sums, double nanos, double remaining) {
    Step step =
        new Step(setup.problem().betas().get(row), searchNanos, sums, setup.trust().ofModel());
    return new RoundRequest(
        List.of(TaskPlan.forRow(row, List.of(), nanos, step)),
        1,
        !sums,
        new RoundRequest.Prospect(true, remaining, 1),
        () -> new Cost(0, 0, nanos / 1e9 / setup.run().parallelism()));
  }

  @Override
  public Task<TaskContext, TaskEvidence> task(TaskPlan plan, long index) {
    return plan.details().as(Step.class);
  }

  @Override
  public boolean learn(TaskPlan plan, TaskEvidence result) {
    searched = plan.details().as(Step.class).searchNanos;
    found = result.notes().as(Found.class);
    return true;
  }

  @Override
  public Summary summary(PlanningState now) {
    boolean summed = found != null && found.label != Guarantee.UNPROVEN;
    return new Summary(
        ExactMethod.approach(
            found != null && summed ? found.label : Guarantee.EXACT,
            setup.trust(),
            found == null ? 0 : found.size.width()),
        summed,
        List.of());
  }
}
