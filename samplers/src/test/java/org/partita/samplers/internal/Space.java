package org.partita.samplers.internal;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.partita.api.Model;
import org.partita.api.internal.LogMath;

/** The allowed states of a tiny model, and laws on them. */
public record Space(Model model, List<List<Integer>> states, Map<List<Integer>, Integer> indices) {
  public static Space of(Model model) {
    List<List<Integer>> all = List.of(List.of());
    for (int i = 0; i < model.sites(); i++) {
      int site = i;
      all =
          all.stream()
              .flatMap(
                  start ->
                      IntStream.range(0, model.states(site))
                          .mapToObj(
                              value -> Stream.concat(start.stream(), Stream.of(value)).toList()))
              .toList();
    }
    List<List<Integer>> states =
        all.stream()
            .filter(
                state ->
                    Double.isFinite(
                        model.energy(state.stream().mapToInt(value -> value).toArray())))
            .toList();
    return new Space(
        model,
        states,
        IntStream.range(0, states.size())
            .boxed()
            .collect(Collectors.toMap(states::get, index -> index)));
  }

  public int size() {
    return states.size();
  }

  public int[] state(int index) {
    return states.get(index).stream().mapToInt(value -> value).toArray();
  }

  /** The index of a state, or -1 if it is forbidden. */
  public int index(int[] state) {
    return indices.getOrDefault(Arrays.stream(state).boxed().toList(), -1);
  }

  public double[] gibbs(double beta) {
    double[] logs =
        IntStream.range(0, size())
            .mapToDouble(index -> -beta * model.energy(state(index)))
            .toArray();
    return Arrays.stream(logs).map(log -> Math.exp(log - LogMath.sum(logs))).toArray();
  }

  public double[] pointMass(int index) {
    return IntStream.range(0, size()).mapToDouble(other -> other == index ? 1 : 0).toArray();
  }

  public static double distance(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> Math.abs(a[i] - b[i])).sum() / 2;
  }

  /**
   * The p-value of a chi-square test of fit. Cells that expect under 50 are pooled, with the
   * largest if they are few.
   */
  public static double pValue(double[] law, long[] counts) {
    double total = (double) Arrays.stream(counts).sum();
    if (IntStream.range(0, law.length).anyMatch(i -> law[i] == 0 && counts[i] > 0)) {
      return 0;
    }
    int largest =
        IntStream.range(0, law.length)
            .boxed()
            .max(Comparator.comparingDouble(i -> law[i]))
            .orElseThrow();
    int pool = Arrays.stream(law).filter(p -> p * total < 50).sum() * total < 50 ? largest : -1;
    Collection<List<Integer>> cells =
        IntStream.range(0, law.length)
            .boxed()
            .collect(Collectors.groupingBy(i -> law[i] * total < 50 ? pool : i))
            .values();
    return cells.size() < 2
        ? 1
        : new ChiSquareTest()
            .chiSquareTest(
                cells.stream()
                    .mapToDouble(cell -> cell.stream().mapToDouble(i -> law[i]).sum())
                    .toArray(),
                cells.stream()
                    .mapToLong(cell -> cell.stream().mapToLong(i -> counts[i]).sum())
                    .toArray());
  }
}
