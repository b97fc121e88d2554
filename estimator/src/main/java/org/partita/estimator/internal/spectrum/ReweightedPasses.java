package org.partita.estimator.internal.spectrum;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Chains;
import org.partita.estimator.internal.annealing.AnnealedChains;
import org.partita.estimator.internal.annealing.PassNotes;
import org.partita.estimator.internal.annealing.Schedule;
import org.partita.estimator.internal.curve.Density;
import org.partita.estimator.internal.curve.EnergyRecorder;
import org.partita.estimator.internal.curve.Histograms;
import org.partita.estimator.internal.curve.MultipleHistogram;
import org.partita.estimator.internal.curve.TaskHistograms;
import org.partita.estimator.internal.oracle.SamplerRef;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.problem.AnnealingRange;
import org.partita.estimator.internal.run.Streams;
import org.partita.estimator.internal.run.Task;

/**
 * The density of states from round trips to both frozen ends of beta, pooled by {@link
 * MultipleHistogram} reweighting.
 *
 * <p>It assumes that the kernel keeps up with a slow schedule, and guarantees nothing. At a
 * first-order transition it may not.
 */
final class ReweightedPasses implements DensitySampler<ReweightedPasses.Seen> {
  /** The energies of a task, and for each range how much each cell added to the variance. */
  record Seen(Histograms energies, List<PassNotes> notes) implements Serializable {}

  /**
   * A round trip over each range, on its schedule. States above {@code ceiling} stand in for
   * forbidden ones.
   */
  record RoundTrips(
      List<AnnealingRange> ranges,
      List<Schedule> schedules,
      SamplerRef kernel,
      EnergyGrid grid,
      double ceiling,
      long index)
      implements Task<TaskContext, Seen> {
    @Override
    public Task.Result<Seen> run(TaskContext context) {
      UniformRandomProvider random = context.streams().get(Streams.Purpose.SPECTRUM, index, 0);
      EnergyRecorder recorder =
          EnergyRecorder.onGrid(
              context.model(), kernel.betas(), grid.origin(), grid.step(), ceiling);
      List<PassNotes> notes = new ArrayList<>();
      for (int i = 0; i < ranges.size(); i++) {
        AnnealedChains population =
            new AnnealedChains(context, kernel, Chains.LANES, ranges.get(i).origin(), random);
        population.start(context.model().anchors().get(ranges.get(i).anchor()));
        notes.add(population.anneal(schedules.get(i), Optional.of(recorder)).notes());
        population.anneal(schedules.get(i).reversed(), Optional.of(recorder));
      }
      return new Task.Result<>(
          new Seen(recorder.histograms(), notes),
          AnnealedChains.sweeps(2 * schedules.stream().mapToLong(Schedule::length).sum()));
    }
  }

  private static final int FIRST_STEPS = 64;

  private final List<AnnealingRange> ranges;
  private final SamplerRef kernel;
  private final EnergyGrid grid;
  private final double ceiling;
  private final double sweepNanos;
  private final ByLength<TaskHistograms> blocks = new ByLength<>(TaskHistograms::new);
  private final List<List<PassNotes>> notes = new ArrayList<>();
  private List<Schedule> schedules;
  private double plannedLength = 1;

  ReweightedPasses(
      TaskContext context,
      List<AnnealingRange> ranges,
      SamplerRef kernel,
      EnergyGrid grid,
      double ceiling) {
    this.ranges = ranges;
    this.kernel = kernel;
    this.grid = grid;
    this.ceiling = ceiling;
    this.sweepNanos =
        Chains.LANES * (context.kernel(kernel).sweepCost() + EnergyRecorder.NANOS_PER_LANE);
    this.schedules =
        ranges.stream()
            .map(range -> Schedule.first(context.model(), range.from(), range.to()))
            .map(first -> first.scaled((double) FIRST_STEPS / first.cells()))
            .toList();
  }

  @Override
  public double unitNanos() {
    return 2 * ranges.size() * FIRST_STEPS * sweepNanos;
  }

  @Override
  public Task<TaskContext, Seen> task(double length, long index) {
    if (length != plannedLength) {
      schedules =
          IntStream.range(0, ranges.size())
              .mapToObj(i -> refitted(i, FIRST_STEPS * length))
              .toList();
      notes.clear();
      plannedLength = length;
    }
    return new RoundTrips(ranges, schedules, kernel, grid, ceiling, index);
  }

  private Schedule refitted(int range, double steps) {
    Schedule last = schedules.get(range);
    return last.refitted(
        IntStream.range(0, last.cells())
            .mapToDouble(
                cell ->
                    notes.stream().mapToDouble(task -> task.get(range).cellVariances()[cell]).sum())
            .toArray(),
        steps);
  }

  @Override
  public void learn(double length, Seen result) {
    notes.add(result.notes);
    blocks.at(length).add(result.energies);
  }

  @Override
  public Optional<Density> density() {
    TaskHistograms pooled = new TaskHistograms();
    blocks.longest().forEach(pooled::addAll);
    return pooled.size() < 2 ? Optional.empty() : Optional.of(MultipleHistogram.solve(pooled));
  }

  @Override
  public String evidence() {
    return "Annealing passes on "
        + kernel.sampler()
        + " were pooled by multiple-histogram reweighting.";
  }
}
