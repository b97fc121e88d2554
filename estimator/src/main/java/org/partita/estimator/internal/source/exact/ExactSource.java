package org.partita.estimator.internal.source.exact;

import jakarta.inject.Inject;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.partita.api.Approach;
import org.partita.api.Cost;
import org.partita.api.Guarantee;
import org.partita.api.Interval;
import org.partita.api.RefusalException;
import org.partita.api.Spectrum;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.elimination.Elimination;
import org.partita.api.internal.elimination.ExactJob;
import org.partita.api.internal.elimination.ExactSolver;
import org.partita.api.internal.elimination.Parallel;
import org.partita.estimator.internal.confidence.FixedEnds;
import org.partita.estimator.internal.exact.ExactChooser;
import org.partita.estimator.internal.exact.ExactChooser.Candidate;
import org.partita.estimator.internal.exact.ExactChooser.Limits;
import org.partita.estimator.internal.exact.ExactMethod;
import org.partita.estimator.internal.exact.WholeCounts;
import org.partita.estimator.internal.oracle.EliminationCache;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.oracle.Trust;
import org.partita.estimator.internal.problem.ComputedValue;
import org.partita.estimator.internal.problem.Ends;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.run.Fields;
import org.partita.estimator.internal.run.Spending;
import org.partita.estimator.internal.run.Task;
import org.partita.estimator.internal.run.WorkBudget;
import org.partita.estimator.internal.source.Grounds;
import org.partita.estimator.internal.source.PlanningState;
import org.partita.estimator.internal.source.RoundRequest;
import org.partita.estimator.internal.source.SourceSetup;
import org.partita.estimator.internal.source.TaskEvidence;
import org.partita.estimator.internal.source.TaskPlan;
import org.partita.estimator.internal.source.WeightSource;

/**
 * The exact solvers as a source of {@code auto}, where none was cheap enough to choose at once.
 * Each round is one step of {@link ExactChooser}. It draws no weight. A sum gives both ends for
 * certain, and an unfinished search may give looser ones.
 */
public final class ExactSource implements WeightSource {
  /** A search that has not finished is guessed to need this many times its work so far. */
  private static final double GUESSED_GROWTH = 8;

  /** Makes a source for each row that some solver serves. */
  public static final class Factory implements WeightSource.Factory {
    private final ExactChooser chooser;

    @Inject
    public Factory(ExactChooser chooser) {
      this.chooser = chooser;
    }

    @Override
    public String name() {
      return "exact";
    }

    @Override
    public List<WeightSource> create(
        SourceSetup setup, List<Integer> rows, BiConsumer<Integer, RefusalException> refused) {
      boolean competes =
          ExactChooser.isAllowed(setup.settings(), setup.trust())
              && setup.problem().fromBeta().isEmpty()
              && !(setup.problem().model() instanceof Spectrum);
      return rows.stream()
          .filter(row -> competes)
          .map(row -> new ExactSource(setup, row, chooser))
          .filter(source -> !source.candidates.isEmpty())
          .map(WeightSource.class::cast)
          .toList();
    }
  }

  /**
   * A trial, or the sum by the plan found. {@code searchNanos} is the search's work, or the cap.
   */
  record Assignment(String solver, double beta, double searchNanos, boolean sums, Guarantee basis)
      implements Serializable {
    static Assignment of(TaskPlan plan) {
      SortedMap<String, Object> values = new TreeMap<>(plan.details().values());
      values.putIfAbsent("solver", ExactSolver.ELIMINATION);
      return new Fields(values).as(Assignment.class);
    }
  }

  /** {@code label} is that of the sum, or unproven if none was made. */
  record Found(Elimination.Size size, boolean fitsHeap, Guarantee label) {}

  private record Running(ExactSolver solver, Assignment step, Limits limits)
      implements Task<TaskContext, TaskEvidence> {
    @Override
    public Task.Result<TaskEvidence> run(TaskContext context) {
      ExactJob job = solver.offer(context.sums(), step.beta).orElseThrow();
      Parallel parallel = context.sums().parallel();
      Elimination.Size size = Candidate.NO_PRICE;
      Optional<Elimination.Value> sum = Optional.empty();
      boolean isFirstTrial =
          !step.sums
              && (job instanceof ExactJob.Capped
                  || step.searchNanos == WorkBudget.QUICK_SEARCH_NANOS);
      boolean fits = !(isFirstTrial && limits.rulesOut(job));
      Optional<Interval> bounds = Optional.empty();
      if (fits && job instanceof ExactJob.Capped capped) {
        sum = capped.sumWithin(step.searchNanos, parallel);
        bounds = sum.isEmpty() ? capped.boundsWithin(step.searchNanos) : bounds;
      } else if (fits && job instanceof ExactJob.Priced priced) {
        // A sum checks its size again, since a resumed run may have a smaller heap.
        size = priced.price(step.searchNanos);
        fits = WorkBudget.fitsHeap(size.bytes());
        sum =
            step.sums && fits
                ? Optional.of(priced.sumAt(step.beta, step.searchNanos, parallel))
                : sum;
      }
      Optional<ComputedValue> value =
          sum.map(found -> ExactMethod.lnZ(context.sums(), step.beta, found));
      Guarantee label = value.map(ComputedValue::guarantee).orElse(Guarantee.UNPROVEN);
      return new Task.Result<>(
          new TaskEvidence(
              List.of(),
              Stream.concat(
                      value
                          .map(ComputedValue::ends)
                          .map(ends -> FixedEnds.certain(ends.low(), ends.high(), step.basis))
                          .stream(),
                      bounds.map(logs -> unfinished(context.sums(), logs)).stream())
                  .toList(),
              Fields.of(new Found(size, fits, label))),
          Spending.NONE);
    }

    /** Bounds this loose give no estimate. */
    private FixedEnds unfinished(EliminationCache sums, Interval logs) {
      DoubleFunction<Ends> onScaleOfZ =
          log -> ExactMethod.lnZ(sums, step.beta, new Elimination.Value(log, 0)).ends();
      Guarantee basis = Trust.weakest(Guarantee.PROVEN, step.basis);
      return new FixedEnds(
          new Ends(
              onScaleOfZ.apply(logs.low()).low(), Double.NaN, onScaleOfZ.apply(logs.high()).high()),
          basis,
          basis,
          true,
          0,
          LogMath.ZERO);
    }
  }

  private final SourceSetup setup;
  private final int row;
  private final double beta;
  private final Map<String, Candidate> candidates = new LinkedHashMap<>();
  private Guarantee label = Guarantee.UNPROVEN;
  private String evidence = "";
  private boolean hasBounds;
  private boolean hasTried;

  private ExactSource(SourceSetup setup, int row, ExactChooser chooser) {
    this.setup = setup;
    this.row = row;
    this.beta = setup.problem().betas().get(row);
    chooser
        .candidates(setup.context().sums(), List.of(beta), reason -> {})
        .forEach(candidate -> candidates.put(candidate.solver().name(), resumed(candidate)));
  }

  /**
   * A promising job has had a first cap at once. Its first trial here repeats that, for its bounds.
   */
  private Candidate resumed(Candidate candidate) {
    return candidate.kind() == ExactChooser.Kind.PROMISING && !setup.problem().isBand()
        ? candidate.after(
            Limits.atOnce(setup.budget(), false).promising() / 2, Candidate.NO_PRICE, true)
        : candidate;
  }

  @Override
  public List<Integer> rows() {
    return List.of(row);
  }

  @Override
  public boolean givesEndsAsItGoes() {
    return candidates.values().stream()
        .anyMatch(candidate -> candidate.kind() == ExactChooser.Kind.PROMISING);
  }

  @Override
  public Optional<RoundRequest> propose(PlanningState now) {
    Limits limits = Limits.competing(now.budget(), now.work());
    double sumNanos =
        ExactChooser.cheapestSum(candidates.values(), limits)
            .map(ExactChooser.Step::nanos)
            .orElse(Double.POSITIVE_INFINITY);
    return ExactChooser.next(candidates.values(), limits)
        .filter(next -> label == Guarantee.UNPROVEN)
        .map(
            next ->
                round(
                    next,
                    next.isTrial()
                        ? next.nanos() + Math.min(sumNanos, guessedNanos(limits))
                        : sumNanos));
  }

  /**
   * What a promising job is taken to need still, so that it leads until another source knows
   * better.
   */
  private double guessedNanos(Limits limits) {
    return candidates.values().stream()
        .filter(candidate -> candidate.kind() == ExactChooser.Kind.PROMISING)
        .filter(candidate -> ExactChooser.next(List.of(candidate), limits).isPresent())
        .mapToDouble(candidate -> GUESSED_GROWTH * candidate.effort())
        .reduce(Double.POSITIVE_INFINITY, Math::min);
  }

  private RoundRequest round(ExactChooser.Step next, double remainingNanos) {
    Assignment step =
        new Assignment(
            next.candidate().solver().name(),
            beta,
            next.effort(),
            !next.isTrial(),
            setup.trust().ofModel());
    return new RoundRequest(
        List.of(TaskPlan.forRow(row, List.of(), next.nanos(), step)),
        1,
        next.isTrial(),
        new RoundRequest.Prospect(
            true,
            remainingNanos,
            1,
            false,
            next.candidate().kind() == ExactChooser.Kind.PROMISING && !hasTried),
        () -> new Cost(0, 0, next.nanos() / 1e9 / setup.run().parallelism()));
  }

  @Override
  public Task<TaskContext, TaskEvidence> task(TaskPlan plan, long index) {
    Assignment step = Assignment.of(plan);
    ExactSolver solver = Objects.requireNonNull(candidates.get(step.solver)).solver();
    return new Running(solver, step, Limits.competing(setup.budget(), 0));
  }

  @Override
  public boolean learn(TaskPlan plan, TaskEvidence result) {
    Assignment step = Assignment.of(plan);
    Found found = result.notes().as(Found.class);
    Candidate tried = candidates.get(step.solver);
    if (tried != null) {
      candidates.put(step.solver, tried.after(step.searchNanos, found.size, found.fitsHeap));
      evidence = tried.solver().evidence(found.size.width());
      label = found.label;
      hasTried |= tried.isCapped();
      hasBounds |= !result.fixed().isEmpty();
      if (tried.isCapped() && label != Guarantee.UNPROVEN) {
        WholeCounts.noteFinished(setup.run(), step.solver, step.searchNanos);
      }
    }
    return true;
  }

  @Override
  public Summary summary(PlanningState now) {
    boolean summed = label != Guarantee.UNPROVEN;
    Approach approach =
        ExactMethod.approach(summed ? label : Guarantee.EXACT, setup.trust(), evidence);
    if (summed || !(givesEndsAsItGoes() || hasBounds)) {
      return new Summary(approach, summed, List.of());
    }
    Grounds grounds =
        new Grounds(
            "the states that an unfinished search has found",
            "the states that an unfinished search has ruled out",
            setup.trust().caveat(List.of()));
    return new Summary(
        new Approach(
            MethodName.BRACKET.label(),
            "none",
            "",
            Trust.weakest(Guarantee.PROVEN, approach.guarantee()),
            approach.lowerEndProven(),
            grounds.sentence(),
            Optional.empty()),
        false,
        List.of(),
        grounds,
        OptionalDouble.empty());
  }
}
