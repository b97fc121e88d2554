package org.partita.estimator.internal.source.passes;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.internal.elimination.Proposal;
import org.partita.api.internal.elimination.Proposals;
import org.partita.estimator.internal.annealing.Schedule;
import org.partita.estimator.internal.confidence.LogMoments;
import org.partita.estimator.internal.oracle.EliminationCache;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.problem.AnnealingRange;
import org.partita.estimator.internal.run.Fields;
import org.partita.estimator.internal.run.Spending;
import org.partita.estimator.internal.run.Streams;
import org.partita.estimator.internal.run.Task;
import org.partita.estimator.internal.source.TaskEvidence;

/**
 * Looks for the beta nearest the target at which a proposal is close enough to anchor the passes.
 * It bisects the steps of their schedule. Each probe builds a proposal and draws from it, and no
 * bound depends on the result.
 */
final class AnchorSearch {
  /** Passes that need less work than this are not worth a search. */
  private static final double LEAST_REMAINING_NANOS = 2e10;

  private static final double CLOSER_PROPOSAL_NANOS = 1e11;
  private static final int BISECTIONS = 5;

  /** A build may take this share of the work that the passes would need. */
  private static final double BUILD_SHARE = 0.01;

  /** An anchor must save this share of the steps. */
  private static final double LEAST_SAVING = 0.2;

  private static final int DRAWS = 256;

  /** A build at one beta of a range, which gives up after some counted work. */
  record Probe(AnnealingRange range, double beta, Proposals.Recipe recipe, double mostNanos)
      implements Serializable {}

  /** What a probe found. It has no draws if the build gave up. */
  record Finding(LogMoments draws, double allowance) {}

  private record Done(Probe probe, Finding finding) {}

  record Running(Probe probe, long index) implements Task<TaskContext, TaskEvidence> {
    @Override
    public Task.Result<TaskEvidence> run(TaskContext context) {
      Finding finding;
      try {
        Proposal proposal =
            context.sums().affordableProposal(probe.beta, probe.recipe, probe.mostNanos, true);
        UniformRandomProvider random = context.streams().get(Streams.Purpose.WEIGHTS, index, 0);
        finding =
            new Finding(LogMoments.of(proposal.draw(DRAWS, random, null)), proposal.allowance());
      } catch (Proposals.GaveUp stopped) {
        finding = new Finding(LogMoments.NONE, 0);
      }
      return new Task.Result<>(
          new TaskEvidence(List.of(), List.of(), Fields.of(finding)), Spending.NONE);
    }
  }

  /** The probes by their beta, in the order in which they were made. */
  private final Map<Double, List<Done>> probes = new LinkedHashMap<>();

  void add(Probe probe, Finding finding) {
    probes.computeIfAbsent(probe.beta, beta -> new ArrayList<>()).add(new Done(probe, finding));
  }

  private Optional<Probe> first() {
    return probes.values().stream().map(atBeta -> atBeta.get(0).probe).findFirst();
  }

  boolean isOver() {
    return probes.size() >= BISECTIONS;
  }

  /**
   * The proposal with the greatest mean log weight is the closest. Another may vary less, but only
   * because it misses a phase.
   */
  private static Optional<Done> closeEnough(List<Done> atBeta, double aim) {
    return atBeta.stream()
        .filter(done -> done.finding.draws.positive() == DRAWS)
        .max(Comparator.comparingDouble(done -> done.finding.draws.meanLog()))
        .filter(done -> done.finding.draws.spread() <= aim && done.finding.allowance < aim / 16);
  }

  private Optional<Done> nearest(double aim) {
    return probes.values().stream()
        .flatMap(atBeta -> closeEnough(atBeta, aim).stream())
        .min(Comparator.comparingDouble(done -> Math.abs(done.probe.range.to() - done.probe.beta)));
  }

  /** The anchor that a finished search has found, if any. */
  Optional<ProposalAnchor> anchor(double aim, EliminationCache sums) {
    return nearest(aim)
        .filter(done -> isOver())
        .map(
            done ->
                ProposalAnchor.at(
                    done.probe.beta,
                    done.probe.range,
                    done.probe.recipe,
                    done.finding.allowance,
                    sums));
  }

  /**
   * The next probes, one with and one without phases.
   *
   * @param schedule the passes' schedule on the range
   * @param remainingNanos the work that they would need without an anchor
   */
  List<Probe> next(AnnealingRange range, Schedule schedule, double remainingNanos, double aim) {
    boolean isDue =
        first()
            .map(probe -> probe.range.equals(range))
            .orElse(remainingNanos >= LEAST_REMAINING_NANOS && Double.isFinite(remainingNanos));
    if (isOver() || !isDue) {
      return List.of();
    }
    double good = nearest(aim).map(done -> shareBefore(schedule, done.probe.beta)).orElse(0.0);
    double bad =
        probes.keySet().stream()
            .mapToDouble(beta -> shareBefore(schedule, beta))
            .filter(share -> share > good)
            .min()
            .orElse(1);
    double beta = betaAfter(schedule, (good + bad) / 2);
    if ((good + bad) / 2 < LEAST_SAVING || probes.containsKey(beta) || beta == range.to()) {
      return List.of();
    }
    double mostNanos = first().map(Probe::mostNanos).orElse(BUILD_SHARE * remainingNanos);
    boolean closer = mostNanos >= BUILD_SHARE * CLOSER_PROPOSAL_NANOS;
    return Stream.of(false, true)
        .map(phases -> new Proposals.Recipe(closer ? 1e-5 : 1e-4, closer ? 1024 : 256, phases))
        .map(recipe -> new Probe(range, beta, recipe, mostNanos))
        .toList();
  }

  /** The share of a schedule's steps that come before a beta. */
  private static double shareBefore(Schedule schedule, double beta) {
    double[] knots = schedule.knots();
    return IntStream.range(0, schedule.cells())
            .mapToDouble(
                cell ->
                    (double) schedule.steps()[cell]
                        * Math.max(
                            0, Math.min(1, (beta - knots[cell]) / (knots[cell + 1] - knots[cell]))))
            .sum()
        / (double) schedule.length();
  }

  private static double betaAfter(Schedule schedule, double share) {
    double left = share * (double) schedule.length();
    int cell = 0;
    while (cell < schedule.cells() - 1 && left > (double) schedule.steps()[cell]) {
      left -= (double) schedule.steps()[cell++];
    }
    double[] knots = schedule.knots();
    return knots[cell] + left / (double) schedule.steps()[cell] * (knots[cell + 1] - knots[cell]);
  }
}
