package org.partita.models.internal.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.partita.api.Graph;
import org.partita.api.internal.ExactSum;
import org.partita.api.internal.text.Numbers;
import org.partita.models.internal.hamiltonian.Convention;
import org.partita.models.internal.hamiltonian.GraphInput;
import org.partita.models.internal.hamiltonian.Labels;

/**
 * The one set of rules for every graph format. A repeated edge is one edge, unless its weights
 * conflict; a loop is dropped, unless it carries a weight, which makes it a field. In a dimod file
 * repeats add instead.
 */
final class GraphBuilder {
  private final TextFile file;
  private final boolean weighted;
  private final Map<String, Integer> indices = new HashMap<>();
  private final List<String> names = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private Optional<Convention> convention = Optional.empty();
  private int declared;
  private int entries;
  private int droppedLoops;
  private int[] lows = new int[16];
  private int[] highs = new int[16];
  private int[] lines = new int[16];
  private double[] weights = new double[16];

  GraphBuilder(TextFile file, boolean weighted) {
    this.file = file;
    this.weighted = weighted;
  }

  boolean wantsWeights() {
    return weighted;
  }

  /**
   * States that the graph has at least so many vertices. Those without a name are numbered from 1.
   */
  void declare(int vertices) {
    declared = vertices;
  }

  void adopt(Convention own) {
    convention = weighted ? Optional.of(own) : Optional.empty();
  }

  void warn(String warning) {
    warnings.add(file.name() + ": " + warning + ".");
  }

  /** The vertex with a name, which is added if it is new. */
  int vertex(String name) {
    return indices.computeIfAbsent(
        name,
        fresh -> {
          names.add(fresh);
          return Limits.VERTICES.check(names.size(), file.name()) - 1;
        });
  }

  boolean isEmpty() {
    return names.isEmpty();
  }

  boolean knows(String name) {
    return indices.containsKey(name);
  }

  /** The declared vertex with a number from 1. */
  int numbered(Line line, String word) {
    return (int) line.whole(word, 1, declared, "a vertex") - 1;
  }

  /** How often a vertex has been the end of an edge. */
  long mentions(int vertex) {
    return IntStream.range(0, entries).filter(i -> lows[i] == vertex || highs[i] == vertex).count();
  }

  /**
   * Adds an edge from a line of the form {@code u v} or {@code u v weight}, with numbered vertices.
   */
  void numberedEdge(Line line, List<String> words) {
    edge(
        line,
        numbered(line, words.get(0)),
        numbered(line, words.get(1)),
        words.size() > 2 ? words.get(2) : null);
  }

  void edge(Line line, int u, int v, @Nullable String weight) {
    if (u == v && !(weighted && weight != null)) {
      droppedLoops++;
      return;
    }
    if (entries == lows.length) {
      Limits.EDGES.check(entries + 1, file.at(line.number()));
      int capacity = Math.min(Limits.EDGES.most(), entries + entries / 2);
      lows = Arrays.copyOf(lows, capacity);
      highs = Arrays.copyOf(highs, capacity);
      lines = Arrays.copyOf(lines, capacity);
      weights = Arrays.copyOf(weights, capacity);
    }
    lows[entries] = Math.min(u, v);
    highs[entries] = Math.max(u, v);
    lines[entries] = line.number();
    weights[entries++] = weighted && weight != null ? line.real(weight, "a weight") : 1;
  }

  /** Refuses a file that holds more or fewer entries than its header says. */
  void expectEntries(Line header, long promised) {
    if (promised != listed()) {
      throw header.error(
          "the header promises "
              + promised
              + " entries, but the file holds "
              + listed()
              + (promised > listed()
                  ? ". Is it cut short after line "
                      + file.lastLine()
                      + ", or in another format? See --format"
                  : ""));
    }
  }

  long listed() {
    return (long) entries + droppedLoops;
  }

  GraphInput build(String format) {
    int vertices = Math.max(declared, names.size());
    Labels labels = new Labels(List.copyOf(names), 1);
    BitSet repeats = mergeRepeats(vertices, labels);
    double[] fields = new double[vertices];
    int[] loops =
        IntStream.range(0, entries).filter(i -> !repeats.get(i) && lows[i] == highs[i]).toArray();
    for (int i : loops) {
      fields[lows[i]] = weights[i];
    }
    int[] kept =
        IntStream.range(0, entries).filter(i -> !repeats.get(i) && lows[i] != highs[i]).toArray();
    Graph graph =
        Graph.of(
            vertices,
            Arrays.stream(kept).map(i -> lows[i]).toArray(),
            Arrays.stream(kept).map(i -> highs[i]).toArray(),
            Arrays.stream(kept).mapToDouble(i -> weights[i]).toArray());
    StringBuilder source =
        new StringBuilder(file.name() + " (" + format + "): " + GraphInput.size(graph));
    if (Arrays.stream(kept).anyMatch(i -> weights[i] != 1)) {
      source.append(" with weights");
    }
    if (loops.length > 0) {
      source.append(", ").append(Numbers.count(loops.length, "field", "fields"));
    }
    if (!repeats.isEmpty()) {
      source
          .append(", ")
          .append(Numbers.count(repeats.cardinality(), "repeat", "repeats"))
          .append(convention.isPresent() ? " added up" : " merged");
    }
    if (droppedLoops > 0) {
      String dropped = Numbers.count(droppedLoops, "self-loop", "self-loops") + " dropped";
      source.append(", ").append(dropped);
      warn(dropped);
    }
    return new GraphInput(graph, fields, labels, convention, source.toString(), warnings);
  }

  /**
   * Marks every entry that repeats an earlier one, in linear time, by visiting the entries of each
   * lower end together.
   */
  private BitSet mergeRepeats(int vertices, Labels labels) {
    int[] head = new int[vertices];
    int[] next = new int[entries];
    int[] earlier = new int[vertices];
    Arrays.fill(head, -1);
    Arrays.fill(earlier, -1);
    for (int i = entries - 1; i >= 0; i--) {
      next[i] = head[lows[i]];
      head[lows[i]] = i;
    }
    BitSet repeats = new BitSet();
    Map<Integer, ExactSum> totals = new HashMap<>();
    for (int low = 0; low < vertices; low++) {
      for (int i = head[low]; i >= 0; i = next[i]) {
        int first = earlier[highs[i]];
        if (first < 0 || lows[first] != low) {
          earlier[highs[i]] = i;
          continue;
        }
        repeats.set(i);
        if (convention.isPresent()) {
          totals.computeIfAbsent(first, entry -> ExactSum.of(weights[entry])).add(weights[i]);
          weights[first] += weights[i];
        } else if (weights[first] != weights[i]) {
          throw file.error(
              lines[i],
              "the edge "
                  + TextFile.quote(labels.of(low))
                  + " - "
                  + TextFile.quote(labels.of(highs[i]))
                  + " has weight "
                  + weights[i]
                  + ", but "
                  + weights[first]
                  + " on line "
                  + lines[first]
                  + ". Keep one, or use --unweighted");
        }
      }
    }
    totals.forEach((entry, total) -> weights[entry] = total.value());
    return repeats;
  }
}
