package org.partita.estimator.internal.source.passes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.partita.api.internal.ExactSum;
import org.partita.estimator.internal.annealing.AnnealedChains;
import org.partita.estimator.internal.annealing.PassNotes;
import org.partita.estimator.internal.annealing.Schedule;
import org.partita.estimator.internal.curve.EnergyRecorder;
import org.partita.estimator.internal.oracle.BudgetedOracle;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.problem.BetaGrid;
import org.partita.estimator.internal.run.Streams;
import org.partita.estimator.internal.run.Task;
import org.partita.estimator.internal.source.Starts;
import org.partita.estimator.internal.source.TaskEvidence;

/**
 * Passes made of fresh draws at every beta, for an oracle without a kernel. One set of draws serves
 * both directions, since the two ends need not be independent.
 */
record DrawnPassTask(Pass pass, long index) implements Task<TaskContext, TaskEvidence> {
  private static final int PASSES = Pass.DRAWN_PASSES;
  private static final int STEPS_AT_ONCE = 1 << 11;

  @Override
  public Task.Result<TaskEvidence> run(TaskContext context) {
    BudgetedOracle oracle =
        new BudgetedOracle(
            context,
            pass.lastStop().oracle().get(0),
            context.streams().get(Streams.Purpose.WEIGHTS, index, 0));
    try {
      Optional<EnergyRecorder> recorder = pass.newRecorder(context.model());
      TaskEvidence drawn = pass.drawn(bothDirections(oracle, recorder), recorder);
      return new Task.Result<>(drawn, oracle.spent());
    } catch (BudgetedOracle.GaveUp e) {
      return new Task.Result<>(pass.undelivered(), oracle.spent());
    }
  }

  private List<Pass.Direction> bothDirections(
      BudgetedOracle oracle, Optional<EnergyRecorder> recorder) {
    Schedule schedule = pass.schedule();
    double origin = pass.range().origin();
    double each = Starts.distance(pass.kappa(), index) / PASSES / (schedule.length() + 1.0);
    ExactSum[] outward = Stream.generate(ExactSum::new).limit(PASSES).toArray(ExactSum[]::new);
    ExactSum[] back = Stream.generate(ExactSum::new).limit(PASSES).toArray(ExactSum[]::new);
    double[] cellVariances = new double[schedule.cells()];
    List<double[]> outwardAtKnots = new ArrayList<>(List.of(totals(outward)));
    List<double[]> backAtKnots = new ArrayList<>(List.of(totals(back)));
    double[] evenWeights = DoubleStream.generate(() -> 1).limit(PASSES).toArray();
    double[] previous =
        oracle.energies(BetaGrid.repeated(pass.range().from(), PASSES), each).clone();
    recorder.ifPresent(kept -> kept.record(pass.range().from(), previous, evenWeights));
    for (int cell = 0; cell < schedule.cells(); cell++) {
      for (long done = 0; done < schedule.steps()[cell]; done += STEPS_AT_ONCE) {
        double[] betas =
            new double[PASSES * (int) Math.min(STEPS_AT_ONCE, schedule.steps()[cell] - done)];
        for (int i = 0; i < betas.length; i++) {
          betas[i] = schedule.beta(cell, done + 1 + i / PASSES);
        }
        double[] energies = oracle.energies(betas, each);
        for (int i = 0; i < betas.length; i++) {
          int lane = i % PASSES;
          double change = betas[i] - schedule.beta(cell, done + i / PASSES);
          outward[lane].add(AnnealedChains.roundedDown(change * (origin - previous[lane])));
          back[lane].add(AnnealedChains.roundedDown(change * (energies[i] - origin)));
          // Half the squared difference of two neighbouring draws estimates their variance.
          cellVariances[cell] += Math.pow(change * (energies[i] - previous[lane]), 2) / 2 / PASSES;
          previous[lane] = energies[i];
          if (lane == PASSES - 1 && recorder.isPresent()) {
            recorder.get().record(betas[i], previous, evenWeights);
          }
        }
      }
      outwardAtKnots.add(totals(outward));
      backAtKnots.add(totals(back));
    }
    PassNotes notes = new PassNotes(Arrays.stream(cellVariances).sum(), cellVariances);
    return Stream.of(outwardAtKnots, backAtKnots)
        .map(
            atKnots ->
                new Pass.Direction(
                    Arrays.stream(pass.stopKnots()).mapToObj(atKnots::get).toList(),
                    new double[0],
                    notes))
        .toList();
  }

  private static double[] totals(ExactSum[] sums) {
    return Arrays.stream(sums)
        .mapToDouble(sum -> AnnealedChains.roundedDown(sum.value()))
        .toArray();
  }
}
