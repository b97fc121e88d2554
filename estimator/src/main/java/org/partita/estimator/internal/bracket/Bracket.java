package org.partita.estimator.internal.bracket;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Predicate;
import org.partita.api.Approach;
import org.partita.api.Cost;
import org.partita.api.Guarantee;
import org.partita.api.Interval;
import org.partita.api.Trace;
import org.partita.api.internal.LogMath;
import org.partita.estimator.internal.oracle.Trust;
import org.partita.estimator.internal.problem.CertainBound;
import org.partita.estimator.internal.problem.Ends;
import org.partita.estimator.internal.problem.Estimation;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.run.Run;

/**
 * Encloses ln Z between two running bounds, and stops as soon as they are close enough.
 *
 * <p>It asks its sources for rounds of tasks, and feeds every weight to one {@link
 * ConfidenceSequence}. It assumes only that each weight has the mean that its bet states. The
 * interval then holds with the stated confidence whenever the run stops. The cost is that of the
 * sources. docs/bracket.md has the proof.
 */
final class Bracket implements Estimation {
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
   * The least counted work that a curve may add to a run, if it was asked for by name and if not.
   */
  private static final double REQUIRED_CURVE_NANOS = 1e10;

  private static final double IMPLIED_CURVE_NANOS = 3e8;

  private final BracketSetup setup;
  private final Settings settings;
  private final Run run;
  private final double epsilon;
  private final Map<String, WeightSource> sources;
  private final Optional<Inheritance> inheritance;
  private final ConfidenceSequence evidence;
  private final BracketRounds rounds;

  Bracket(BracketSetup setup, Map<String, WeightSource> sources) {
    this.setup = setup;
    this.settings = setup.settings();
    this.run = setup.run();
    this.epsilon = settings.accuracy().epsilon();
    this.sources = sources;
    this.inheritance = run.decided(Inheritance.DECISION, Inheritance.class);
    this.evidence =
        new ConfidenceSequence(
            inheritance.map(Inheritance::delta).orElse(settings.accuracy().delta()));
    this.rounds =
        new BracketRounds(setup, sources, evidence, inheritance.map(Inheritance::tasks).orElse(0L));
    evidence.add(
        FixedEnds.certain(
            LogMath.ZERO, CertainBound.high(setup.problem()), setup.trust().ofModel()));
    inheritance.ifPresent(
        earlier -> {
          evidence.add(earlier.fixed());
          run.spend(earlier.spent());
        });
  }

  @Override
  public Outcome estimate() {
    List<String> warnings = new ArrayList<>();
    try {
      if (inheritance.isEmpty() || !evidence.meets(epsilon)) {
        runRounds(proposal -> true);
      }
    } catch (CancellationException stopped) {
      evidence.refresh();
      if (!evidence.isSettled(epsilon)) {
        warnings.add(
            evidence.meets(epsilon)
                ? "The run was stopped before the proven interval was as narrow as asked."
                : "The run was stopped before the interval was as narrow as asked.");
      }
    }
    Guarantee within =
        settings.accuracy().requireProof()
            ? Guarantee.PROVEN
            : evidence.isSettled(epsilon) ? Guarantee.ASSUMED : evidence.weakestUsable();
    Approach approach = approach(evidence.basisOf(within));
    sources.values().forEach(source -> warnings.addAll(source.summary(standing()).warnings()));
    if (evidence.shown(Guarantee.PROVEN).high() > LogMath.ZERO) {
      completeCurve(approach);
    }

    Ends ends = evidence.shown(within);
    Guarantee guarantee = Trust.weakest(approach.guarantee(), evidence.basisOf(within));
    boolean converged =
        within == Guarantee.UNPROVEN ? evidence.meets(epsilon) : ends.meets(epsilon);
    if (ends.low() > ends.high()) {
      warnings.add(
          "The two ends crossed, a sign of stuck chains or a faulty sampler, so neither can be relied on.");
      Interval between = Interval.between(ends.low(), ends.high());
      ends = new Ends(between.low(), ends.point(), between.high());
      guarantee = Guarantee.UNPROVEN;
    }
    boolean lowerEndProven =
        approach.lowerEndProven() && ends.low() == evidence.shown(Guarantee.PROVEN).low();
    return new Outcome(
        ends,
        evidence.shown(Guarantee.PROVEN),
        converged,
        evidence.findsNone(ends),
        new Approach(
            approach.method(),
            approach.sampler(),
            approach.choice(),
            approach.guarantee() == Guarantee.EXACT && converged ? Guarantee.EXACT : guarantee,
            lowerEndProven,
            approach.evidence(),
            Optional.empty()),
        cost(),
        trace(),
        warnings);
  }

  @Override
  public Forecast forecast() {
    Optional<WorkSharing.Bid> main = runRounds(Proposal::isPilot);
    Cost pilot = cost();
    Cost rest = main.map(bid -> bid.proposal().forecast().get()).orElse(new Cost(0, 0, 0));
    Approach approach =
        main.map(bid -> source(bid.source()).summary(standing()).approach())
            .orElseGet(
                () ->
                    approach(
                        evidence.basisOf(
                            evidence.isSettled(epsilon)
                                ? Guarantee.ASSUMED
                                : evidence.weakestUsable())));
    return new Forecast(
        approach,
        new Cost(
            pilot.oracleCalls() + rest.oracleCalls(),
            pilot.siteUpdates() + rest.siteUpdates(),
            pilot.seconds() + rest.seconds()));
  }

  /** Runs rounds until the run is over, or until a proposal is turned down. */
  private Optional<WorkSharing.Bid> runRounds(Predicate<Proposal> accepted) {
    while (!evidence.isSettled(epsilon)) {
      if (rounds.resumeNext(goal -> true)) {
        continue;
      }
      Standing now = standing();
      List<WorkSharing.Bid> bids =
          sources.entrySet().stream()
              .flatMap(
                  source ->
                      source
                          .getValue()
                          .propose(now)
                          .map(
                              proposal ->
                                  new WorkSharing.Bid(
                                      source.getKey(), proposal, rounds.work(source.getKey())))
                          .stream())
              .toList();
      Optional<WorkSharing.Bid> next =
          WorkSharing.choose(bids, now.horizon(), evidence.meets(epsilon));
      if (next.isEmpty() || !accepted.test(next.get().proposal())) {
        return next;
      }
      Proposal proposal = next.get().proposal();
      rounds.start(
          next.get().source(),
          proposal,
          proposal.prospect().proves() ? BracketLog.Goal.PROOF : BracketLog.Goal.ESTIMATE);
    }
    return Optional.empty();
  }

  /**
   * If the answer came from a source that gives no curve, another gets a little work for that
   * alone.
   */
  private void completeCurve(Approach main) {
    double allowed =
        switch (settings.curve()) {
          case NONE -> 0;
          case IMPLIED -> Math.max(IMPLIED_CURVE_NANOS, rounds.work() / 4);
          case REQUIRED -> Math.max(REQUIRED_CURVE_NANOS, rounds.work());
        };
    double limit = rounds.work() + allowed;
    try {
      boolean resuming = allowed > 0;
      while (resuming) {
        resuming = rounds.resumeNext(goal -> goal == BracketLog.Goal.CURVE);
      }
      for (Map.Entry<String, WeightSource> source : sources.entrySet()) {
        boolean free =
            !rounds.hasStoredRounds() && !rounds.isInterrupted() && inheritance.isEmpty();
        while (allowed > 0
            && free
            && !source.getValue().summary(standing()).approach().equals(main)) {
          Optional<Proposal> next = source.getValue().proposeForCurve(standing());
          if (next.isEmpty()
              || (rounds.work() + next.get().nanos() > limit && rounds.work(source.getKey()) > 0)) {
            break;
          }
          rounds.start(source.getKey(), next.get(), BracketLog.Goal.CURVE);
        }
      }
    } catch (CancellationException stopped) {
      // The curve stays as rough as it is.
    }
  }

  /**
   * A run with a checkpoint may be continued, so it aims at the full accuracy whatever its time
   * limit. Any other run aims at the width that its time allows.
   */
  private Standing standing() {
    double limit = settings.firstRun().timeLimit() * 1e9;
    double work = rounds.work();
    double proofBudget =
        run.stopwatch().hasLimit()
            ? Math.min(MOST_PROOF_NANOS, ASSUMED_CORES * run.stopwatch().limitSeconds() * 1e9)
            : settings.accuracy().requireProof()
                ? MOST_PROOF_NANOS
                : settings.tables().proofSeconds() * 1e9;
    return new Standing(
        evidence,
        Math.min(LOOSEST_AIM, Math.log1p(epsilon)),
        work,
        run.log().isKept() ? Double.POSITIVE_INFINITY : Math.max(limit, 2 * work),
        LONGEST_TASK_SHARE * Math.max(limit, work),
        proofBudget,
        run.stopwatch().hasLimit(),
        rounds.nextIndex());
  }

  /** The account of the source that has done most towards ends on some basis. */
  private Approach approach(Guarantee basis) {
    Standing now = standing();
    Comparator<String> byFit =
        Comparator.<String, Boolean>comparing(name -> source(name).summary(now).settlesAlone())
            .thenComparing(
                name ->
                    source(name).summary(now).approach().guarantee() == basis
                        && (rounds.work(name) > 0 || inheritance.isPresent()))
            .thenComparingDouble(rounds::work)
            .thenComparing(name -> !source(name).summary(now).approach().sampler().equals("none"));
    String best =
        sources.keySet().stream()
            .filter(name -> source(name).summary(now).canAnswer())
            .max(byFit)
            .orElseThrow();
    return source(best).summary(now).approach();
  }

  private WeightSource source(String name) {
    return Objects.requireNonNull(sources.get(name));
  }

  private Cost cost() {
    return run.cost(setup.context().model().sites());
  }

  private Trace trace() {
    WeightSource.Summary summary =
        sources.values().stream()
            .map(source -> source.summary(standing()))
            .max(Comparator.comparingInt(one -> one.schedule().size()))
            .orElseThrow();
    Optional<Inheritance> better =
        inheritance.filter(
            earlier ->
                summary.curve().isEmpty() || 2 * earlier.spent().sweeps() >= run.spent().sweeps());
    return new Trace(
        better.map(Inheritance::curve).orElse(summary.curve()),
        run.progress().history(),
        better.map(Inheritance::schedule).orElse(summary.schedule()),
        settings.accuracy().kappa(),
        run.spent().distance());
  }
}
