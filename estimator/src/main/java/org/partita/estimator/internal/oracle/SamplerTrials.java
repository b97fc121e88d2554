package org.partita.estimator.internal.oracle;

import java.io.Serializable;
import java.util.DoubleSummaryStatistics;
import org.partita.api.Chains;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.Oracle;
import org.partita.api.internal.LaneOracle;
import org.partita.estimator.internal.problem.BetaGrid;
import org.partita.estimator.internal.run.NamedTask;
import org.partita.estimator.internal.run.Spending;
import org.partita.estimator.internal.run.Streams;
import org.partita.estimator.internal.run.Task;

/** Short trials of samplers. They have random streams of their own, which no estimate uses. */
public final class SamplerTrials {
  private static final int DRAWS_AT_ONE_BETA = 3;
  private static final int BETAS_IN_A_RANGE = 5;

  private SamplerTrials() {}

  /** The sweeps that a sample takes, or infinity if the trial could not tell. */
  public record Sweeps(double perSample) implements Serializable {}

  static double[] betas(Model model, Interval betas) {
    return betas.width() == 0
        ? BetaGrid.repeated(betas.low(), DRAWS_AT_ONE_BETA)
        : BetaGrid.knots(model, betas.high(), betas.low(), BETAS_IN_A_RANGE - 1);
  }

  /**
   * Draws a few samples from a sampler whose running time is random, each within a cap on sweeps. A
   * {@link LaneOracle} is asked for its forecast instead.
   *
   * @param attempt how many trials with a lower cap have failed
   */
  public record Probe(SamplerRef ref, double distance, int cap, int attempt)
      implements NamedTask<TaskContext, Sweeps> {
    @Override
    public String name() {
      return "probe "
          + ref.sampler()
          + " from "
          + ref.betas().low()
          + " to "
          + ref.betas().high()
          + (attempt == 0 ? "" : " within " + cap);
    }

    @Override
    public Task.Result<Sweeps> run(TaskContext context) {
      return draw(context, betas(context.model(), ref.betas()));
    }

    private Task.Result<Sweeps> draw(TaskContext context, double[] betas) {
      if (context.oracle(ref) instanceof LaneOracle lanes) {
        double sweeps = lanes.forecastSweeps(cap);
        // A forecast takes about half the sweeps of a batch.
        double spent = Double.isFinite(sweeps) ? Chains.LANES * sweeps / 2 : 2.0 * cap;
        return new Task.Result<>(new Sweeps(sweeps), new Spending(0, spent, 0));
      }
      BudgetedOracle oracle =
          new BudgetedOracle(
              context,
              ref,
              context.streams().get(Streams.Purpose.PROBE, ref.sampler().hashCode(), attempt));
      try {
        long sweeps = oracle.draw(new Oracle.Request(betas, distance, cap, false)).sweeps();
        return new Task.Result<>(new Sweeps((double) sweeps / betas.length), oracle.spent());
      } catch (BudgetedOracle.GaveUp tooSlow) {
        return new Task.Result<>(
            new Sweeps(Double.POSITIVE_INFINITY), new Spending(0, 2.0 * cap, 0));
      }
    }
  }

  /** An oracle's terms, and the sweeps that a sample took if they are random. */
  public record Finding(Oracle.Quote quote, double sweeps) implements Serializable {}

  /**
   * Asks an oracle for its terms, which may take as long as a sample, and probes it if they leave
   * its running time open.
   *
   * @param isBrief whether one sample will do
   */
  public record Inquiry(Probe probe, boolean isBrief) implements Task<TaskContext, Finding> {
    @Override
    public Task.Result<Finding> run(TaskContext context) {
      Interval betas = probe.ref.betas();
      Oracle.Quote quote = context.oracle(probe.ref).quote(betas, probe.distance);
      if (quote.sweeps() != 0 || !(quote.distance() <= probe.distance)) {
        return new Task.Result<>(new Finding(quote, (double) quote.sweeps()), Spending.NONE);
      }
      Task.Result<Sweeps> found =
          isBrief && betas.width() == 0
              ? probe.draw(context, new double[] {betas.low()})
              : probe.run(context);
      return new Task.Result<>(new Finding(quote, found.value().perSample), found.spent());
    }
  }

  /** Measures a kernel's autocorrelation time at one beta. */
  public record Measurement(SamplerRef ref, double beta, int index, int mostSweeps)
      implements NamedTask<TaskContext, Sweeps> {
    @Override
    public String name() {
      return "measure " + ref.sampler() + " " + index + " at " + beta;
    }

    @Override
    public Task.Result<Sweeps> run(TaskContext context) {
      DoubleSummaryStatistics sweeps = new DoubleSummaryStatistics();
      double time =
          Autocorrelation.sweepsPerSample(
              context.model(),
              context.kernel(ref),
              beta,
              mostSweeps,
              context.streams().get(Streams.Purpose.MIXING, index, 0),
              sweeps);
      return new Task.Result<>(new Sweeps(time), new Spending(0, sweeps.getSum(), 0));
    }
  }
}
