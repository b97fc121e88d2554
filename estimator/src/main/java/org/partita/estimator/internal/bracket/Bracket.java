package org.partita.estimator.internal.bracket;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.partita.api.Approach;
import org.partita.api.Cost;
import org.partita.api.Guarantee;
import org.partita.api.Interval;
import org.partita.api.internal.LogMath;
import org.partita.estimator.internal.confidence.Band;
import org.partita.estimator.internal.confidence.ConfidenceSequence;
import org.partita.estimator.internal.confidence.FixedEnds;
import org.partita.estimator.internal.oracle.Trust;
import org.partita.estimator.internal.problem.CertainBound;
import org.partita.estimator.internal.problem.Ends;
import org.partita.estimator.internal.problem.Estimation;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.source.RoundRequest;
import org.partita.estimator.internal.source.SourceSetup;
import org.partita.estimator.internal.source.WeightSource;

/**
 * Encloses ln Z at each beta between two running bounds, and stops as soon as they are close
 * enough.
 *
 * <p>It asks its sources for rounds of tasks, and feeds every weight to a {@link Band}. It assumes
 * only that each weight has the mean that its bet states. All the intervals then hold together with
 * the stated confidence, whenever the run stops. The cost is that of the sources. docs/bracket.md
 * has the proof.
 */
final class Bracket implements Estimation {
  private final SourceSetup setup;
  private final Settings settings;
  private final double epsilon;
  private final Sources sources;
  private final Map<Integer, Outcome> known;
  private final Optional<Inheritance> inheritance;
  private final Band band;
  private final BracketRounds rounds;
  private final Scheduler picker;

  /** {@code known} has the rows that need no source. */
  Bracket(SourceSetup setup, Sources sources, Map<Integer, Outcome> known) {
    this.setup = setup;
    this.settings = setup.settings();
    this.epsilon = settings.accuracy().epsilon();
    this.sources = sources;
    this.known = known;
    this.inheritance = setup.run().decided(Inheritance.DECISION, Inheritance.class);
    this.band =
        new Band(
            setup.problem().betas().size(),
            inheritance.map(Inheritance::delta).orElse(settings.accuracy().delta()));
    this.rounds =
        new BracketRounds(setup, sources, band, inheritance.map(Inheritance::tasks).orElse(0L));
    this.picker = new Scheduler(setup, sources, band, rounds);
    Guarantee ofModel = setup.trust().ofModel();
    known.forEach(
        (row, outcome) ->
            band.row(row)
                .add(FixedEnds.certain(outcome.ends().low(), outcome.ends().high(), ofModel)));
    sources
        .rows()
        .forEach(
            row ->
                band.row(row)
                    .add(
                        FixedEnds.certain(
                            LogMath.ZERO, CertainBound.high(setup.problem().row(row)), ofModel)));
    inheritance.ifPresent(
        earlier -> {
          band.last().add(earlier.fixed());
          setup.run().spend(earlier.spent());
        });
  }

  @Override
  public Outcomes estimate() {
    boolean stopped = false;
    try {
      if (inheritance.isEmpty() || !band.last().meets(epsilon)) {
        runRounds(request -> true);
      }
    } catch (CancellationException e) {
      band.rows().forEach(ConfidenceSequence::refresh);
      stopped = true;
    }
    List<Outcome> rows = new ArrayList<>();
    for (int row = 0; row < band.rows().size(); row++) {
      rows.add(known.containsKey(row) ? known.get(row) : outcome(row, stopped));
    }
    BracketTrace trace = new BracketTrace(setup, sources, rounds, picker, inheritance);
    if (band.last().shown(Guarantee.PROVEN).high() > LogMath.ZERO || setup.problem().isBand()) {
      trace.completeCurve(
          sources.rows().stream()
              .map(row -> answering(row, shownBasis(band.row(row))))
              .collect(Collectors.toSet()));
    }
    return new Outcomes(rows, cost(), trace.trace());
  }

  /** The weakest basis that the ends of an answer may have. */
  private Guarantee shownBasis(ConfidenceSequence evidence) {
    return settings.accuracy().requireProof()
        ? Guarantee.PROVEN
        : evidence.isSettled(epsilon) ? Guarantee.ASSUMED : evidence.weakestUsable();
  }

  private Outcome outcome(int row, boolean stopped) {
    ConfidenceSequence evidence = band.row(row);
    List<String> warnings = new ArrayList<>();
    if (stopped && !evidence.isSettled(epsilon)) {
      warnings.add(
          evidence.meets(epsilon)
              ? "The run was stopped before the proven interval was as narrow as asked."
              : "The run was stopped before the interval was as narrow as asked.");
    }
    Guarantee within = shownBasis(evidence);
    Approach approach = summary(answering(row, within), row).approach();
    sources.serving(row).forEach(name -> warnings.addAll(summary(name, row).warnings()));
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
        warnings);
  }

  @Override
  public Forecast forecast() {
    List<WorkSharing.Bid> main = runRounds(RoundRequest::isPilot);
    Cost total = cost();
    Map<Integer, Approach> approaches = new TreeMap<>();
    known.forEach((row, outcome) -> approaches.put(row, outcome.approach()));
    sources
        .rows()
        .forEach(
            row ->
                approaches.put(
                    row, summary(answering(row, shownBasis(band.row(row))), row).approach()));
    for (WorkSharing.Bid bid : main) {
      Cost rest = bid.request().forecast().get();
      total =
          new Cost(
              total.oracleCalls() + rest.oracleCalls(),
              total.siteUpdates() + rest.siteUpdates(),
              total.seconds() + rest.seconds());
      sources
          .get(bid.source())
          .rows()
          .forEach(row -> approaches.put(row, summary(bid.source(), row).approach()));
    }
    return new Forecast(
        Collections.max(approaches.values(), Comparator.comparing(Approach::guarantee)), total);
  }

  /**
   * Runs rounds until every row is done or has had a request turned down. Returns those requests.
   */
  private List<WorkSharing.Bid> runRounds(Predicate<RoundRequest> accepted) {
    List<WorkSharing.Bid> declined = new ArrayList<>();
    Set<Integer> passedOver = new HashSet<>();
    while (!band.isSettled(epsilon)) {
      if (rounds.resumeNext(goal -> true)) {
        continue;
      }
      Optional<WorkSharing.Bid> next = picker.next(passedOver);
      if (next.isEmpty()) {
        break;
      }
      RoundRequest request = next.get().request();
      if (accepted.test(request)) {
        rounds.start(
            next.get().source(),
            request,
            request.prospect().proves() ? BracketLog.Goal.PROOF : BracketLog.Goal.ESTIMATE);
      } else {
        declined.add(next.get());
        passedOver.addAll(sources.get(next.get().source()).rows());
      }
    }
    return declined;
  }

  /** The source that has done most towards a row's ends within some basis. */
  private String answering(int row, Guarantee within) {
    Guarantee basis = band.row(row).basisOf(within);
    Map<String, WeightSource.Summary> summaries = new TreeMap<>();
    sources.serving(row).forEach(name -> summaries.put(name, summary(name, row)));
    Comparator<Map.Entry<String, WeightSource.Summary>> byFit =
        Comparator.<Map.Entry<String, WeightSource.Summary>, Boolean>comparing(
                entry -> entry.getValue().settlesAlone())
            .thenComparing(
                entry ->
                    entry.getValue().approach().guarantee() == basis
                        && (rounds.work(entry.getKey()) > 0 || inheritance.isPresent()))
            .thenComparingDouble(
                entry -> rounds.work(entry.getKey()) / sources.get(entry.getKey()).rows().size())
            .thenComparing(entry -> !entry.getValue().approach().sampler().equals("none"));
    return summaries.entrySet().stream()
        .filter(entry -> entry.getValue().canAnswer())
        .max(byFit)
        .orElseThrow()
        .getKey();
  }

  private WeightSource.Summary summary(String source, int row) {
    return sources.get(source).summary(picker.standing(source).at(row));
  }

  private Cost cost() {
    return setup.run().cost(setup.context().model().sites());
  }
}
