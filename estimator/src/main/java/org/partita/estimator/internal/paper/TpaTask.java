package org.partita.estimator.internal.paper;

import java.io.Serializable;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.estimator.internal.oracle.BudgetedOracle;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.run.NamedTask;
import org.partita.estimator.internal.run.Streams;
import org.partita.estimator.internal.run.Task;

/** Some of the k runs of {@link Tpa}. */
public record TpaTask(PaperPlan plan, int run, long index, int walks)
    implements NamedTask<TaskContext, TpaTask.Points> {
  /**
   * What the runs found.
   *
   * @param betas the points, as the model's own betas; empty for plain TPA, which only counts them
   */
  public record Points(long count, double[] betas) implements Serializable {}

  public static String name(int run, long index, int walks) {
    return "tpa run " + run + " batch " + index + " of " + walks + " walks";
  }

  @Override
  public String name() {
    return name(run, index, walks);
  }

  @Override
  public Task.Result<Points> run(TaskContext context) {
    UniformRandomProvider random = context.streams().get(Streams.Purpose.TPA, run, index);
    BudgetedOracle oracle = new BudgetedOracle(context, plan.oracle().ref(), random);
    ScaledEnergy energy = plan.energy();
    DoubleSummaryStatistics count = new DoubleSummaryStatistics();
    DoubleStream.Builder points = DoubleStream.builder();
    Tpa.run(
        walks,
        energy.start(),
        energy.end(),
        betas ->
            Arrays.stream(oracle.energies(energy.flipped(betas), plan.distance()))
                .map(energy::energy)
                .toArray(),
        random,
        plan.countsOnly() ? count : count.andThen(points));
    return new Task.Result<>(
        new Points(count.getCount(), energy.flipped(points.build().toArray())), oracle.spent());
  }
}
