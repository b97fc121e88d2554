package org.partita.estimator.internal.curve;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The histograms of independent tasks, dealt into a few blocks for a jackknife, so that memory does
 * not grow with the run.
 */
public final class TaskHistograms {
  /** An odd number, so that tasks which alternate between two directions mix in each block. */
  private static final int MOST = 31;

  private final List<Histograms> blocks = new ArrayList<>();
  private int next;

  public void add(Histograms task) {
    if (task.isEmpty()) {
      return;
    }
    if (blocks.size() < MOST) {
      blocks.add(task);
    } else {
      blocks.set(next, Histograms.sum(List.of(blocks.get(next), task)));
      next = (next + 1) % MOST;
    }
  }

  public void addAll(TaskHistograms other) {
    other.blocks.forEach(this::add);
  }

  public int size() {
    return blocks.size();
  }

  List<Histograms> each() {
    return Collections.unmodifiableList(blocks);
  }
}
