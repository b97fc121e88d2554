package org.partita.estimator.internal.bracket;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Anchor;
import org.partita.api.Chains;
import org.partita.api.Interval;
import org.partita.estimator.internal.oracle.BudgetedOracle;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.problem.AnnealingRange;
import org.partita.estimator.internal.run.Spending;
import org.partita.estimator.internal.run.Streams;
import org.partita.estimator.internal.run.Task;

/**
 * Sixty-four chains that a kernel anneals along a schedule, in groups that each give one weight.
 */
record KernelPassTask(Pass pass, long index) implements Task<TaskContext, Drawn> {
  /**
   * Lanes that share a start get this share of the pass's sweeps to drift apart, or their mean
   * would be as noisy as one.
   */
  private static final double SEPARATION_SHARE = 0.025;

  @Override
  public Task.Result<Drawn> run(TaskContext context) {
    UniformRandomProvider random = context.streams().get(Streams.Purpose.WEIGHTS, index, 0);
    AnnealingRange range = pass.range();
    boolean returning = pass.route() == Pass.Route.RETURN;
    Population population =
        new Population(context, pass.kernel().get(0), pass.groupSize(), range.origin(), random);
    Spending starts = Spending.NONE;
    if (!returning && range.isAnchored()) {
      population.start(context.model().anchors().get(range.anchor()));
    } else if (pass.oracle().isEmpty()) {
      starts = leadIn(context, population);
    } else {
      BudgetedOracle oracle = new BudgetedOracle(context, pass.oracle().get(0), random);
      try {
        population.start(
            oracle.states(
                returning ? range.to() : range.from(),
                pass.weights(),
                Pass.distance(pass.kappa(), index) / pass.weights()));
      } catch (BudgetedOracle.GaveUp e) {
        return new Task.Result<>(pass.undelivered(), oracle.spent());
      }
      long separation = (long) (SEPARATION_SHARE * (double) pass.schedule().length());
      population.separate(returning ? range.to() : range.from(), separation);
      starts = oracle.spent().plus(sweeps(separation));
    }
    List<PassResult> results = new ArrayList<>();
    if (!returning) {
      results.add(population.anneal(pass.schedule()));
    }
    if (pass.route() != Pass.Route.OUTWARD) {
      PassResult back = population.anneal(pass.schedule().reversed());
      results.add(new PassResult(back.logWeights(), back.notes().reversed()));
    }
    return new Task.Result<>(
        pass.drawn(results), starts.plus(sweeps(results.size() * pass.schedule().length())));
  }

  /**
   * With no oracle for the start of a ratio, the chains are annealed to it from the anchor, and
   * prove nothing.
   */
  private Spending leadIn(TaskContext context, Population population) {
    Anchor anchor = context.model().anchors().get(0);
    population.start(anchor);
    Interval betas = pass.kernel().get(0).betas();
    Schedule even =
        Schedule.first(
            context.model(),
            Math.max(betas.low(), Math.min(betas.high(), anchor.beta())),
            pass.range().from());
    Schedule approach = even.scaled((double) pass.schedule().length() / even.cells());
    population.anneal(approach);
    return sweeps(approach.length());
  }

  private static Spending sweeps(long steps) {
    return new Spending(0, Chains.LANES * (double) steps, 0);
  }
}
