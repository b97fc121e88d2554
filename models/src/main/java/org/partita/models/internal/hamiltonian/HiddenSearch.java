package org.partita.models.internal.hamiltonian;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.partita.api.Factor;
import org.partita.api.FactorGraph;
import org.partita.api.internal.Cancellation;

/**
 * Decides whether the values of the first sites of a binary network extend to an allowed state. It
 * backtracks, and sets at once each site to which some table leaves one value.
 */
final class HiddenSearch {
  private static final int OPEN = -1;

  private final List<Factor> tables;
  private final List<List<Factor>> tablesOfSite;
  private final int[] values;

  /** The sites that the search has set, in order. */
  private final int[] trail;

  private int assigned;
  private int propagated;

  /** A site that was set to 0 by choice: its place in the order of search, and on the trail. */
  private record Choice(int place, int trailLength) {}

  HiddenSearch(FactorGraph network, int[] first) {
    this.tables = network.factors();
    this.values = Arrays.copyOf(first, network.sites());
    Arrays.fill(values, first.length, values.length, OPEN);
    this.trail = new int[values.length];
    this.tablesOfSite = Stream.<List<Factor>>generate(ArrayList::new).limit(values.length).toList();
    for (Factor table : tables) {
      Arrays.stream(table.scope()).forEach(site -> tablesOfSite.get(site).add(table));
    }
  }

  boolean succeeds() {
    // Each part is searched alone, so that a failure in one never retries the choices of another.
    return tables.stream().allMatch(this::narrow)
        && propagate()
        && IntStream.range(0, values.length)
            .allMatch(site -> values[site] != OPEN || search(openPartOf(site)));
  }

  private List<Integer> openPartOf(int start) {
    List<Integer> part = new ArrayList<>(List.of(start));
    Set<Integer> seen = new LinkedHashSet<>(part);
    for (int next = 0; next < part.size(); next++) {
      for (Factor table : tablesOfSite.get(part.get(next))) {
        Arrays.stream(table.scope())
            .filter(site -> values[site] == OPEN && seen.add(site))
            .forEach(part::add);
      }
    }
    return part;
  }

  private boolean search(List<Integer> sites) {
    Deque<Choice> choices = new ArrayDeque<>();
    int place = 0;
    while (place < sites.size()) {
      if (values[sites.get(place)] == OPEN) {
        choices.push(new Choice(place, assigned));
        set(sites.get(place), 0);
      }
      while (!propagate()) {
        if (choices.isEmpty()) {
          return false;
        }
        Choice last = choices.pop();
        undoTo(last.trailLength());
        place = last.place();
        set(sites.get(place), 1);
      }
      place++;
    }
    return true;
  }

  private void set(int site, int value) {
    values[site] = value;
    trail[assigned++] = site;
  }

  private void undoTo(int trailLength) {
    while (assigned > trailLength) {
      values[trail[--assigned]] = OPEN;
    }
    propagated = trailLength;
  }

  private boolean propagate() {
    while (propagated < assigned) {
      Cancellation.check();
      if (!tablesOfSite.get(trail[propagated++]).stream().allMatch(this::narrow)) {
        return false;
      }
    }
    return true;
  }

  /** Sets the sites on which a table's remaining entries agree, and says whether any remains. */
  private boolean narrow(Factor table) {
    int[] scope = table.scope();
    int known = 0;
    int ones = 0;
    for (int site : scope) {
      known = 2 * known + (values[site] == OPEN ? 0 : 1);
      ones = 2 * ones + (values[site] == 1 ? 1 : 0);
    }
    boolean remains = false;
    int canBeOne = 0;
    int canBeZero = 0;
    for (int entry = 0; entry < table.energies().length; entry++) {
      if ((entry & known) == ones && Double.isFinite(table.energies()[entry])) {
        remains = true;
        canBeOne |= entry;
        canBeZero |= ~entry;
      }
    }
    int forced = (canBeOne ^ canBeZero) & ~known;
    for (int position = 0; position < scope.length; position++) {
      int bit = scope.length - 1 - position;
      if (((forced >> bit) & 1) == 1) {
        set(scope[position], (canBeOne >> bit) & 1);
      }
    }
    return remains;
  }
}
