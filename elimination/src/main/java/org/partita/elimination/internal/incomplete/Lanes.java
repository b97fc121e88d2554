package org.partita.elimination.internal.incomplete;

import java.util.List;

/**
 * Several states that are worked on together, one to a lane. Four values of a variable share a
 * word, so one multiplication moves four indices into a table. An instance serves one thread.
 */
final class Lanes {
  static final int MOST_STATES = 1 << Short.SIZE;

  /** The number of lanes is a multiple of this. */
  static final int GROUP = 16;

  private static final int PER_WORD = Long.SIZE / Short.SIZE;
  private static final int MASK = MOST_STATES - 1;

  private final int width;
  private final long[] words;
  private final int[] axisStarts = new int[Integer.SIZE];
  private final int[] axisStates = new int[Integer.SIZE];
  private int axes;
  private long entries = 1;

  Lanes(int variables, int count) {
    this.width = count / PER_WORD;
    this.words = new long[Math.multiplyExact(variables, width)];
  }

  static double bytes(int variables, int count) {
    return (double) Short.BYTES * variables * count;
  }

  int count() {
    return PER_WORD * width;
  }

  void read(int variable, int[] values) {
    for (int w = 0; w < width; w++) {
      unpack(words[variable * width + w], values, PER_WORD * w);
    }
  }

  void write(int variable, int[] values) {
    for (int w = 0, lane = 0; w < width; w++, lane += PER_WORD) {
      words[variable * width + w] =
          values[lane]
              | (long) values[lane + 1] << 16
              | (long) values[lane + 2] << 32
              | (long) values[lane + 3] << 48;
    }
  }

  /** Puts states of the model into the first lanes. {@code ranks} gives each site's variable. */
  void load(List<int[]> states, int[] ranks) {
    int[][] rows = states.toArray(int[][]::new);
    int[] values = new int[count()];
    for (int site = 0; site < ranks.length; site++) {
      for (int lane = 0; lane < rows.length; lane++) {
        values[lane] = rows[lane][site];
      }
      write(ranks[site], values);
    }
  }

  /** The state of the model in one lane. */
  int[] state(int lane, int[] ranks) {
    int[] state = new int[ranks.length];
    int shift = Short.SIZE * (lane % PER_WORD);
    for (int site = 0; site < state.length; site++) {
      state[site] = (int) (words[ranks[site] * width + lane / PER_WORD] >>> shift) & MASK;
    }
    return state;
  }

  /** Names the next variable of a table's scope. It varies faster than those before it. */
  void addAxis(int variable, int states) {
    axisStarts[axes] = variable * width;
    axisStates[axes++] = states;
    entries *= states;
  }

  /** Gives each lane's index into a table on the axes that were added, and forgets the axes. */
  void takeIndices(int[] indices) {
    if (entries <= MOST_STATES) {
      packedIndices(indices);
    } else {
      singleIndices(indices);
    }
    axes = 0;
    entries = 1;
  }

  private void packedIndices(int[] indices) {
    for (int w = 0; w < width; w += GROUP / PER_WORD) {
      long a = 0;
      long b = 0;
      long c = 0;
      long d = 0;
      for (int axis = 0; axis < axes; axis++) {
        int at = axisStarts[axis] + w;
        int states = axisStates[axis];
        a = a * states + words[at];
        b = b * states + words[at + 1];
        c = c * states + words[at + 2];
        d = d * states + words[at + 3];
      }
      unpack(a, indices, PER_WORD * w);
      unpack(b, indices, PER_WORD * (w + 1));
      unpack(c, indices, PER_WORD * (w + 2));
      unpack(d, indices, PER_WORD * (w + 3));
    }
  }

  private void singleIndices(int[] indices) {
    for (int lane = 0; lane < indices.length; lane++) {
      int index = 0;
      for (int axis = 0; axis < axes; axis++) {
        long word = words[axisStarts[axis] + lane / PER_WORD];
        index =
            index * axisStates[axis] + ((int) (word >>> (Short.SIZE * (lane % PER_WORD))) & MASK);
      }
      indices[lane] = index;
    }
  }

  private static void unpack(long word, int[] values, int from) {
    values[from] = (int) word & MASK;
    values[from + 1] = (int) (word >>> 16) & MASK;
    values[from + 2] = (int) (word >>> 32) & MASK;
    values[from + 3] = (int) (word >>> 48);
  }
}
