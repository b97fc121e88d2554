package org.partita.estimator.internal.source.passes;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.partita.api.Guarantee;
import org.partita.api.RefusalException;
import org.partita.api.internal.LogMath;
import org.partita.estimator.internal.confidence.ConfidenceSequence;
import org.partita.estimator.internal.confidence.Weights;
import org.partita.estimator.internal.curve.TaskHistograms;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.problem.Ends;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.run.Task;
import org.partita.estimator.internal.run.WorkBudget;
import org.partita.estimator.internal.source.CurveSamples;
import org.partita.estimator.internal.source.PlanningState;
import org.partita.estimator.internal.source.RoundRequest;
import org.partita.estimator.internal.source.SourceSetup;
import org.partita.estimator.internal.source.TaskEvidence;
import org.partita.estimator.internal.source.TaskPlan;
import org.partita.estimator.internal.source.WeightSource;

/**
 * Weights from annealing passes: outward from an anchor for the lower ends, and back from the
 * targets for the upper ends.
 *
 * <p>It assumes an invariant kernel, which need not mix, and for the upper end an oracle at each
 * target. One pass serves all the rows of a {@link Leg}. The cost is about {@code 4 ln(2 / delta)
 * (Len / epsilon)^2} sweeps times the kernel's autocorrelation, for a thermodynamic length Len.
 * Source: Grosse, Ghahramani and Adams, "Sandwiching the marginal likelihood using bidirectional
 * Monte Carlo" (2015).
 */
public final class PassSource implements WeightSource {

  /** Without a time limit, the search for an allowed state ends after passes this long. */
  private static final double SEARCH_STEPS_PER_SITE = 2000;

  /** The loss of the passes that run for a curve alone. */
  private static final double CURVE_LOSS = 0.1;

  /** The tasks that a curve needs for its standard errors to mean something. */
  private static final int LEAST_CURVE_TASKS = 8;

  /**
   * Passes that are this many times shorter than the main ones lag too far behind to join their
   * curve.
   */
  private static final int MOST_POOLED_SHORTNESS = 4;

  /** Makes the sources. They serve every model. */
  public static class Factory implements WeightSource.Factory {
    @Override
    public String name() {
      return "passes";
    }

    @Override
    public List<WeightSource> create(
        SourceSetup setup, List<Integer> rows, BiConsumer<Integer, RefusalException> refused) {
      return setup.settings().method() == MethodName.MINI_BUCKET
          ? List.of()
          : Legs.of(setup, rows, refused).stream()
              .<WeightSource>map(leg -> new PassSource(setup, leg))
              .toList();
    }
  }

  private final SourceSetup setup;
  private final Leg leg;
  private final List<Integer> rows;
  private final List<PassStage> stages = new ArrayList<>();
  private final PassPlanner planner;
  private final PassRounds rounds;
  private boolean oracleGaveUp;

  private PassSource(SourceSetup setup, Leg leg) {
    this.setup = setup;
    this.leg = leg;
    this.rows = leg.rows().stream().map(Leg.Row::index).toList();
    this.planner =
        new PassPlanner(setup.context().model(), leg, stages, setup.settings().groupSize());
    this.rounds = new PassRounds(setup, leg);
  }

  @Override
  public List<Integer> rows() {
    return rows;
  }

  @Override
  public Optional<RoundRequest> propose(PlanningState now) {
    if (oracleGaveUp || isHopeless(now)) {
      return Optional.empty();
    }
    boolean lagsBehind =
        !stages.isEmpty() && PassPlanner.refutation(now, planner.mostPromising(now)) > 1;
    return Optional.of(
        rounds.forEnds(
            now,
            planner.next(now, isSearching(now)),
            stages.stream().mapToDouble(PassStage::weights).sum(),
            lagsBehind));
  }

  /**
   * The curve is fair once a schedule that suits the model has had a few tasks. Its errors then
   * fall as the root of their number.
   */
  @Override
  public Optional<RoundRequest> proposeForCurve(PlanningState now, double roughness) {
    if (oracleGaveUp) {
      return Optional.empty();
    }
    double loss =
        stages.isEmpty()
            ? CURVE_LOSS
            : Math.min(
                CURVE_LOSS, stages.get(stages.size() - 1).loss(setup.settings().groupSize()));
    PlanningState unhurried =
        new PlanningState(
            Collections.nCopies(now.band().size(), new ConfidenceSequence(1)),
            0,
            Math.max(loss, Math.min(CURVE_LOSS, now.tolerance())),
            now.work(),
            now.budget().resumable(),
            now.nextIndex());
    PassPlanner.Step step = planner.next(unhurried, false);
    Optional<CurveSamples> samples =
        samples().filter(some -> some.blocks().size() >= LEAST_CURVE_TASKS);
    if (samples.isEmpty() || step.isPilot()) {
      return Optional.of(rounds.forCurve(step, LEAST_CURVE_TASKS / 2));
    }
    // Fresh draws at every step cost too much to be spent on smoothness.
    boolean refines = Double.isFinite(roughness) && leg.last().samplers().kernel().isPresent();
    double excess = refines ? Math.pow(samples.get().roughness() / roughness, 2) - 1 : 0;
    return excess > 0
        ? Optional.of(rounds.forCurve(step, Math.min(0.5, excess) * samples.get().blocks().size()))
        : Optional.empty();
  }

  @Override
  public Task<TaskContext, TaskEvidence> task(TaskPlan plan, long index) {
    return PassRounds.task(plan.details().as(Pass.class), index);
  }

  @Override
  public boolean learn(TaskPlan plan, TaskEvidence result) {
    Pass pass = plan.details().as(Pass.class);
    Pass.Notes notes = result.notes().as(Pass.Notes.class);
    oracleGaveUp |= notes.directions().isEmpty();
    if (!notes.directions().isEmpty() && leg.fits(pass)) {
      if (stages.isEmpty() || stages.get(stages.size() - 1).pass().stage() != pass.stage()) {
        stages.add(new PassStage(pass));
      }
      List<Weights> all = result.weights();
      stages
          .get(stages.size() - 1)
          .add(
              pass.route(), all.subList(all.size() - notes.directions().size(), all.size()), notes);
    }
    return !oracleGaveUp;
  }

  /** Whether no pass has yet shown that some state meets the constraints. */
  private boolean isSearching(PlanningState now) {
    Ends ends = now.evidence().shown(Guarantee.UNPROVEN);
    return !stages.isEmpty()
        && Double.isFinite(stages.get(0).pass().range().logLeastWeight())
        && (ends.low() == LogMath.ZERO || now.evidence().findsNone(ends));
  }

  private boolean hasStalled(PlanningState now) {
    if (stages.isEmpty() || isSearching(now)) {
      return false;
    }
    PassStage stage = planner.mostPromising(now);
    return planner.trend(stage).hasStalled()
        || (stages.size() > 2 && PassPlanner.refutation(now, stage) > 0);
  }

  private boolean isHopeless(PlanningState now) {
    boolean impatient = now.work() > WorkBudget.PATIENCE_NANOS;
    boolean searchedEnough =
        isSearching(now)
            && (impatient
                || planner.mostPromising(now).length()
                    > SEARCH_STEPS_PER_SITE * setup.context().model().sites());
    boolean blurred = leg.last().ranges().get(0).slack() >= now.tolerance() && !stages.isEmpty();
    return !now.budget().hasTimeLimit()
        && (searchedEnough || (impatient && hasStalled(now)) || blurred);
  }

  @Override
  public Summary summary(PlanningState now) {
    PassSamplers samplers = leg.rows().get(rows.indexOf(now.row())).samplers();
    List<String> warnings = new ArrayList<>();
    if (oracleGaveUp) {
      warnings.add(
          "The sampler '"
              + samplers.approach().sampler()
              + "' could not deliver a sample within mixing.max-sweeps, so the run ended early.");
    }
    boolean unprovenAndLossy =
        samplers.returnBasis() == Guarantee.UNPROVEN
            && mainStage().filter(PassStage::losesTooMuch).isPresent();
    double epsilon = setup.settings().accuracy().epsilon();
    if (!now.evidence().isSettled(epsilon)
        && !now.evidence().meets(epsilon)
        && (unprovenAndLossy || hasStalled(now.at(leg.last().index())))) {
      warnings.add(
          "The gap between the two directions does not shrink as it should with longer passes, a sign of stuck chains.");
    }
    return new Summary(samplers.approach(), false, warnings);
  }

  private Optional<PassStage> mainStage() {
    return stages.stream().max(Comparator.comparingDouble(PassStage::effort));
  }

  @Override
  public Optional<CurveSamples> samples() {
    return mainStage()
        .map(
            main -> {
              TaskHistograms blocks = new TaskHistograms();
              stages.stream()
                  .filter(
                      stage ->
                          stage.pass().range().equals(main.pass().range())
                              && MOST_POOLED_SHORTNESS * stage.length() >= main.length())
                  .forEach(stage -> blocks.addAll(stage.energies()));
              return new CurveSamples(main.pass().range(), main.pass().schedule(), blocks);
            });
  }
}
