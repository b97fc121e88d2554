package org.partita.estimator.internal.source.passes;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.partita.estimator.internal.confidence.ConfidenceSequence;
import org.partita.estimator.internal.curve.TaskHistograms;
import org.partita.estimator.internal.source.CurveSamples;
import org.partita.estimator.internal.source.PlanningState;
import org.partita.estimator.internal.source.RoundRequest;
import org.partita.estimator.internal.source.SourceSetup;

/** The energies that passes give a curve, and the planning of passes that run for a curve alone. */
record PassCurves(SourceSetup setup, Leg leg, PassPlanner planner) {
  /** The loss of the passes that run for a curve alone. */
  private static final double CURVE_LOSS = 0.1;

  /** The tasks that a curve needs for its standard errors to mean something. */
  private static final int LEAST_TASKS = 8;

  /**
   * Passes that are this many times shorter than the main ones lag too far behind to join their
   * curve.
   */
  private static final int MOST_POOLED_SHORTNESS = 4;

  /**
   * The energies from the anchor that has had most work, for each beta at which its passes end. A
   * range is left out if it had only a pilot and a longer one covers it.
   */
  static List<CurveSamples> samples(List<PassStage> stages) {
    Comparator<PassStage> byEffort = Comparator.comparingDouble(PassStage::effort);
    List<PassStage> mains =
        stages.stream()
            .collect(
                Collectors.toMap(
                    stage -> stage.pass().range(),
                    stage -> stage,
                    BinaryOperator.maxBy(byEffort),
                    LinkedHashMap::new))
            .values()
            .stream()
            .sorted(byEffort.reversed())
            .toList();
    return mains.stream()
        .filter(main -> main.pass().range().anchor() == mains.get(0).pass().range().anchor())
        .filter(
            main ->
                main.pass().range().betas().width() >= mains.get(0).pass().range().betas().width()
                    || main.tasks() >= LEAST_TASKS)
        .map(main -> pooled(main, stages))
        .toList();
  }

  private static CurveSamples pooled(PassStage main, List<PassStage> stages) {
    TaskHistograms histograms = new TaskHistograms();
    stages.stream()
        .filter(
            stage ->
                stage.pass().range().equals(main.pass().range())
                    && MOST_POOLED_SHORTNESS * stage.length() >= main.length())
        .forEach(stage -> histograms.addAll(stage.energies()));
    return new CurveSamples(main.pass().range(), main.pass().schedule(), histograms);
  }

  /**
   * The curve is fair once a schedule that suits the model has had a few tasks. Its errors then
   * fall as the root of their number.
   */
  Optional<RoundRequest> next(PlanningState now, double roughness) {
    List<PassStage> stages = planner.stages();
    double loss =
        stages.isEmpty()
            ? CURVE_LOSS
            : Math.min(
                CURVE_LOSS, stages.get(stages.size() - 1).loss(setup.settings().groupSize()));
    PlanningState unhurried =
        new PlanningState(
            Collections.nCopies(now.band().size(), new ConfidenceSequence(1)),
            now.starts(),
            0,
            Math.max(loss, Math.min(CURVE_LOSS, now.tolerance())),
            now.work(),
            now.budget().resumable(),
            now.nextIndex());
    PassPlanner.Step step = planner.next(unhurried, false);
    PassRounds rounds = new PassRounds(setup, leg);
    Optional<CurveSamples> samples =
        samples(stages).stream().findFirst().filter(some -> some.blocks().size() >= LEAST_TASKS);
    if (samples.isEmpty() || step.isPilot()) {
      return Optional.of(rounds.forCurve(step, LEAST_TASKS / 2));
    }
    // Fresh draws at every step cost too much to be spent on smoothness.
    boolean refines = Double.isFinite(roughness) && leg.last().samplers().kernel().isPresent();
    double excess = refines ? Math.pow(samples.get().roughness() / roughness, 2) - 1 : 0;
    return excess > 0
        ? Optional.of(rounds.forCurve(step, Math.min(0.5, excess) * samples.get().blocks().size()))
        : Optional.empty();
  }
}
