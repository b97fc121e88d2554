package org.partita.samplers.internal.lanes;

import java.io.Serializable;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import org.partita.api.Chains;
import org.partita.api.Graph;
import org.partita.api.Model;
import org.partita.api.SpinSystem;

/**
 * States that stay packed, 64 to a word, until they are read. Each read makes a new array, so a
 * caller that takes one state at a time needs the memory of only one.
 */
final class LaneStates extends AbstractList<int[]> implements RandomAccess, Serializable {
  private static final long serialVersionUID = 1;

  /** For each 64 states and each binary digit of a value, a word for each site. */
  private final long[][][] groups;

  private final int size;

  LaneStates(List<long[][]> groups, int size) {
    this.groups = groups.toArray(long[][][]::new);
    this.size = size;
  }

  /** Each lane's energy, in a spin system or a packing. */
  static double[] energies(Model model, long[][] planes) {
    LaneSums sums = new LaneSums();
    if (model instanceof SpinSystem spins) {
      Graph graph = spins.graph();
      sums.add(Chains.ALL, spins.offset());
      for (int edge = 0; edge < graph.edges(); edge++) {
        long differ = 0;
        for (long[] plane : planes) {
          differ |= plane[graph.from(edge)] ^ plane[graph.to(edge)];
        }
        sums.add(differ, graph.weight(edge));
      }
    }
    for (int site = 0; site < planes[0].length; site++) {
      long isOne = planes[0][site];
      for (int digit = 1; digit < planes.length; digit++) {
        isOne &= ~planes[digit][site];
      }
      sums.add(isOne, model instanceof SpinSystem spins ? spins.field(site) : 1);
    }
    return sums.totals();
  }

  @Override
  public int[] get(int index) {
    long[][] planes = groups[Objects.checkIndex(index, size) / Chains.LANES];
    int lane = index % Chains.LANES;
    int[] state = new int[planes[0].length];
    for (int digit = 0; digit < planes.length; digit++) {
      long[] plane = planes[digit];
      for (int site = 0; site < state.length; site++) {
        state[site] |= ((int) (plane[site] >>> lane) & 1) << digit;
      }
    }
    return state;
  }

  @Override
  public int size() {
    return size;
  }
}
