package org.partita.estimator.internal.spectrum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.SpinSystem;
import org.partita.api.internal.LogMath;
import org.partita.estimator.internal.curve.Density;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.run.Spending;
import org.partita.estimator.internal.run.Streams;
import org.partita.estimator.internal.run.Task;

/**
 * The density of states of a spin model with whole-number energies, from {@link CeilingWalk}s and
 * their {@link TransitionCounts}.
 */
final class CeilingWalks implements DensitySampler<TransitionCounts> {
  private static final int LEAST_STATES = 5;
  private static final int MOST_BLOCKS = 16;
  private static final double MOST_COUNTS = 2e6;
  private static final int MOST_REACH = 64;

  /** A task of length 1 has this many updates at each position of the limit. */
  private static final int FIRST_DWELL = 64;

  record Walk(EnergyGrid grid, TransitionCounts.Shape shape, long dwell, long index)
      implements Task<TaskContext, TransitionCounts> {
    @Override
    public Task.Result<TransitionCounts> run(TaskContext context) {
      CeilingWalk walk =
          new CeilingWalk(
              (SpinSystem) context.model(),
              grid,
              shape,
              context.streams().get(Streams.Purpose.SPECTRUM, index, 0));
      TransitionCounts counts = walk.walk(dwell);
      return new Task.Result<>(counts, new Spending(0, walk.sweeps(), 0));
    }
  }

  private final SpinSystem spins;
  private final EnergyGrid grid;
  private final TransitionCounts.Shape shape;
  private final ByLength<List<TransitionCounts>> blocks = new ByLength<>(ArrayList::new);
  private int tasks;

  private CeilingWalks(SpinSystem spins, EnergyGrid grid, TransitionCounts.Shape shape) {
    this.spins = spins;
    this.grid = grid;
    this.shape = shape;
  }

  /**
   * The walks for a model that may have a strong first-order transition. With few states or with
   * frustration, annealing passes do better.
   */
  static Optional<CeilingWalks> of(Model model, EnergyGrid grid) {
    if (!(model instanceof SpinSystem spins)
        || spins.states() < LEAST_STATES
        || !grid.isExact()
        || !(spins.isFerromagnetic(new Interval(0, 1))
            || spins.isFerromagnetic(new Interval(-1, 0)))) {
      return Optional.empty();
    }
    long lowest = grid.index(model.energyRange().floor());
    long levels = grid.index(model.energyRange().ceiling()) - lowest + 1;
    long reach =
        Math.round(
            IntStream.range(0, model.sites()).mapToDouble(spins::reach).max().orElse(0)
                / grid.step());
    return reach > MOST_REACH || (double) levels * (2.0 * (double) reach + 1) > MOST_COUNTS
        ? Optional.empty()
        : Optional.of(
            new CeilingWalks(
                spins, grid, new TransitionCounts.Shape(lowest, (int) levels, (int) reach)));
  }

  @Override
  public double unitNanos() {
    return 2.0
        * shape.levels()
        * FIRST_DWELL
        * (20 + 3.0 * spins.states() + 4.0 * spins.graph().edges() / spins.sites());
  }

  @Override
  public Task<TaskContext, TransitionCounts> task(double length, long index) {
    return new Walk(grid, shape, (long) (FIRST_DWELL * length), index);
  }

  @Override
  public void learn(double length, TransitionCounts result) {
    List<TransitionCounts> alike = blocks.at(length);
    if (alike.size() < MOST_BLOCKS) {
      alike.add(result);
    } else {
      alike.set(tasks % MOST_BLOCKS, alike.get(tasks % MOST_BLOCKS).plus(1, result));
    }
    tasks++;
  }

  @Override
  public Optional<Density> density() {
    List<TransitionCounts> pooled = blocks.longest().stream().flatMap(List::stream).toList();
    if (pooled.size() < 2) {
      return Optional.empty();
    }
    TransitionCounts all = pooled.stream().reduce((a, b) -> a.plus(1, b)).orElseThrow();
    int root = typicalLevel(all);
    double[] whole = all.logCounts(shape, root);
    int[] seen =
        IntStream.range(0, whole.length).filter(level -> whole[level] > LogMath.ZERO).toArray();
    return Optional.of(
        new Density(
            Arrays.stream(seen)
                .mapToDouble(level -> (double) (shape.lowest() + level) * grid.step())
                .toArray(),
            Arrays.stream(seen).mapToDouble(level -> whole[level]).toArray(),
            pooled.stream()
                .map(block -> all.plus(-1, block).logCounts(shape, root))
                .map(
                    without ->
                        Arrays.stream(seen)
                            .mapToDouble(
                                level -> Math.exp(Math.min(50, without[level] - whole[level])))
                            .toArray())
                .toList()));
  }

  /** The visited level that is nearest to the mean energy of all states. */
  private int typicalLevel(TransitionCounts all) {
    double mean =
        spins.offset()
            + IntStream.range(0, spins.graph().edges()).mapToDouble(spins.graph()::weight).sum()
                * (1 - 1.0 / spins.states())
            + IntStream.range(0, spins.sites()).mapToDouble(spins::field).sum() / spins.states();
    long typical = grid.index(mean) - shape.lowest();
    return IntStream.range(0, shape.levels())
        .filter(level -> all.counts()[shape.index(level, 0)] > 0)
        .boxed()
        .min(Comparator.comparingLong(level -> Math.abs(level - typical)))
        .orElseThrow();
  }

  @Override
  public String evidence() {
    return "Chains were pushed through every energy by a moving limit, and the counts follow from their transition matrix.";
  }
}
