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
import org.partita.estimator.internal.run.WorkBudget;
import org.partita.estimator.internal.source.Grounds;
import org.partita.estimator.internal.source.SourceSetup;
import org.partita.estimator.internal.source.Starts;

/**
 * The samplers that make a row's passes, and what passes made by them prove.
 *
 * @param kernel empty if every state is a fresh draw from the oracle
 * @param starts without an oracle, return passes start where outward ones ended
 * @param isFixed whether the oracle was chosen before the first round, so that no trial changes it
 * @param sweepNanos the counted work of one step of all 64 lanes
 * @param ofKernel the best that the kernel's weights can be called
 * @param isAnchored false for a ratio, whose outward passes need samples too
 */
record PassSamplers(
    Optional<SamplerRef> kernel,
    Starts starts,
    boolean isFixed,
    double sweepNanos,
    Guarantee ofKernel,
    boolean isAnchored) {
  /**
   * The oracle is left to the bracket's trials, unless no pass could be made without knowing it.
   */
  static PassSamplers choose(SourceSetup setup, int row, List<AnnealingRange> ranges) {
    Interval all = AnnealingRange.span(ranges);
    double distance = Starts.quotedDistance(setup);
    Optional<SamplerRef> kernel =
        setup.settings().drawsOnly() ? Optional.empty() : setup.candidates().kernel(all);
    if (kernel.isPresent()) {
      Optional<Starts> fixed = fixedStarts(setup, row, sampledBetas(ranges.get(0)), distance);
      if (fixed.flatMap(Starts::oracle).map(oracle -> oracle.quote().givesStates()).orElse(true)) {
        return new PassSamplers(
            kernel,
            fixed.orElse(Starts.PENDING),
            fixed.isPresent(),
            Chains.LANES * setup.context().kernel(kernel.get()).sweepCost() + 300,
            setup.trust().trusts(kernel.get().sampler()) ? Guarantee.PROVEN : Guarantee.ASSUMED,
            ranges.get(0).isAnchored());
      }
    }
    OracleSelector.Found found =
        setup.selector().select(all, distance * 1e-6, Pass.DRAWN_PASSES, Double.POSITIVE_INFINITY);
    found.orRefuse(
        "Without a kernel the bracket needs an oracle at every beta. Try another sampler or mixing.mode.");
    return new PassSamplers(Optional.empty(), Starts.of(found), true, 0, Guarantee.PROVEN, false);
  }

  /** Where a pass over a range needs samples. */
  static Interval sampledBetas(AnnealingRange range) {
    return range.isAnchored() ? new Interval(range.to(), range.to()) : range.betas();
  }

  /**
   * Exact starts from mini-bucket tables take as many draws as would settle Z, so they are tried
   * only where those draws are not.
   */
  private static Optional<Starts> fixedStarts(
      SourceSetup setup, int row, Interval betas, double distance) {
    boolean mustProve = setup.settings().accuracy().requireProof() && !setup.usesTables(row);
    boolean prescribed = setup.candidates().prescribesOracle();
    if (!mustProve
        && !prescribed
        && setup.candidates().oracles(betas).stream()
            .allMatch(
                ref ->
                    setup.candidates().isChain(ref)
                        || setup.selector().quote(ref, distance).quote().givesStates())) {
      return Optional.empty();
    }
    OracleSelector.Found found =
        mustProve
            ? setup
                .selector()
                .selectPatiently(betas, distance, Starts.BATCH, WorkBudget.CHEAP_NANOS)
            : setup.selector().selectUsual(betas, distance, Starts.BATCH, Starts.mostNanos(setup));
    if (mustProve || prescribed) {
      found.orRefuse(
          mustProve
              ? "Without --require-proof the bracket still answers, with an unproven upper end."
              : "Raise mixing.max-sweeps, or leave the choice of sampler and mixing time to Partita.");
    }
    return Optional.of(Starts.of(found));
  }

  PassSamplers with(Starts found) {
    return isFixed
        ? this
        : new PassSamplers(kernel, found, false, sweepNanos, ofKernel, isAnchored);
  }

  Optional<ChosenOracle> oracle() {
    return starts.oracle();
  }

  Guarantee outwardBasis() {
    return isAnchored ? ofKernel : returnBasis();
  }

  Guarantee returnBasis() {
    return Trust.weakest(
        ofKernel, oracle().map(ChosenOracle::guarantee).orElse(Guarantee.UNPROVEN));
  }

  /**
   * The routes that tasks take in turn. While an oracle may still be found, no work goes to an
   * unproven upper end.
   */
  List<Pass.Route> routes() {
    if (kernel.isEmpty()) {
      return List.of(Pass.Route.DRAWS);
    } else if (oracle().isPresent()) {
      return List.of(Pass.Route.OUTWARD, Pass.Route.RETURN);
    }
    return List.of(starts.isPending() && isAnchored ? Pass.Route.OUTWARD : Pass.Route.ROUND_TRIP);
  }

  /** The weights that each end gets from one turn of the routes. */
  int weightsPerTurn(int groupSize) {
    return kernel.isEmpty() ? Pass.DRAWN_PASSES : Chains.LANES / groupSize;
  }

  /** How much the log capitals that the passes feed must still grow, on average over both ends. */
  double shortfall(ConfidenceSequence evidence, double aim) {
    return (evidence.shortfall(End.LOWER, outwardBasis(), aim)
            + evidence.shortfall(End.UPPER, returnBasis(), aim))
        / 2;
  }

  /** The counted nanoseconds of the starts of one return task. */
  double startNanos(int groupSize) {
    return kernel.isEmpty()
        ? 0
        : oracle().map(chosen -> chosen.cost(Chains.LANES / groupSize)).orElse(0.0);
  }

  /** The counted nanoseconds that each step of a schedule adds to one turn of the routes. */
  double stepNanos() {
    return kernel.isEmpty()
        ? oracle().orElseThrow().sampleCost() * Pass.DRAWN_PASSES
        : 2 * sweepNanos;
  }

  /** The kernel, and then the oracle. */
  private List<String> names() {
    return Stream.concat(
            kernel.map(SamplerRef::sampler).stream(), oracle().map(ChosenOracle::sampler).stream())
        .toList();
  }

  Grounds grounds(Trust trust) {
    String weights = "Ville's inequality for annealed weights";
    String sampled =
        oracle()
            .map(
                found ->
                    weights
                        + (kernel.isEmpty()
                            ? "; every sample comes from "
                            : isAnchored
                                ? "; return passes start from "
                                : "; all passes start from ")
                        + found.evidence())
            .orElse(
                isAnchored
                    ? "return passes that start where outward ones ended, which leaves it unproven"
                    : "passes that start from no proven sample, so neither is proven");
    return new Grounds(isAnchored ? weights : sampled, sampled, trust.caveat(names()));
  }

  Approach approach(SourceSetup setup) {
    String first = names().get(0);
    String choice =
        kernel.isEmpty()
            ? "Every step is a fresh draw from " + first + "."
            : "Passes run on "
                + first
                + (first.equals(setup.settings().sampler())
                    ? ", as asked. "
                    : ", the kernel with the least counted work. ")
                + starts.choice(setup.selector());
    return new Approach(
        MethodName.BRACKET.label(),
        names().get(names().size() - 1),
        choice,
        starts.isPending() ? outwardBasis() : returnBasis(),
        outwardBasis() == Guarantee.PROVEN,
        grounds(setup.trust()).sentence(),
        Optional.empty());
  }
}
