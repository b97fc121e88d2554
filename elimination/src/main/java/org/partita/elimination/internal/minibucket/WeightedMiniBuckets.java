package org.partita.elimination.internal.minibucket;

import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.elimination.MiniBucketBound;
import org.partita.elimination.internal.order.BucketTree;
import org.partita.elimination.internal.tables.LogNetwork;

/**
 * A proven upper bound U on Z, and draws whose weights have mean Z and never exceed U.
 *
 * <p>It assumes nothing of the model but its tables. U and the draws both come from the {@link
 * Messages} of one forward pass, so the tightening before that pass needs no proof. Time and memory
 * grow with the size of the tables, and the gap between U and Z shrinks. docs/elimination.md has
 * the proof. Source: Liu, Fisher and Ihler, "Probabilistic variational bounds for graphical models"
 * (2015).
 */
public final class WeightedMiniBuckets implements MiniBucketBound {
  private static final double FIRST_STEP = 0.5;

  /** Tightening ends when a round lowers ln U by less than this. */
  private static final double LEAST_GAIN = 0.15;

  private final double logBound;
  private final double allowance;
  private final boolean exact;
  private final List<Conditional> forWeights;
  private final List<Conditional> forStates;
  private final int variables;
  private final int rounds;
  private final Supplier<StateCompletion> completer;
  private @Nullable StateCompletion completion;

  /**
   * Takes a network whose variables are numbered in their order of elimination. The completion is
   * made only if states are wanted.
   */
  public WeightedMiniBuckets(
      LogNetwork network, BucketTree tree, int rounds, Supplier<StateCompletion> completer) {
    this.completer = completer;
    Messages messages = new Messages(network, tree);
    this.exact = tree.splits() == 0;
    this.rounds = tighten(messages, exact ? 0 : rounds);
    this.logBound = messages.logBound();
    this.allowance = messages.allowance();
    this.variables = network.states().length;
    this.forStates = Conditional.inDrawingOrder(messages);
    this.forWeights = forStates.stream().filter(Conditional::affectsWeight).toList();
  }

  /**
   * Leaves the messages of the best tuning found. A step that makes the bound worse is taken again,
   * shorter. Returns the rounds that it took.
   */
  private static int tighten(Messages messages, int rounds) {
    BoundParameters best = BoundParameters.even(messages.tree);
    double least = messages.pass(best);
    double step = FIRST_STEP;
    Beliefs beliefs = null;
    boolean current = true;
    int round = 0;
    while (round < rounds && least != LogMath.ZERO) {
      round++;
      beliefs = current || beliefs == null ? Beliefs.of(messages, best) : beliefs;
      BoundParameters trial = best.stepped(messages.tree, beliefs, step);
      double gain = least - messages.pass(trial);
      current = gain > 0;
      if (current) {
        best = trial;
        least -= gain;
        if (gain < LEAST_GAIN) {
          break;
        }
      } else {
        step /= 2;
      }
    }
    if (!current) {
      messages.pass(best);
    }
    return round;
  }

  @Override
  public double logBound() {
    return logBound;
  }

  @Override
  public double allowance() {
    return allowance;
  }

  @Override
  public boolean isExact() {
    return exact || logBound == LogMath.ZERO;
  }

  @Override
  public int rounds() {
    return rounds;
  }

  @Override
  public int drawnVariables() {
    return forWeights.size();
  }

  @Override
  public Drawer drawer(UniformRandomProvider random) {
    return drawer(Chance.of(random));
  }

  ImportanceDraws drawer(Chance chance) {
    return new ImportanceDraws(forWeights, variables, chance);
  }

  @Override
  public StateDrawer stateDrawer(UniformRandomProvider random) {
    return stateDrawer(Chance.of(random));
  }

  synchronized StateDrawer stateDrawer(Chance chance) {
    completion = completion == null ? completer.get() : completion;
    return completion.drawer(new ImportanceDraws(forStates, variables, chance), allowance, chance);
  }
}
