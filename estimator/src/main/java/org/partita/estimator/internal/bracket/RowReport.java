package org.partita.estimator.internal.bracket;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import org.partita.api.Approach;
import org.partita.api.CurvePoint;
import org.partita.api.Guarantee;
import org.partita.api.Interval;
import org.partita.estimator.internal.confidence.ConfidenceSequence;
import org.partita.estimator.internal.confidence.End;
import org.partita.estimator.internal.oracle.Trust;
import org.partita.estimator.internal.problem.Ends;
import org.partita.estimator.internal.problem.Estimation;
import org.partita.estimator.internal.source.Grounds;
import org.partita.estimator.internal.source.SourceSetup;
import org.partita.estimator.internal.source.WeightSource;

/** Turns the evidence for one row, and what its sources say of their work, into an outcome. */
final class RowReport {
  /** Weights that prove a lower end this near their mean need no correction. */
  private static final double GOOD_WEIGHTS_MARGIN = 1;

  /** The names of the ends that no source gave. Each completes "the end follows from ...". */
  static final String ENERGY_RANGE = "the model's range of energies alone";

  static final String PRIOR_WORK = "the earlier work in the checkpoint";

  /** A curve gives the estimate if the interval is this many of its standard errors wide. */
  private static final double CURVE_ERRORS = 8;

  /** A source, and the counted work that it has had for the row. */
  record Part(WeightSource source, WeightSource.Summary summary, double work) {}

  private final SourceSetup setup;
  private final double beta;
  private final double tolerance;
  private final ConfidenceSequence evidence;
  private final SortedMap<String, Part> parts;

  /** The weakest basis that the ends of the answer may have. */
  private final Guarantee within;

  private final Part answering;

  RowReport(
      SourceSetup setup, double beta, ConfidenceSequence evidence, SortedMap<String, Part> parts) {
    this.setup = setup;
    this.beta = beta;
    this.tolerance = setup.settings().accuracy().logTolerance();
    this.evidence = evidence;
    this.parts = parts;
    this.within =
        setup.settings().accuracy().requireProof()
            ? Guarantee.PROVEN
            : evidence.isSettled(tolerance) ? Guarantee.ASSUMED : evidence.weakestUsable();
    this.answering = mostUseful();
  }

  /**
   * The source that has done most towards the ends. Work that gave no end counts only if none did.
   */
  private Part mostUseful() {
    Guarantee basis = evidence.basisOf(within);
    Comparator<Map.Entry<String, Part>> byFit =
        Comparator.<Map.Entry<String, Part>, Boolean>comparing(
                entry -> entry.getValue().summary.settlesAlone())
            .thenComparing(entry -> isBehindAnEnd(entry.getKey()))
            .thenComparing(
                entry ->
                    entry.getValue().summary.approach().guarantee() == basis
                        && (entry.getValue().work > 0 || isBehindAnEnd(PRIOR_WORK)))
            .thenComparingDouble(entry -> entry.getValue().work)
            .thenComparing(entry -> !entry.getValue().summary.approach().sampler().equals("none"));
    return parts.entrySet().stream()
        .filter(entry -> entry.getValue().summary.canAnswer())
        .max(byFit)
        .orElseThrow()
        .getValue();
  }

  private boolean isBehindAnEnd(String name) {
    return Arrays.stream(End.values())
        .anyMatch(end -> evidence.sources(end, within).contains(name));
  }

  WeightSource answering() {
    return answering.source;
  }

  /** How the source that has done most goes about its work. */
  Approach approach() {
    return answering.summary.approach();
  }

  Approach approach(String source) {
    return Objects.requireNonNull(parts.get(source)).summary.approach();
  }

  Estimation.Outcome outcome(boolean stopped, List<CurvePoint> curve) {
    List<String> warnings = new ArrayList<>();
    if (stopped && !evidence.isSettled(tolerance)) {
      warnings.add(
          evidence.meets(tolerance)
              ? "The run was stopped before the proven interval was as narrow as asked."
              : "The run was stopped before the interval was as narrow as asked.");
    }
    parts.values().forEach(part -> warnings.addAll(part.summary.warnings()));
    Approach approach = approach();
    Ends shown = evidence.shown(within);
    Ends ends = new Ends(shown.low(), point(shown, curve), shown.high());
    // Ends that rest on no unproven weight keep their own label, unless such weights were refuted.
    Guarantee basis = evidence.basisOf(within);
    Guarantee guarantee =
        within == Guarantee.UNPROVEN && approach.guarantee() == within
            ? basis
            : Trust.weakest(approach.guarantee(), basis);
    boolean converged =
        within == Guarantee.UNPROVEN ? evidence.meets(tolerance) : ends.isWithin(tolerance);
    if (ends.low() > ends.high()) {
      warnings.add(
          "The two ends crossed, a sign of stuck chains or a faulty sampler, so neither can be relied on.");
      Interval between = Interval.between(ends.low(), ends.high());
      ends = new Ends(between.low(), ends.point(), between.high());
      guarantee = Guarantee.UNPROVEN;
    }
    Ends proven = evidence.shown(Guarantee.PROVEN);
    return new Estimation.Outcome(
        ends,
        proven,
        converged,
        evidence.findsNone(ends),
        new Approach(
            approach.method(),
            approach.sampler(),
            approach.choice(),
            approach.guarantee() == Guarantee.EXACT && converged ? Guarantee.EXACT : guarantee,
            approach.lowerEndProven() && ends.low() == proven.low(),
            answering.summary.settlesAlone() ? approach.evidence() : grounds().sentence(),
            Optional.empty()),
        warnings);
  }

  /** The mean of the weights, unless a source or the curve of the answering one knows better. */
  private double point(Ends ends, List<CurvePoint> curve) {
    if (answering.summary.settlesAlone()) {
      return ends.point();
    }
    return parts.values().stream()
        .filter(part -> !(ends.point() - ends.low() < GOOD_WEIGHTS_MARGIN))
        .flatMapToDouble(part -> part.summary.estimate().stream())
        .max()
        .orElseGet(
            () ->
                curve.stream()
                    .filter(point -> point.beta() == beta && !answering.source.samples().isEmpty())
                    .map(CurvePoint::lnZ)
                    .filter(
                        value ->
                            ends.low() <= value.mean()
                                && value.mean() <= ends.high()
                                && CURVE_ERRORS * value.error() < ends.high() - ends.low()
                                && Double.isFinite(ends.point()))
                    .mapToDouble(CurvePoint.Value::mean)
                    .findFirst()
                    .orElse(ends.point()));
  }

  /** Only the work that gave an end is cited. */
  private Grounds grounds() {
    String caveat =
        parts.entrySet().stream()
            .filter(entry -> isBehindAnEnd(entry.getKey()))
            .map(entry -> entry.getValue().summary.grounds().caveat())
            .max(Comparator.comparingInt(String::length))
            .orElse(
                isBehindAnEnd(PRIOR_WORK)
                    ? answering.summary.grounds().caveat()
                    : setup.trust().caveat(List.of()));
    return new Grounds(grounds(End.LOWER), grounds(End.UPPER), caveat);
  }

  private String grounds(End end) {
    List<String> phrases =
        evidence.sources(end, within).stream()
            .sorted()
            .map(
                name ->
                    Optional.ofNullable(parts.get(name))
                        .map(part -> part.summary.grounds().of(end))
                        .filter(phrase -> !phrase.isEmpty())
                        .orElse(name.equals(ENERGY_RANGE) ? name : PRIOR_WORK))
            .distinct()
            .toList();
    return phrases.isEmpty() ? "no sampling" : String.join(", and from ", phrases);
  }
}
