package org.partita.elimination.internal.tables;

import java.util.Arrays;
import java.util.List;

/**
 * Cuts a product of tables into blocks of consecutive entries, so that inner loops need no index
 * arithmetic. Within a block only the last few variables change, and each input's pattern of
 * offsets is the same in every block. Scopes are ascending.
 */
public final class Blocks {
  /** Small enough that a few rows stay in the first-level cache. */
  private static final int MOST_LENGTH = 512;

  /** No variable is summed out. */
  public static final int NONE = -1;

  private final int[] outerStates;
  private final int length;
  private final int count;
  private final int values;
  private final Input[] inputs;

  /**
   * How one input lies in the blocks.
   *
   * @param pattern the offset of each entry of a block from the block's first
   * @param valueStride how far the index moves with the variable that is summed out
   * @param contiguous whether the pattern is 0, 1, 2 and so on
   */
  public record Input(int[] pattern, int[] outerStrides, int valueStride, boolean contiguous) {
    public boolean variesWithinBlocks() {
      return pattern[pattern.length - 1] > 0;
    }

    /** Copies the entries of one block, which starts at an index of this input, into a row. */
    public void read(double[] values, int start, double[] row) {
      if (contiguous) {
        System.arraycopy(values, start, row, 0, row.length);
        return;
      } else if (!variesWithinBlocks()) {
        Arrays.fill(row, values[start]);
        return;
      }
      for (int j = 0; j < row.length; j++) {
        row[j] = values[start + pattern[j]];
      }
    }

    /** Adds a row to those entries. */
    public void add(double[] row, double[] values, int start) {
      for (int j = 0; j < row.length; j++) {
        values[start + pattern[j]] += row[j];
      }
    }

    /** Whether no two blocks share an entry of this input. */
    public boolean separatesBlocks() {
      return Arrays.stream(outerStrides).allMatch(stride -> stride > 0);
    }

    public boolean variesBetweenBlocks() {
      return Arrays.stream(outerStrides).anyMatch(stride -> stride > 0);
    }
  }

  /**
   * The blocks of a result on {@code scope}, made from some inputs by summing out {@code variable}.
   */
  public Blocks(int[] scope, int variable, List<int[]> inputScopes, int[] states) {
    int first = scope.length;
    int entries = 1;
    while (first > 0
        && (entries == 1 || entries * (long) states[scope[first - 1]] <= MOST_LENGTH)) {
      entries *= states[scope[--first]];
    }
    int[] outer = Arrays.copyOf(scope, first);
    int[] inner = Arrays.copyOfRange(scope, first, scope.length);
    this.outerStates = LogNetwork.renumbered(outer, states);
    this.length = entries;
    this.count = (int) LogTable.entries(outer, states);
    this.values = variable == NONE ? 1 : states[variable];
    this.inputs = new Input[inputScopes.size()];
    for (int t = 0; t < inputs.length; t++) {
      int[] own = inputScopes.get(t);
      int[] pattern = LogTable.offsets(own, inner, states);
      int[] strides = new int[outer.length];
      Arrays.setAll(strides, i -> LogTable.stride(own, outer[i], states));
      inputs[t] =
          new Input(
              pattern,
              strides,
              LogTable.stride(own, variable, states),
              pattern[entries - 1] == entries - 1);
    }
  }

  /** The entries in one block. */
  public int length() {
    return length;
  }

  public int count() {
    return count;
  }

  /** The values of the variable that is summed out. */
  public int values() {
    return values;
  }

  public Input input(int index) {
    return inputs[index];
  }

  /** Writes where a block starts in each input. */
  public void starts(int block, int[] starts) {
    Arrays.fill(starts, 0);
    int rest = block;
    for (int position = outerStates.length - 1; rest > 0; position--) {
      int value = rest % outerStates[position];
      rest /= outerStates[position];
      for (int t = 0; value > 0 && t < inputs.length; t++) {
        starts[t] += value * inputs[t].outerStrides[position];
      }
    }
  }
}
