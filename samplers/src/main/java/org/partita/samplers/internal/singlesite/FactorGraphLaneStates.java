package org.partita.samplers.internal.singlesite;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.partita.api.Chains;
import org.partita.api.Factor;
import org.partita.api.FactorGraph;

/**
 * The states of a factor graph. Each lane keeps its current index into each factor's table, and
 * adjusts it when a site changes, which is faster than computing it from the state.
 */
final class FactorGraphLaneStates extends LaneStates {
  /** For each site, the factors that hold it and its stride in each. */
  record Links(double[][] tables, int[][] factors, int[][] strides) {
    static Links of(FactorGraph model) {
      List<Factor> all = model.factors();
      List<List<int[]>> bySite =
          Stream.<List<int[]>>generate(ArrayList::new).limit(model.sites()).toList();
      for (int f = 0; f < all.size(); f++) {
        int[] scope = all.get(f).scope();
        for (int position = 0; position < scope.length; position++) {
          bySite.get(scope[position]).add(new int[] {f, all.get(f).stride(model, position)});
        }
      }
      IntFunction<int[][]> column =
          which ->
              bySite.stream()
                  .map(pairs -> pairs.stream().mapToInt(pair -> pair[which]).toArray())
                  .toArray(int[][]::new);
      return new Links(
          all.stream().map(Factor::energies).toArray(double[][]::new),
          column.apply(0),
          column.apply(1));
    }
  }

  private final Links links;
  private final int[][] indices;
  private final double[] unused = new double[Chains.LANES];
  private final int[] steps = new int[Chains.LANES];

  FactorGraphLaneStates(FactorGraph model, Links links) {
    super(model);
    this.links = links;
    this.indices = new int[links.tables.length][Chains.LANES];
  }

  @Override
  void conditionalEnergies(int site, double[][] out) {
    int states = model.states(site);
    for (int value = 0; value < states; value++) {
      Arrays.fill(out[value], 0);
    }
    for (int i = 0; i < links.factors[site].length; i++) {
      int factor = links.factors[site][i];
      int stride = links.strides[site][i];
      for (int value = 0; value < states; value += 2) {
        // Values are handled in pairs. If one is left over, it is paired with itself, and the
        // second
        // result goes to an unused row.
        boolean odd = value + 1 == states;
        addTwo(
            out[value],
            odd ? unused : out[value + 1],
            links.tables[factor],
            indices[factor],
            values[site],
            stride,
            value * stride,
            odd ? 0 : stride);
      }
    }
  }

  private static void addTwo(
      double[] first,
      double[] second,
      double[] table,
      int[] index,
      int[] current,
      int stride,
      int offset,
      int apart) {
    for (int lane = 0; lane < first.length; lane++) {
      int entry = index[lane] - current[lane] * stride + offset;
      first[lane] += table[entry];
      second[lane] += table[entry + apart];
    }
  }

  @Override
  void assign(int site, int[] next) {
    int[] current = values[site];
    for (int lane = 0; lane < steps.length; lane++) {
      steps[lane] = next[lane] - current[lane];
    }
    for (int i = 0; i < links.factors[site].length; i++) {
      shift(indices[links.factors[site][i]], steps, links.strides[site][i]);
    }
    super.assign(site, next);
  }

  private static void shift(int[] index, int[] steps, int stride) {
    for (int lane = 0; lane < index.length; lane++) {
      index[lane] += steps[lane] * stride;
    }
  }

  @Override
  void energies(double[] energies) {
    Arrays.fill(energies, 0);
    for (int factor = 0; factor < indices.length; factor++) {
      double[] table = links.tables[factor];
      int[] index = indices[factor];
      for (int lane = 0; lane < Chains.LANES; lane++) {
        energies[lane] += table[index[lane]];
      }
    }
  }
}
