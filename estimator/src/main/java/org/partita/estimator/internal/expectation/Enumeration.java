package org.partita.estimator.internal.expectation;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.partita.api.Model;
import org.partita.api.RefusalException;
import org.partita.api.internal.Cancellation;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.Rounding;
import org.partita.estimator.internal.confidence.PairSums;
import org.partita.estimator.internal.exact.ExactChooser;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.run.NamedTask;
import org.partita.estimator.internal.run.Spending;
import org.partita.estimator.internal.run.Task;

/** The means of any quantities on a tiny model, by a sum over all its states. */
record Enumeration(MeanSetup setup, Quantities quantities, double beta) implements ExactWay {
  /** More states than this would lose too many digits, added in a row. */
  private static final double MOST_TERMS = 0x1p27;

  record Sums(double[] means, boolean hasWeight) implements Serializable {}

  private record Sum(Quantities quantities, double beta) implements NamedTask<TaskContext, Sums> {
    @Override
    public String name() {
      return "means over every state at " + beta;
    }

    @Override
    public Task.Result<Sums> run(TaskContext context) {
      Model model = context.sums().modelAt(beta);
      double[] best = {LogMath.ZERO};
      forEachState(model, state -> best[0] = Math.max(best[0], logWeight(model, state)));
      Quantities.Measure measure = quantities.on(context.sums().model());
      PairSums.Builder sums = new PairSums.Builder(quantities.size(), false, 0);
      double[] values = new double[quantities.size()];
      int[][] replicas = new int[quantities.replicas()][];
      forEachTuple(
          model,
          best[0],
          replicas,
          0,
          1,
          weight -> {
            Arrays.fill(values, 0);
            measure.add(replicas, values);
            sums.add(weight, values, 1);
          });
      PairSums all = sums.build(0);
      Arrays.setAll(values, all::mean);
      return new Task.Result<>(new Sums(values, best[0] != LogMath.ZERO), Spending.NONE);
    }

    private void forEachTuple(
        Model model,
        double best,
        int[][] replicas,
        int filled,
        double weight,
        DoubleConsumer visit) {
      if (filled == replicas.length) {
        visit.accept(weight);
        return;
      }
      forEachState(
          model,
          state -> {
            double log = logWeight(model, state);
            if (log != LogMath.ZERO) {
              replicas[filled] = state;
              forEachTuple(model, best, replicas, filled + 1, weight * Math.exp(log - best), visit);
            }
          });
    }

    /** An infinite beta leaves the states of energy 0. */
    private double logWeight(Model model, int[] state) {
      double energy = model.energy(state);
      if (Double.isInfinite(beta)) {
        return Math.abs(energy) <= model.energyRange().gap() / 2 ? 0 : LogMath.ZERO;
      }
      return Double.isInfinite(energy) ? LogMath.ZERO : -beta * energy;
    }

    private static void forEachState(Model model, Consumer<int[]> visit) {
      int[] state = new int[model.sites()];
      for (int site = 0; site >= 0; ) {
        Cancellation.check();
        visit.accept(state);
        for (site = state.length - 1; site >= 0 && ++state[site] == model.states(site); site--) {
          state[site] = 0;
        }
      }
    }
  }

  @Override
  public Optional<Found> within(ExactChooser.Limits limits) {
    Model model = setup.context().sums().modelAt(beta);
    double terms =
        Math.exp(
            quantities.replicas()
                * IntStream.range(0, model.sites())
                    .mapToDouble(site -> Math.log(model.states(site)))
                    .sum());
    Rounding rounding = Rounding.of(model);
    double inExponent =
        Double.isFinite(beta)
            ? rounding.inEnergy(beta)
                + 4 * rounding.once(beta)
                + Math.abs(beta) * rounding.inputError()
            : 0;
    double nanos =
        terms * (100 + 2 * Moments.energyNanos(model) + quantities.replicas() * quantities.nanos());
    if (!(terms <= MOST_TERMS && nanos <= limits.sum() && inExponent < 1)) {
      return Optional.empty();
    }
    Sums sums =
        setup
            .run()
            .evaluate(setup.context(), Sums.class, List.of(new Sum(quantities, beta)))
            .get(0);
    if (!sums.hasWeight) {
      throw setup.impossible();
    }
    double error =
        Math.expm1(2 * quantities.replicas() * inExponent + 4 * Rounding.UNIT * (terms + 4))
            + quantities.error();
    return Optional.of(new Found(sums.means, error, "Every state was listed."));
  }

  @Override
  public RefusalException refusal() {
    return new RefusalException(
        "This model has too many states to list, or energies too large to add. For proven ends, leave the method at auto.");
  }
}
