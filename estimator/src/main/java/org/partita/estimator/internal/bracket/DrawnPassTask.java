package org.partita.estimator.internal.bracket;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.partita.api.internal.ExactSum;
import org.partita.estimator.internal.curve.Curve;
import org.partita.estimator.internal.oracle.BudgetedOracle;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.problem.BetaGrid;
import org.partita.estimator.internal.run.Streams;
import org.partita.estimator.internal.run.Task;

/**
 * Passes made of fresh draws at every beta, for an oracle without a kernel. One set of draws serves
 * both directions, since the two ends need not be independent.
 */
record DrawnPassTask(Pass pass, long index) implements Task<TaskContext, Drawn> {
  private static final int PASSES = Pass.DRAWN_PASSES;
  private static final int STEPS_AT_ONCE = 1 << 11;

  @Override
  public Task.Result<Drawn> run(TaskContext context) {
    BudgetedOracle oracle =
        new BudgetedOracle(
            context,
            pass.oracle().get(0),
            context.streams().get(Streams.Purpose.WEIGHTS, index, 0));
    try {
      Drawn drawn = pass.drawn(bothDirections(oracle));
      return new Task.Result<>(drawn, oracle.spent());
    } catch (BudgetedOracle.GaveUp e) {
      return new Task.Result<>(pass.undelivered(), oracle.spent());
    }
  }

  private List<PassResult> bothDirections(BudgetedOracle oracle) {
    Schedule schedule = pass.schedule();
    double origin = pass.range().origin();
    double each = Pass.distance(pass.kappa(), index) / PASSES / (schedule.length() + 1.0);
    ExactSum[] outward = Stream.generate(ExactSum::new).limit(PASSES).toArray(ExactSum[]::new);
    ExactSum[] back = Stream.generate(ExactSum::new).limit(PASSES).toArray(ExactSum[]::new);
    double[] cellVariances = new double[schedule.cells()];
    Curve.Rows rows = new Curve.Rows(PASSES, schedule.cells() + 1);
    double[] previous =
        oracle.energies(BetaGrid.repeated(pass.range().from(), PASSES), each).clone();
    record(rows, 0, outward, back, previous);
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
          outward[lane].add(Population.roundedDown(change * (origin - previous[lane])));
          back[lane].add(Population.roundedDown(change * (energies[i] - origin)));
          // Half the squared difference of two neighbouring draws estimates their variance.
          cellVariances[cell] += Math.pow(change * (energies[i] - previous[lane]), 2) / 2 / PASSES;
          previous[lane] = energies[i];
        }
      }
      record(rows, cell + 1, outward, back, previous);
    }
    double variance = Arrays.stream(cellVariances).sum();
    return List.of(
        new PassResult(totals(outward), new PassNotes(variance, cellVariances, rows.values())),
        new PassResult(totals(back), new PassNotes(variance, cellVariances, new double[0])));
  }

  private static double[] totals(ExactSum[] sums) {
    return Arrays.stream(sums).mapToDouble(sum -> Population.roundedDown(sum.value())).toArray();
  }

  /** The curve uses half of each direction, as the paired product does. */
  private static void record(
      Curve.Rows rows, int knot, ExactSum[] outward, ExactSum[] back, double[] energies) {
    for (int lane = 0; lane < PASSES; lane++) {
      rows.set(lane, knot, outward[lane].value() / 2, back[lane].value() / 2, 0, energies[lane], 0);
    }
  }
}
