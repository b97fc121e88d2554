package org.partita.elimination.internal.minibucket;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Stream;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.elimination.MiniBucketBound;
import org.partita.elimination.internal.tables.LeafElimination;
import org.partita.elimination.internal.tables.LogTable;
import org.partita.elimination.internal.tables.SupportPruning;

/**
 * Turns an assignment of a simplified network into a state of its model. The variables that were
 * summed out are drawn from their exact conditional laws, last first, so the state keeps the
 * assignment's weight. Threads may share it.
 */
public final class StateCompletion {
  private static final double NANOS_PER_VARIABLE = 4;
  private static final double NANOS_PER_DRAWN_VARIABLE = 50;

  /** Covers the rounding of a value's odds, and of the correction for it. */
  private static final double ERROR_PER_VALUE = 0x1p-43;

  private final int sites;
  private final int[] order;
  private final int[][] remainingValues;
  private final List<Conditional> drawn = new ArrayList<>();

  /** For a network that has been pruned, and not simplified further. */
  public static StateCompletion of(int sites, int[] order, SupportPruning pruned) {
    return new StateCompletion(
        sites, order, new LeafElimination(pruned.network(), List.of()), pruned.values(), List.of());
  }

  /**
   * Prepares the conditional laws.
   *
   * @param order the number that each variable of an assignment had before it was ordered
   * @param remainingValues see {@link SupportPruning#values}
   * @param isolated the tables of the sites that were summed out before all others
   */
  public StateCompletion(
      int sites,
      int[] order,
      LeafElimination reduced,
      int[][] remainingValues,
      List<LogTable> isolated) {
    this.sites = sites;
    this.order = order;
    this.remainingValues = remainingValues;
    List<LeafElimination.Removed> removed = new ArrayList<>(reduced.removed());
    Collections.reverse(removed);
    isolated.forEach(
        table ->
            removed.add(new LeafElimination.Removed(table.scope()[0], table.logs().length, table)));
    int[] states = reduced.network().states().clone();
    removed.forEach(variable -> states[variable.variable()] = variable.states());
    for (LeafElimination.Removed variable : removed) {
      Conditional.Lookup[] inputs =
          Stream.ofNullable(variable.table())
              .map(table -> Conditional.Lookup.of(table, variable.variable(), states))
              .toArray(Conditional.Lookup[]::new);
      drawn.add(
          new Conditional(
              variable.variable(),
              variable.states(),
              inputs,
              new Conditional.Lookup[0],
              0,
              false,
              NANOS_PER_DRAWN_VARIABLE));
    }
  }

  /** A drawer of whole states, given one for the simplified network and its allowance. */
  MiniBucketBound.StateDrawer drawer(ImportanceDraws simplified, double allowance, Chance chance) {
    ImportanceDraws rest = new ImportanceDraws(drawn, remainingValues.length, chance);
    return new MiniBucketBound.StateDrawer() {
      private final char[] whole = new char[remainingValues.length];
      private double completions;

      @Override
      public double draw(double floor, int[] state) {
        double logWeight = simplified.draw(floor);
        return logWeight == LogMath.ZERO
            ? logWeight
            : logWeight + complete(simplified.assignment(), state);
      }

      @Override
      public double population(int size, ObjDoubleConsumer<int[]> members) {
        int[] state = new int[sites];
        return simplified.population(
            size,
            (assignment, share) -> {
              complete(assignment, state);
              members.accept(state, share);
            });
      }

      /** Returns the log of the factor that corrects the weight for the rounding of the odds. */
      private double complete(char[] assignment, int[] state) {
        completions++;
        for (int rank = 0; rank < order.length; rank++) {
          whole[order[rank]] = assignment[rank];
        }
        double correction = 0;
        for (Conditional conditional : drawn) {
          correction += rest.visit(conditional, whole);
        }
        for (int site = 0; site < sites; site++) {
          state[site] =
              remainingValues[site].length == 0 ? whole[site] : remainingValues[site][whole[site]];
        }
        return correction;
      }

      @Override
      public double allowance() {
        return allowance + ERROR_PER_VALUE * drawn.stream().mapToDouble(Conditional::states).sum();
      }

      @Override
      public double nanos() {
        return simplified.nanos() + rest.nanos() + completions * NANOS_PER_VARIABLE * whole.length;
      }
    };
  }
}
