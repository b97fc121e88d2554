package org.partita.estimator.internal.bracket;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.partita.api.Chains;
import org.partita.api.Cost;
import org.partita.api.CurvePoint;
import org.partita.api.Guarantee;
import org.partita.api.internal.LogMath;
import org.partita.estimator.internal.curve.Curve;
import org.partita.estimator.internal.oracle.ChosenOracle;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.problem.AnnealingRange;
import org.partita.estimator.internal.problem.Ends;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.run.Fields;
import org.partita.estimator.internal.run.Task;

/**
 * Weights from annealing passes: outward from an anchor for the lower end, and back from the target
 * for the upper end.
 *
 * <p>It assumes an invariant kernel, which need not mix, and for the upper end an oracle at the
 * target. The cost is about {@code 4 ln(2 / delta) (Len / epsilon)^2} sweeps times the kernel's
 * autocorrelation, for a thermodynamic length Len. Source: Grosse, Ghahramani and Adams,
 * "Sandwiching the marginal likelihood using bidirectional Monte Carlo" (2015).
 */
public final class PassSource implements WeightSource {
  /**
   * Without a time limit, a run whose loss has stopped falling ends after this much counted work.
   */
  private static final double PATIENCE_NANOS = 6e10;

  /** Without a time limit, the search for an allowed state ends after passes this long. */
  private static final double SEARCH_STEPS_PER_SITE = 2000;

  /** A round has at most this many times the tasks that its schedule has had, and at least 4. */
  private static final int ROUND_GROWTH = 3;

  /** The loss of the passes that run for a curve alone. */
  private static final double CURVE_LOSS = 0.1;

  private static final int LEAST_ROUND = 4;

  /** The share of the work for passes that another source has shown to miss most of Z. */
  private static final double LAGGING_SHARE = 0.15;

  private static final int MOST_ROUND = 1 << 20;
  private static final double TRIAL_NANOS = 2e8;

  /** Makes the source. It serves every model. */
  public static class Factory implements WeightSource.Factory {
    @Override
    public String name() {
      return "passes";
    }

    @Override
    public Optional<WeightSource> create(BracketSetup setup) {
      return setup.settings().method() == MethodName.MINI_BUCKET
          ? Optional.empty()
          : Optional.of(new PassSource(setup, setup.candidates().ranges()));
    }
  }

  private final BracketSetup setup;
  private final PassSamplers samplers;
  private final List<PassStage> stages = new ArrayList<>();
  private final PassPlanner planner;
  private final double slack;
  private boolean oracleGaveUp;

  private PassSource(BracketSetup setup, List<AnnealingRange> ranges) {
    this.setup = setup;
    this.slack = ranges.get(0).slack();
    this.samplers = PassSamplers.choose(setup, ranges);
    this.planner =
        new PassPlanner(
            setup.context().model(), ranges, samplers, stages, setup.settings().groupSize());
  }

  @Override
  public Optional<Proposal> propose(Standing now) {
    return oracleGaveUp || isHopeless(now)
        ? Optional.empty()
        : Optional.of(round(now, planner.next(now, isSearching(now))));
  }

  /** The curve is fair once a schedule that suits the model has had a round. */
  @Override
  public Optional<Proposal> proposeForCurve(Standing now) {
    PassPlanner.Step step =
        planner.next(
            new Standing(
                new ConfidenceSequence(1),
                CURVE_LOSS,
                now.work(),
                Double.POSITIVE_INFINITY,
                now.longestTask(),
                0,
                true,
                now.nextIndex()),
            false);
    return oracleGaveUp || step.tasksSoFar() >= 2 * LEAST_ROUND
        ? Optional.empty()
        : Optional.of(round(now, step));
  }

  private Proposal round(Standing now, PassPlanner.Step step) {
    int routes = samplers.routes().size();
    int weightsPerTurn = samplers.weightsPerTurn(step.groupSize());
    double variance = Math.expm1(step.loss());
    double shortfall =
        (now.evidence().shortfall(End.LOWER, samplers.outwardBasis(), step.aim())
                + now.evidence().shortfall(End.UPPER, samplers.returnBasis(), step.aim()))
            / 2;
    double turns =
        Math.max(1, Math.ceil(shortfall / Stakes.growth(step.aim(), variance) / weightsPerTurn));
    int size =
        step.isPilot()
            ? (weightsPerTurn > 2 ? 2 : LEAST_ROUND)
            : (int)
                Math.max(
                    LEAST_ROUND,
                    Math.min(
                        MOST_ROUND,
                        2
                            * Math.ceil(
                                Math.min(turns * routes, ROUND_GROWTH * step.tasksSoFar()) / 2)));
    double stake =
        Stakes.unbounded(
            step.aim(),
            variance,
            stages.stream().mapToDouble(PassStage::weights).sum()
                + (double) weightsPerTurn * size / routes);
    List<TaskPlan> plans =
        samplers.routes().stream()
            .map(route -> plan(pass(step, route, step.schedule()), stake))
            .toList();
    double turnNanos = plans.stream().mapToDouble(TaskPlan::nanos).sum();
    // Longer passes reach the wanted loss for work in proportion to their present one.
    double remaining =
        Math.min(
                turns, 2 * shortfall * step.loss() / (step.aim() * step.aim()) / weightsPerTurn + 1)
            * turnNanos
            * Math.pow(step.aim() / now.tolerance(), 2);
    boolean lagsBehind =
        !stages.isEmpty() && PassPlanner.refutation(now, planner.mostPromising(now)) > 1;
    Proposal.Prospect prospect =
        new Proposal.Prospect(
            samplers.returnBasis() != Guarantee.UNPROVEN,
            Double.isNaN(remaining) ? Double.POSITIVE_INFINITY : remaining,
            lagsBehind ? LAGGING_SHARE : 1);
    return new Proposal(
        plans,
        size,
        step.isPilot() || (step.tasksSoFar() == 0 && step.loss() > 2 * step.aim()),
        prospect,
        () -> forecast(step, turns));
  }

  private Pass pass(PassPlanner.Step step, Pass.Route route, Schedule schedule) {
    return new Pass(
        route,
        step.stage(),
        step.range(),
        schedule,
        samplers.kernel().stream().toList(),
        samplers.oracle().map(ChosenOracle::ref).stream().toList(),
        step.groupSize(),
        step.usualGroupSize(),
        setup.settings().accuracy().kappa());
  }

  /** Round trips on a longer schedule are less wrong, so each stage's replace those before. */
  private TaskPlan plan(Pass pass, double stake) {
    int series = pass.oracle().isEmpty() ? pass.stage() : 0;
    List<Bet> bets =
        pass.route().kinds().stream()
            .map(
                kind ->
                    new Bet(
                        kind,
                        kind == Bet.Kind.DIRECT ? samplers.outwardBasis() : samplers.returnBasis(),
                        stake,
                        pass.range().slack(),
                        0,
                        series))
            .toList();
    double nanos =
        samplers.stepNanos() * (double) pass.schedule().length() / samplers.routes().size()
            + (pass.route() == Pass.Route.RETURN ? samplers.startNanos(pass.groupSize()) : 0);
    return new TaskPlan(bets, pass.range().logLeastWeight(), nanos, Fields.of(pass));
  }

  @Override
  public Task<TaskContext, Drawn> task(TaskPlan plan, long index) {
    return task(plan.details().as(Pass.class), index);
  }

  private static Task<TaskContext, Drawn> task(Pass pass, long index) {
    return pass.route() == Pass.Route.DRAWS
        ? new DrawnPassTask(pass, index)
        : new KernelPassTask(pass, index);
  }

  @Override
  public boolean learn(TaskPlan plan, Drawn result) {
    Pass pass = plan.details().as(Pass.class);
    List<PassNotes> notes = result.notes().as(Pass.Notes.class).directions();
    oracleGaveUp |= notes.isEmpty();
    if (!notes.isEmpty()) {
      if (stages.isEmpty() || stages.get(stages.size() - 1).pass().stage() != pass.stage()) {
        stages.add(new PassStage(pass));
      }
      stages.get(stages.size() - 1).add(pass.route(), result.weights(), notes);
    }
    return !oracleGaveUp;
  }

  /** Whether no pass has yet shown that some state meets the constraints. */
  private boolean isSearching(Standing now) {
    Ends ends = now.evidence().shown(Guarantee.UNPROVEN);
    return !stages.isEmpty()
        && Double.isFinite(stages.get(0).pass().range().logLeastWeight())
        && (ends.low() == LogMath.ZERO || now.evidence().findsNone(ends));
  }

  private boolean hasStalled(Standing now) {
    if (stages.isEmpty() || isSearching(now)) {
      return false;
    }
    PassStage stage = planner.mostPromising(now);
    return planner.trend(stage).hasStalled()
        || (stages.size() > 2 && PassPlanner.refutation(now, stage) > 0);
  }

  private boolean isHopeless(Standing now) {
    boolean impatient = now.work() > PATIENCE_NANOS;
    boolean searchedEnough =
        isSearching(now)
            && (impatient
                || planner.mostPromising(now).length()
                    > SEARCH_STEPS_PER_SITE * setup.context().model().sites());
    return !now.hasTimeLimit()
        && (searchedEnough
            || (impatient && hasStalled(now))
            || (slack >= now.tolerance() && !stages.isEmpty()));
  }

  @Override
  public Summary summary(Standing now) {
    Optional<PassStage> main = stages.stream().max(Comparator.comparingDouble(PassStage::effort));
    List<String> warnings = new ArrayList<>();
    if (oracleGaveUp) {
      warnings.add(
          "The sampler '"
              + samplers.approach().sampler()
              + "' could not deliver a sample within mixing.max-sweeps, so the run ended early.");
    }
    boolean unprovenAndLossy =
        samplers.returnBasis() == Guarantee.UNPROVEN
            && main.filter(PassStage::losesTooMuch).isPresent();
    double epsilon = setup.settings().accuracy().epsilon();
    if (!now.evidence().isSettled(epsilon)
        && !now.evidence().meets(epsilon)
        && (unprovenAndLossy || hasStalled(now))) {
      warnings.add(
          "The gap between the two directions does not shrink as it should with longer passes, a sign of stuck chains.");
    }
    return new Summary(
        samplers.approach(),
        false,
        main.map(this::curve).orElse(List.of()),
        main.map(stage -> stage.pass().schedule().shown()).orElse(List.of()),
        warnings);
  }

  /**
   * The curve of the main stage. The groups of other stages from its anchor count by their effort.
   */
  private List<CurvePoint> curve(PassStage main) {
    Map<Curve, Double> others = new LinkedHashMap<>();
    stages.stream()
        .filter(stage -> stage != main && stage.pass().range().equals(main.pass().range()))
        .forEach(
            stage -> others.put(stage.curve(), stage.effortPerGroup() / main.effortPerGroup()));
    return main.curve().pooledWith(others);
  }

  /** A shortened task times the steps, and a very short return task the starts. */
  private Cost forecast(PassPlanner.Step step, double turns) {
    List<Pass.Route> routes = samplers.routes();
    double steps = (double) step.schedule().length();
    Schedule trial =
        step.schedule().scaled(Math.min(1, TRIAL_NANOS / (samplers.stepNanos() * steps)));
    double seconds =
        routes.size()
            * steps
            / (double) trial.length()
            * secondsPerTask(pass(step, routes.get(0), trial));
    if (routes.contains(Pass.Route.RETURN)) {
      seconds += secondsPerTask(pass(step, Pass.Route.RETURN, step.schedule().scaled(0)));
    }
    double calls =
        samplers.oracle().isEmpty()
            ? 0
            : samplers.weightsPerTurn(step.groupSize())
                * (samplers.kernel().isEmpty() ? steps + 1 : 1);
    double sweeps =
        calls * samplers.oracle().map(ChosenOracle::sweeps).orElse(0.0)
            + (samplers.kernel().isEmpty() ? 0 : 2 * Chains.LANES * steps);
    return new Cost(
        (long) (turns * calls),
        (long) (turns * sweeps * setup.context().model().sites()),
        turns * seconds);
  }

  private double secondsPerTask(Pass pass) {
    return setup.run().secondsPerTask(setup.context(), task(pass, 0));
  }
}
