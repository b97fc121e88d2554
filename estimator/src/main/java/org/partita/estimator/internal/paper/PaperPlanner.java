package org.partita.estimator.internal.paper;

import jakarta.inject.Inject;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.partita.api.Chains;
import org.partita.api.Model;
import org.partita.api.Parameters;
import org.partita.api.internal.text.Numbers;
import org.partita.estimator.internal.oracle.OracleSelector;
import org.partita.estimator.internal.problem.AnnealingRange;
import org.partita.estimator.internal.problem.SampledModel;
import org.partita.estimator.internal.problem.Settings;

/** Fixes the parameters and the total-variation budget, and finds an oracle that can meet it. */
public final class PaperPlanner {
  private static final String ADVICE =
      "Use --method bracket, which needs far less of a sampler; or raise mixing.max-sweeps where that is the limit; or set mixing.mode to stated, measured or fixed, which gives up the proof.";
  private static final double MOST_CALLS = 1e17;

  private final Model model;
  private final OracleSelector selector;
  private final Settings settings;

  /** A plan, or else the reasons why no oracle can serve it. */
  public record Attempt(Optional<PaperPlan> plan, OracleSelector.Found found) {
    public PaperPlan orRefuse() {
      found.orRefuse(ADVICE);
      return plan.orElseThrow();
    }
  }

  @Inject
  public PaperPlanner(SampledModel sampled, OracleSelector selector, Settings settings) {
    this.model = sampled.model();
    this.selector = selector;
    this.settings = settings;
  }

  /** The epsilon that leaves room for a range's slack within the one that was asked for. */
  double netEpsilon(AnnealingRange range) {
    double tolerance = settings.accuracy().logTolerance();
    return Math.min(
        Double.MAX_VALUE, Math.expm1(Math.max(tolerance / 2, tolerance - range.slack())));
  }

  /**
   * The paired product on the range with the least bound on q for which an oracle is found.
   *
   * @param epsilon the accuracy that the parameters must reach on each range
   * @param mostNanos the counted work above which an oracle is of no use
   */
  public Attempt pairedProduct(
      List<AnnealingRange> ranges, ToDoubleFunction<AnnealingRange> epsilon, double mostNanos) {
    Map<AnnealingRange, Attempt> failed = new HashMap<>();
    for (ScaledEnergy energy :
        ranges.stream()
            .map(range -> ScaledEnergy.best(model, range))
            .sorted(Comparator.comparingDouble(ScaledEnergy::qBound))
            .toList()) {
      Attempt attempt = pairedProduct(energy, epsilon.applyAsDouble(energy.range()), mostNanos);
      if (attempt.plan.isPresent()) {
        return attempt;
      }
      failed.put(energy.range(), attempt);
    }
    return Objects.requireNonNull(failed.get(ranges.get(0)));
  }

  private Attempt pairedProduct(ScaledEnergy energy, double epsilon, double mostNanos) {
    PairedProductParameters chosen =
        PairedProductParameters.choose(energy, epsilon, settings.accuracy(), settings.tuning());
    double q = energy.qBound();
    double kappa = settings.accuracy().kappa();
    double distance = chosen.enforcedBudget(q, kappa);
    OracleSelector.Found found = findOracle(energy, distance, chosen.cost(q), mostNanos);
    return new Attempt(
        found
            .oracle()
            .map(
                oracle ->
                    new PaperPlan(
                        settings.accuracy().epsilon(),
                        Math.log1p(epsilon),
                        energy,
                        oracle,
                        new Parameters(
                            chosen.d(),
                            chosen.m(),
                            chosen.k(),
                            chosen.r(),
                            chosen.runs(),
                            q,
                            kappa,
                            chosen.paperBudget(q, kappa),
                            distance,
                            oracle.quote().sweeps()),
                        chosen.calls(q),
                        chosen.cost(q))),
        found);
  }

  /** Plain TPA on a range. It fixes k from the bound on q. */
  public Attempt plainTpa(AnnealingRange range, double epsilon) {
    Settings.Accuracy accuracy = settings.accuracy();
    ScaledEnergy energy = ScaledEnergy.best(model, range);
    double q = energy.qBound();
    double tolerance = Math.log1p(epsilon);
    double z =
        -new NormalDistribution(null, 0, 1).inverseCumulativeProbability(accuracy.delta() / 2);
    // The half-width is about z sqrt(N) / k; the margins cover a count well above its mean.
    long k = (long) Math.ceil(Math.pow(z / tolerance, 2) * q * 1.01 + (4 * z + 8) / tolerance);
    double calls = k * (q + 1);
    double distance = accuracy.kappa() / calls;
    OracleSelector.Found found = findOracle(energy, distance, calls, Double.POSITIVE_INFINITY);
    return new Attempt(
        found
            .oracle()
            .map(
                oracle ->
                    new PaperPlan(
                        accuracy.epsilon(),
                        tolerance,
                        energy,
                        oracle,
                        new Parameters(
                            1,
                            (double) k,
                            k,
                            0,
                            1,
                            q,
                            accuracy.kappa(),
                            distance,
                            distance,
                            oracle.quote().sweeps()),
                        calls,
                        2 * calls)),
        found);
  }

  private OracleSelector.Found findOracle(
      ScaledEnergy energy, double distance, double costInCalls, double mostNanos) {
    if (costInCalls > MOST_CALLS) {
      return new OracleSelector.Found(
          Optional.empty(),
          List.of("any sampler: " + Numbers.rounded(costInCalls, 2) + " samples are too many"));
    }
    // Under a limit on work, tables that are rebuilt for every beta cannot win.
    return Double.isFinite(mostNanos)
        ? selector.selectUsual(
            energy.range().betas(), distance, Chains.LANES, mostNanos / costInCalls * Chains.LANES)
        : selector.select(energy.range().betas(), distance, Chains.LANES, mostNanos);
  }
}
