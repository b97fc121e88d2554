package org.partita.estimator.internal.expectation;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.internal.Cancellation;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.elimination.Elimination;
import org.partita.api.internal.elimination.MiniBucketBound;
import org.partita.estimator.internal.oracle.EliminationCache;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.run.NamedTask;
import org.partita.estimator.internal.run.Spending;
import org.partita.estimator.internal.run.Streams;
import org.partita.estimator.internal.run.Task;
import org.partita.estimator.internal.run.WorkBudget;

/**
 * One set of mini-bucket tables, and what a few draws from it showed. It steers choices only.
 *
 * @param logBound ln U, without the constants that were taken off the model
 * @param gap an estimate of ln U - ln Z; infinite if every population died out
 * @param drawNanos the counted work of a draw, which mostly ends early
 * @param wholeNanos that of one that does not
 * @param larger the cost of each doubling of the tables, in turn
 */
record TableStage(
    boolean fitsHeap,
    double logBound,
    double gap,
    double drawNanos,
    double wholeNanos,
    int rounds,
    List<Elimination.Size> larger)
    implements Serializable {
  /** Two builds may run at once, beside the tables that are in use. */
  static final double HEAP_FACTOR = 2.3;

  private static final int POPULATIONS = 4;
  private static final int MOST_MEMBERS = 128;
  private static final int PILOT_DRAWS = 64;

  /** The pilot's populations may visit this many variables in all. */
  private static final double MOST_VISITS = 2e6;

  private static final TableStage BEYOND_THE_HEAP =
      new TableStage(false, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, 0, 0, 0, List.of());

  /** Builds the tables of a recipe, and tries them. */
  record Build(double beta, Elimination.Recipe recipe, double floor, long mostEntries)
      implements NamedTask<TaskContext, TableStage> {
    @Override
    public String name() {
      return "tables for means at " + beta + " with a floor of " + floor + ": " + recipe;
    }

    @Override
    public Task.Result<TableStage> run(TaskContext context) {
      EliminationCache sums = context.sums();
      boolean fits =
          WorkBudget.fitsHeap(sums.preparationBytes())
              && WorkBudget.fitsHeap(HEAP_FACTOR * sums.at(beta).miniBucketSize(recipe).bytes());
      return new Task.Result<>(fits ? tried(context) : BEYOND_THE_HEAP, Spending.NONE);
    }

    private TableStage tried(TaskContext context) {
      MiniBucketBound tables = context.sums().miniBuckets(beta, recipe, other -> true);
      if (tables.logBound() == LogMath.ZERO) {
        return new TableStage(true, LogMath.ZERO, 0, 0, 0, 0, List.of());
      }
      UniformRandomProvider random =
          context.streams().get(Streams.Purpose.MEAN_PILOTS, recipe.maxEntries(), recipe.variant());
      MiniBucketBound.Drawer weights = tables.drawer(random);
      int members =
          (int)
              Math.max(
                  2,
                  Math.min(
                      MOST_MEMBERS,
                      MOST_VISITS / POPULATIONS / Math.max(1, tables.drawnVariables())));
      double gap =
          -LogMath.mean(
              IntStream.range(0, POPULATIONS)
                  .mapToDouble(i -> weights.population(members))
                  .toArray());
      MiniBucketBound.StateDrawer states = tables.stateDrawer(random);
      states.population(2, (state, share) -> {});
      double wholeNanos = states.nanos() / 2;
      int[] state = new int[context.model().sites()];
      for (int draw = 0; draw < PILOT_DRAWS; draw++) {
        Cancellation.check();
        states.draw(floor, state);
      }
      return new TableStage(
          true,
          tables.logBound(),
          Math.max(0, gap),
          (states.nanos() - 2 * wholeNanos) / PILOT_DRAWS,
          wholeNanos,
          tables.rounds(),
          tables.isExact()
              ? List.of()
              : context
                  .sums()
                  .at(beta)
                  .largerMiniBucketSizes(recipe, tables.rounds(), mostEntries));
    }
  }
}
