package org.partita.estimator.internal.paper;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.partita.api.Approach;
import org.partita.api.BadInputException;
import org.partita.api.Chains;
import org.partita.api.Cost;
import org.partita.api.Guarantee;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.Parameters;
import org.partita.api.RefusalException;
import org.partita.api.internal.Rounding;
import org.partita.api.internal.text.Numbers;
import org.partita.estimator.internal.oracle.Candidates;
import org.partita.estimator.internal.oracle.ChosenOracle;
import org.partita.estimator.internal.oracle.OracleSelector;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.oracle.Trust;
import org.partita.estimator.internal.problem.AnnealingRange;
import org.partita.estimator.internal.problem.BetaGrid;
import org.partita.estimator.internal.problem.Ends;
import org.partita.estimator.internal.problem.Estimation;
import org.partita.estimator.internal.problem.Method;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.run.Run;
import org.partita.estimator.internal.run.WorkBudget;

/**
 * The paired product and plain TPA as methods. Neither has an answer until all its work is done.
 */
public final class PaperMethods {
  /** No kernel updates a site faster than this, so larger jobs need not even be planned. */
  private static final double LEAST_UPDATE_NANOS = 0.05;

  private static final int BYTES_PER_POINT = 40;
  private static final int TRIAL_CELLS = 64;

  private final Run run;
  private final TaskContext context;
  private final Candidates candidates;
  private final PaperPlanner planner;
  private final OracleSelector selector;
  private final Trust trust;
  private final Settings settings;

  @Inject
  public PaperMethods(
      Run run,
      TaskContext context,
      Candidates candidates,
      PaperPlanner planner,
      OracleSelector selector,
      Trust trust,
      Settings settings) {
    this.run = run;
    this.context = context;
    this.candidates = candidates;
    this.planner = planner;
    this.selector = selector;
    this.trust = trust;
    this.settings = settings;
  }

  public Method pairedProduct() {
    return new Method() {
      @Override
      public Estimation prepare() {
        return ready(() -> attempt(Double.POSITIVE_INFINITY).orRefuse());
      }

      @Override
      public Optional<Estimation> prepareIfCheap() {
        double nanos = WorkBudget.CHEAP_NANOS;
        double sites = context.model().sites();
        double leastNanos =
            sites
                * sites
                * LEAST_UPDATE_NANOS
                * 8
                / Theorems.tildeSquared(settings.accuracy().epsilon());
        return run.decided(PaperPlan.DECISION, PaperPlan.class)
            .or(() -> leastNanos < nanos ? attempt(nanos).plan() : Optional.empty())
            .map(plan -> ready(() -> plan));
      }

      private PaperPlanner.Attempt attempt(double nanos) {
        return planner.pairedProduct(candidates.ranges(), planner::netEpsilon, nanos);
      }
    };
  }

  public Method plainTpa() {
    return () ->
        ready(
            () -> {
              AnnealingRange range = candidates.ranges().get(0);
              return planner.plainTpa(range, planner.netEpsilon(range)).orRefuse();
            });
  }

  private Estimation ready(Supplier<PaperPlan> planning) {
    PaperPlan plan = run.decide(PaperPlan.DECISION, PaperPlan.class, planning);
    if (plan.epsilon() != settings.accuracy().epsilon()) {
      throw new BadInputException(
          "The checkpoint holds a different problem: it is for epsilon = "
              + plan.epsilon()
              + ", and only the bracket can change its epsilon.");
    }
    return new Estimation() {
      @Override
      public Estimation.Outcomes estimate() {
        return outcome(plan);
      }

      @Override
      public Estimation.Forecast forecast() {
        return new Estimation.Forecast(approach(plan), expectedCost(plan));
      }
    };
  }

  private Estimation.Outcomes outcome(PaperPlan plan) {
    BatchedSampling sampling = new BatchedSampling(run, context, plan);
    ScaledEnergy energy = plan.energy();
    long k = plan.parameters().k();
    Ends q;
    if (plan.countsOnly()) {
      q = PlainTpa.estimateQ(sampling.countTpa(k), k, settings.accuracy().delta());
    } else {
      checkMemory((double) k * energy.qBound());
      double median =
          PairedProduct.estimateQ(plan.parameters(), energy.start(), energy.end(), sampling);
      q = new Ends(median - plan.tolerance(), median, median + plan.tolerance());
    }
    Interval ratio = Interval.between(energy.logRatio(q.low()), energy.logRatio(q.high()));
    Ends ends =
        energy.range().answer(new Ends(ratio.low(), energy.logRatio(q.point()), ratio.high()));
    double width = q.high() - q.low() + 2 * energy.range().slack();
    Estimation.Outcome outcome =
        new Estimation.Outcome(
            ends,
            Ends.UNKNOWN,
            width <= 2 * settings.accuracy().logTolerance() + Rounding.NOTABLE,
            ends.high() < energy.range().logLeastWeight(),
            approach(plan),
            List.of());
    return new Estimation.Outcomes(
        List.of(outcome), run.cost(context.model().sites()), sampling.trace());
  }

  private static void checkMemory(double points) {
    if (points * BYTES_PER_POINT > Math.min((double) Runtime.getRuntime().maxMemory(), 4e10)) {
      throw new RefusalException(
          "The schedule could take "
              + Numbers.rounded(points, 2)
              + " TPA points, more than the heap holds. Use --method bracket.");
    }
  }

  private Approach approach(PaperPlan plan) {
    ChosenOracle oracle = plan.oracle();
    String theorem =
        plan.countsOnly()
            ? "the Poisson law of the TPA count"
            : "Kolmogorov's theorem for the paired product";
    return new Approach(
        (plan.countsOnly() ? MethodName.TPA : MethodName.PAIRED_PRODUCT).label(),
        oracle.sampler(),
        oracle.sampler() + " " + selector.reasonFor(oracle) + ".",
        oracle.guarantee(),
        oracle.guarantee() == Guarantee.PROVEN,
        "The interval follows from "
            + theorem
            + "; the samples come from "
            + oracle.evidence()
            + "."
            + trust.caveat(List.of(oracle.sampler())),
        Optional.of(plan.parameters()));
  }

  /**
   * Times the oracle at betas spread as the bound on the mean energy says that the real ones will
   * be.
   */
  private Cost expectedCost(PaperPlan plan) {
    Model model = context.model();
    ScaledEnergy energy = plan.energy();
    Interval betas = energy.range().betas();
    double[] knots = BetaGrid.knots(model, betas.low(), betas.high(), TRIAL_CELLS);
    double[] mass = new double[TRIAL_CELLS + 1];
    for (int i = 0; i < TRIAL_CELLS; i++) {
      Interval mean = model.meanEnergy((knots[i] + knots[i + 1]) / 2);
      mass[i + 1] =
          mass[i]
              + (knots[i + 1] - knots[i])
                  * energy.energy(energy.sign() > 0 ? mean.high() : mean.low());
    }
    int count = (int) Math.max(2, Math.min(256, 2e7 / plan.oracle().cost(Chains.LANES)));
    Cost before = run.cost(model.sites());
    double batched = secondsPerCall(plan, quantiles(knots, mass, count), Chains.LANES);
    Cost after = run.cost(model.sites());
    // Each call by TPA has a beta of its own, for which a sampler may have to set itself up again.
    double alone = secondsPerCall(plan, quantiles(knots, mass, count * Chains.LANES), 1);
    Parameters parameters = plan.parameters();
    double tpaCalls = parameters.runs() * (double) parameters.k() * (parameters.qBound() + 1);
    double updatesPerCall =
        (double) (after.siteUpdates() - before.siteUpdates())
            / (double) (after.oracleCalls() - before.oracleCalls());
    return new Cost(
        (long) plan.calls(),
        (long) (plan.calls() * updatesPerCall),
        before.seconds() + tpaCalls * alone + Math.max(0, plan.calls() - tpaCalls) * batched);
  }

  private double secondsPerCall(PaperPlan plan, double[] betas, int replicas) {
    return run.secondsPerTask(context, new ProductTask(plan, betas, new int[0], 0, 0, replicas))
        / betas.length
        / replicas;
  }

  /** Betas that divide a mass, which is given up to each knot, into equal parts. */
  private static double[] quantiles(double[] knots, double[] mass, int count) {
    double[] betas = new double[count];
    for (int i = 0, cell = 0; i < count; i++) {
      double wanted = (i + 0.5) / count * mass[TRIAL_CELLS];
      while (cell < TRIAL_CELLS - 1 && mass[cell + 1] < wanted) {
        cell++;
      }
      double share =
          mass[cell + 1] > mass[cell]
              ? Math.min(1, (wanted - mass[cell]) / (mass[cell + 1] - mass[cell]))
              : 0;
      betas[i] = knots[cell] + share * (knots[cell + 1] - knots[cell]);
    }
    return betas;
  }
}
