package org.partita.estimator.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.partita.api.Chains;
import org.partita.api.Guarantee;
import org.partita.api.Interval;
import org.partita.api.internal.Task;

/**
 * How the bracket's passes are made: on which kernel, from which starts, and what that proves.
 *
 * @param kernel empty if every state is a fresh draw from the oracle
 * @param supply empty if return passes start where outward ones ended
 * @param choice why these were chosen
 */
record Passes(
    Optional<Workshop.Source> kernel,
    Optional<Supply> supply,
    double sweepNanos,
    Guarantee guarantee,
    boolean lowerEndProven,
    String evidence,
    String choice) {
  static final int LEAST_GROUP = 8;
  private static final int DRAWN_PASSES = 2;

  /**
   * Starts that cost more than this for each task are not worth their proof, unless the user
   * insists.
   */
  private static final double MOST_START_NANOS = 3e10;

  private static final double MOST_HURRIED_START_NANOS = 3e9;

  /** The quote is for a task this late in the run; later ones ask for a few more sweeps. */
  private static final long QUOTED_INDEX = 1000;

  static Passes choose(Run run, Selector selector, List<Span> spans) {
    Settings settings = run.settings;
    Span span = spans.get(0);
    boolean anchored = span.anchor() != Span.NO_ANCHOR;
    Interval all =
        spans.stream()
            .map(Span::betas)
            .reduce(
                (a, b) -> new Interval(Math.min(a.low(), b.low()), Math.max(a.high(), b.high())))
            .orElseThrow();
    double distance = share(settings.accuracy().kappa(), QUOTED_INDEX) / LEAST_GROUP;
    Optional<Workshop.Source> kernel =
        settings.drawsOnly() ? Optional.empty() : selector.kernel(all);
    if (kernel.isPresent()) {
      boolean insists = !selector.isAutomatic() || settings.accuracy().requireProof();
      double mostCost =
          insists
              ? Double.POSITIVE_INFINITY
              : settings.course().hurried() ? MOST_HURRIED_START_NANOS : MOST_START_NANOS;
      Selector.Found starts =
          selector.oracle(
              anchored ? new Interval(span.to(), span.to()) : all, distance, LEAST_GROUP, mostCost);
      if (starts.supply().map(supply -> supply.quote().givesStates()).orElse(true)) {
        return onKernel(run, selector, kernel.get(), starts, anchored);
      }
    }
    Supply supply =
        selector
            .oracle(all, distance * 1e-6, DRAWN_PASSES, Double.POSITIVE_INFINITY)
            .orRefuse(
                "Without a kernel the bracket needs an oracle at every beta. Try another sampler or mixing.mode.");
    return new Passes(
        Optional.empty(),
        Optional.of(supply),
        0,
        supply.guarantee(),
        supply.guarantee() == Guarantee.PROVEN,
        "Both ends follow from Ville's inequality; every sample comes from "
            + supply.evidence()
            + "."
            + selector.caveat(List.of(supply.sampler())),
        "Every step is a fresh draw from " + supply.sampler() + ".");
  }

  private static Passes onKernel(
      Run run, Selector selector, Workshop.Source kernel, Selector.Found starts, boolean anchored) {
    if (run.settings.accuracy().requireProof()) {
      starts.orRefuse(
          "Without --require-proof the bracket still answers, with an unproven upper end.");
    }
    if (run.settings.mixing().mode() != Mixing.Mode.PROVEN) {
      starts.orRefuse("Raise mixing.max-sweeps, or leave mixing.mode unset.");
    }
    Optional<Supply> supply = starts.supply();
    boolean trusted = selector.trusts(kernel.sampler());
    Guarantee ofStarts = supply.map(Supply::guarantee).orElse(Guarantee.UNPROVEN);
    Guarantee guarantee = ofStarts == Guarantee.PROVEN && !trusted ? Guarantee.ASSUMED : ofStarts;
    List<String> used =
        Stream.concat(Stream.of(kernel.sampler()), supply.map(Supply::sampler).stream()).toList();
    boolean lowerEndProven =
        guarantee == Guarantee.PROVEN || (anchored && used.stream().allMatch(selector::trusts));
    String evidence =
        supply
            .map(
                found ->
                    "Both ends follow from Ville's inequality for annealed weights; "
                        + (anchored ? "return passes" : "all passes")
                        + " start from "
                        + found.evidence()
                        + ".")
            .orElse(
                anchored
                    ? "The lower end follows from Ville's inequality for annealed weights; the upper end is unproven, since return passes start where outward ones ended."
                    : "Neither end is proven, since no pass starts from a proven sample.");
    String choice =
        "Passes run on "
            + kernel.sampler()
            + (kernel.sampler().equals(run.settings.sampler())
                ? ", as asked. "
                : ", the kernel with the least counted work. ")
            + supply
                .map(
                    found ->
                        "Starts come from "
                            + found.sampler()
                            + (selector.isAutomatic()
                                ? ", which has the best guarantee for the least counted work."
                                : ", as asked."))
                .orElseGet(
                    () ->
                        "No sampler gives proven starts ("
                            + String.join("; ", starts.reasons())
                            + ").");
    return new Passes(
        Optional.of(kernel),
        supply,
        Chains.LANES * run.workshop.kernel(kernel).sweepCost() + 300,
        guarantee,
        lowerEndProven,
        evidence + selector.caveat(used),
        choice);
  }

  /**
   * The task with index {@code u - 1} gets {@code kappa / (u (u + 1))}, rounded down to a power of
   * two so that bounds can be reused.
   */
  static double share(double kappa, long index) {
    return Math.scalb(1.0, Math.getExponent(kappa / ((index + 1.0) * (index + 2.0))));
  }

  String sampler() {
    return supply.map(Supply::sampler).orElseGet(() -> kernel.orElseThrow().sampler());
  }

  /** Whether a task goes one way only, so that tasks come in pairs. */
  boolean oneWay() {
    return kernel.isPresent() && supply.isPresent();
  }

  /** The weights that two tasks give each direction. */
  int weightsPerPair(int groupSize) {
    return kernel.isEmpty() ? 2 * DRAWN_PASSES : (oneWay() ? 1 : 2) * Chains.LANES / groupSize;
  }

  /** The counted nanoseconds of the starts of one task. */
  double startNanos(int groupSize) {
    return oneWay() ? supply.orElseThrow().cost(Chains.LANES / groupSize) : 0;
  }

  /** The counted nanoseconds of the steps of one task. */
  double stepNanos(Schedule schedule) {
    return schedule.length()
        * (kernel.isEmpty()
            ? supply.orElseThrow().sampleCost() * DRAWN_PASSES
            : (oneWay() ? 1 : 2) * sweepNanos);
  }

  /** The task at an index of the whole run; even ones go outward. */
  Task<Workshop> task(Span span, Schedule schedule, int groupSize, double kappa, long index) {
    double distance = share(kappa, index);
    if (kernel.isEmpty()) {
      return new DrawTask(
          span, schedule, supply.orElseThrow().source(), distance, DRAWN_PASSES, index);
    }
    PassTask.Route route =
        !oneWay()
            ? PassTask.Route.ROUND_TRIP
            : index % 2 == 0 ? PassTask.Route.OUTWARD : PassTask.Route.RETURN;
    return new PassTask(
        route,
        span,
        schedule,
        kernel.get(),
        supply.map(Supply::source).orElse(null),
        distance,
        groupSize,
        index);
  }
}
