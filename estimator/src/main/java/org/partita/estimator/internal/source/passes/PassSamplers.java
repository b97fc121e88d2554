package org.partita.estimator.internal.source.passes;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.partita.api.Approach;
import org.partita.api.Chains;
import org.partita.api.Guarantee;
import org.partita.api.Interval;
import org.partita.estimator.internal.confidence.ConfidenceSequence;
import org.partita.estimator.internal.confidence.End;
import org.partita.estimator.internal.oracle.ChosenOracle;
import org.partita.estimator.internal.oracle.OracleSelector;
import org.partita.estimator.internal.oracle.SamplerRef;
import org.partita.estimator.internal.oracle.Trust;
import org.partita.estimator.internal.problem.AnnealingRange;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.source.SourceSetup;

/**
 * The samplers that make a run's passes, and what passes made by them prove.
 *
 * @param kernel empty if every state is a fresh draw from the oracle
 * @param oracle empty if return passes start where outward ones ended
 * @param sweepNanos the counted work of one step of all 64 lanes
 */
record PassSamplers(
    Optional<SamplerRef> kernel,
    Optional<ChosenOracle> oracle,
    double sweepNanos,
    Guarantee outwardBasis,
    Guarantee returnBasis,
    Approach approach) {
  private static final int LEAST_GROUP = 8;

  /** The quote is for a task this late in the run; later ones ask for a few more sweeps. */
  private static final long QUOTED_INDEX = 1000;

  static PassSamplers choose(SourceSetup setup, int row, List<AnnealingRange> ranges) {
    boolean usesTables = setup.usesTables(row);
    Settings settings = setup.settings();
    AnnealingRange range = ranges.get(0);
    Interval all =
        ranges.stream()
            .map(AnnealingRange::betas)
            .reduce(
                (a, b) -> new Interval(Math.min(a.low(), b.low()), Math.max(a.high(), b.high())))
            .orElseThrow();
    double distance =
        Pass.distance(settings.accuracy().kappa(), QUOTED_INDEX)
            / LEAST_GROUP
            / (2 * setup.problem().betas().size() - 1);
    Optional<SamplerRef> kernel =
        settings.drawsOnly() ? Optional.empty() : setup.candidates().kernel(all);
    if (kernel.isPresent()) {
      double mostCost =
          setup.selector().insists() ? Double.POSITIVE_INFINITY : setup.budget().sampleNanos();
      OracleSelector.Found starts =
          select(
              setup,
              usesTables,
              range.isAnchored() ? new Interval(range.to(), range.to()) : all,
              distance,
              mostCost);
      if (starts.oracle().map(oracle -> oracle.quote().givesStates()).orElse(true)) {
        return onKernel(setup, usesTables, kernel.get(), starts, range.isAnchored());
      }
    }
    return onDraws(
        setup,
        setup
            .selector()
            .select(all, distance * 1e-6, Pass.DRAWN_PASSES, Double.POSITIVE_INFINITY)
            .orRefuse(
                "Without a kernel the bracket needs an oracle at every beta. Try another sampler or mixing.mode."));
  }

  /**
   * Exact starts from mini-bucket tables take as many draws as would settle Z, so they are of no
   * use beside those.
   */
  private static OracleSelector.Found select(
      SourceSetup setup, boolean usesTables, Interval betas, double distance, double mostCost) {
    boolean triesTables = !usesTables && setup.settings().accuracy().requireProof();
    return triesTables
        ? setup.selector().select(betas, distance, LEAST_GROUP, mostCost)
        : setup.selector().selectUsual(betas, distance, LEAST_GROUP, mostCost);
  }

  private static PassSamplers onDraws(SourceSetup setup, ChosenOracle oracle) {
    Guarantee guarantee = oracle.guarantee();
    return new PassSamplers(
        Optional.empty(),
        Optional.of(oracle),
        0,
        guarantee,
        guarantee,
        new Approach(
            MethodName.BRACKET.label(),
            oracle.sampler(),
            "Every step is a fresh draw from " + oracle.sampler() + ".",
            guarantee,
            guarantee == Guarantee.PROVEN,
            "Both ends follow from Ville's inequality; every sample comes from "
                + oracle.evidence()
                + "."
                + setup.trust().caveat(List.of(oracle.sampler())),
            Optional.empty()));
  }

  private static PassSamplers onKernel(
      SourceSetup setup,
      boolean usesTables,
      SamplerRef kernel,
      OracleSelector.Found starts,
      boolean anchored) {
    if (setup.settings().accuracy().requireProof() && !usesTables) {
      starts.orRefuse(
          "Without --require-proof the bracket still answers, with an unproven upper end.");
    }
    if (setup.candidates().prescribesOracle()) {
      starts.orRefuse(
          "Raise mixing.max-sweeps, or leave the choice of sampler and mixing time to Partita.");
    }
    Optional<ChosenOracle> oracle = starts.oracle();
    Guarantee ofKernel =
        setup.trust().trusts(kernel.sampler()) ? Guarantee.PROVEN : Guarantee.ASSUMED;
    Guarantee back =
        Trust.weakest(ofKernel, oracle.map(ChosenOracle::guarantee).orElse(Guarantee.UNPROVEN));
    Guarantee outward = anchored ? ofKernel : back;
    List<String> used =
        Stream.concat(Stream.of(kernel.sampler()), oracle.map(ChosenOracle::sampler).stream())
            .toList();
    String evidence =
        oracle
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
            + (kernel.sampler().equals(setup.settings().sampler())
                ? ", as asked. "
                : ", the kernel with the least counted work. ")
            + oracle
                .map(
                    found ->
                        "Starts come from "
                            + found.sampler()
                            + ", which "
                            + setup.selector().reasonFor(found)
                            + ".")
                .orElseGet(
                    () ->
                        "No sampler gives proven starts ("
                            + String.join("; ", starts.reasons())
                            + ").");
    return new PassSamplers(
        Optional.of(kernel),
        oracle,
        Chains.LANES * setup.context().kernel(kernel).sweepCost() + 300,
        outward,
        back,
        new Approach(
            MethodName.BRACKET.label(),
            used.get(used.size() - 1),
            choice,
            back,
            outward == Guarantee.PROVEN,
            evidence + setup.trust().caveat(used),
            Optional.empty()));
  }

  /** The routes that tasks take in turn. Together they give each end the same number of weights. */
  List<Pass.Route> routes() {
    return kernel.isEmpty()
        ? List.of(Pass.Route.DRAWS)
        : oracle.isEmpty()
            ? List.of(Pass.Route.ROUND_TRIP)
            : List.of(Pass.Route.OUTWARD, Pass.Route.RETURN);
  }

  /** The weights that each end gets from one turn of the routes. */
  int weightsPerTurn(int groupSize) {
    return kernel.isEmpty() ? Pass.DRAWN_PASSES : Chains.LANES / groupSize;
  }

  /** How much the log capitals that the passes feed must still grow, on average over both ends. */
  double shortfall(ConfidenceSequence evidence, double aim) {
    return (evidence.shortfall(End.LOWER, outwardBasis, aim)
            + evidence.shortfall(End.UPPER, returnBasis, aim))
        / 2;
  }

  /** The counted nanoseconds of the starts of one return task. */
  double startNanos(int groupSize) {
    return kernel.isEmpty()
        ? 0
        : oracle.map(chosen -> chosen.cost(Chains.LANES / groupSize)).orElse(0.0);
  }

  /** The counted nanoseconds that each step of a schedule adds to one turn of the routes. */
  double stepNanos() {
    return kernel.isEmpty()
        ? oracle.orElseThrow().sampleCost() * Pass.DRAWN_PASSES
        : 2 * sweepNanos;
  }
}
