package org.partita.elimination.internal.search;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Variables by how often they have taken part in conflicts lately, the most active first. */
final class ActivityHeap {
  private static final double DECAY = 0.95;
  private static final double LARGEST = 1e100;

  private final double[] activities;
  private final int[] heap;

  /** Each variable's place in the heap, or -1. */
  private final int[] places;

  private int size;
  private double increment = 1;

  ActivityHeap(int variables) {
    this.activities = new double[variables];
    this.heap = IntStream.range(0, variables).toArray();
    this.places = heap.clone();
    this.size = variables;
  }

  boolean isEmpty() {
    return size == 0;
  }

  void insert(int variable) {
    if (places[variable] < 0) {
      raise(variable, size++);
    }
  }

  int removeMostActive() {
    int top = heap[0];
    int last = heap[--size];
    int place = 0;
    for (int child = 1; child < size; child = 2 * place + 1) {
      child += child + 1 < size && activities[heap[child + 1]] > activities[heap[child]] ? 1 : 0;
      if (activities[heap[child]] <= activities[last]) {
        break;
      }
      put(heap[child], place);
      place = child;
    }
    put(last, place);
    places[top] = -1;
    return top;
  }

  /** Notes the literals of a conflict. */
  void bump(Ints literals) {
    for (int i = 0; i < literals.size(); i++) {
      int variable = literals.get(i) >> 1;
      activities[variable] += increment;
      if (places[variable] >= 0) {
        raise(variable, places[variable]);
      }
    }
    increment /= DECAY;
    if (increment > LARGEST) {
      Arrays.setAll(activities, variable -> activities[variable] / LARGEST);
      increment /= LARGEST;
    }
  }

  private void raise(int variable, int from) {
    int place = from;
    for (;
        place > 0 && activities[heap[(place - 1) / 2]] < activities[variable];
        place = (place - 1) / 2) {
      put(heap[(place - 1) / 2], place);
    }
    put(variable, place);
  }

  private void put(int variable, int place) {
    heap[place] = variable;
    places[variable] = place;
  }
}
