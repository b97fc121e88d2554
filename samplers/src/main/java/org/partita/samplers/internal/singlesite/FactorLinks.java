package org.partita.samplers.internal.singlesite;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.partita.api.Factor;
import org.partita.api.FactorGraph;

/**
 * For each site, the factors that hold it and its stride in each. The kernel reads two factors in
 * one loop, so an odd list is padded with the last table, which holds a single 0, at stride 0.
 */
record FactorLinks(double[][] tables, int[][] factors, int[][] strides) {
  static FactorLinks of(FactorGraph model) {
    List<Factor> all = model.factors();
    List<List<int[]>> bySite =
        Stream.<List<int[]>>generate(ArrayList::new).limit(model.sites()).toList();
    for (int f = 0; f < all.size(); f++) {
      int[] scope = all.get(f).scope();
      for (int position = 0; position < scope.length; position++) {
        bySite.get(scope[position]).add(new int[] {f, all.get(f).stride(model, position)});
      }
    }
    for (List<int[]> pairs : bySite) {
      if (pairs.size() % 2 == 1) {
        pairs.add(new int[] {all.size(), 0});
      }
    }
    IntFunction<int[][]> column =
        which ->
            bySite.stream()
                .map(pairs -> pairs.stream().mapToInt(pair -> pair[which]).toArray())
                .toArray(int[][]::new);
    return new FactorLinks(
        Stream.concat(all.stream().map(Factor::energies), Stream.<double[]>of(new double[1]))
            .toArray(double[][]::new),
        column.apply(0),
        column.apply(1));
  }
}
