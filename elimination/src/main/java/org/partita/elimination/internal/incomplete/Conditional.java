package org.partita.elimination.internal.incomplete;

import java.util.Arrays;

/** The law of one variable given later ones, in a form that is quick to look up. */
sealed interface Conditional {
  /**
   * Finds each lane's row of {@link Shares}.
   *
   * @param offsets how far after the variable each local variable of the bucket lies
   */
  void locate(Lanes lanes, int variable, int[] offsets, Rows rows);

  /** The most by which the log of a chance lies below that of the bucket's exact law. */
  double shortfall();

  double bytes();

  /** The counted nanoseconds of {@link #locate} for one lane. */
  double nanos();

  /** Where the row of each lane starts in an array of shares. An instance serves one thread. */
  final class Rows {
    final int[] starts;
    int[] shares = {};
    private int[] ownShares = {};
    private double[] logs = {};

    Rows(int lanes) {
      this.starts = new int[lanes];
    }

    private void makeRoom(int states) {
      if (logs.length < starts.length * states) {
        logs = new double[starts.length * states];
        ownShares = new int[starts.length * (states + 1)];
      }
      shares = ownShares;
    }
  }

  /**
   * One table, with a row of shares for each joint value.
   *
   * @param axes pairs of a local variable and its states
   */
  record Tabulated(int states, int[] axes, int[] shares, double shortfall) implements Conditional {
    @Override
    public void locate(Lanes lanes, int variable, int[] offsets, Rows rows) {
      for (int i = 0; i < axes.length; i += 2) {
        lanes.addAxis(variable + offsets[axes[i]], axes[i + 1]);
      }
      int[] starts = rows.starts;
      lanes.takeIndices(starts);
      int length = states + 1;
      for (int lane = 0; lane < starts.length; lane++) {
        starts[lane] *= length;
      }
      rows.shares = shares;
    }

    @Override
    public double bytes() {
      return 72 + Integer.BYTES * ((double) axes.length + shares.length);
    }

    @Override
    public double nanos() {
      return 1 + 0.15 * axes.length;
    }
  }

  /**
   * A sum of small tables of log weights. For two states, a table holds only the log odds.
   *
   * @param axes for each table, the number of its variables, and then pairs as in {@link Tabulated}
   * @param logs the tables, end to end
   */
  record Summed(int states, int tables, int[] axes, float[] logs, double shortfall)
      implements Conditional {
    static int rowLength(int states) {
      return states == 2 ? 1 : states;
    }

    @Override
    public void locate(Lanes lanes, int variable, int[] offsets, Rows rows) {
      rows.makeRoom(states);
      int[] starts = rows.starts;
      double[] sums = rows.logs;
      int length = rowLength(states);
      Arrays.fill(sums, 0, starts.length * length, 0);
      for (int i = 0, table = 0; i < axes.length; ) {
        int size = length;
        for (int count = axes[i++]; count > 0; count--, i += 2) {
          lanes.addAxis(variable + offsets[axes[i]], axes[i + 1]);
          size *= axes[i + 1];
        }
        lanes.takeIndices(starts);
        add(table, starts, sums);
        table += size;
      }
      int[] shares = rows.shares;
      for (int lane = 0; lane < starts.length; lane++) {
        int row = lane * (states + 1);
        starts[lane] = row;
        if (states == 2) {
          shares[row] = 0;
          shares[row + 1] = Shares.ofFirst(sums[lane]);
          shares[row + 2] = Shares.TOTAL;
        } else {
          Shares.write(sums, lane * states, states, shares, row);
        }
      }
    }

    private void add(int table, int[] indices, double[] sums) {
      if (states == 2) {
        for (int lane = 0; lane < indices.length; lane++) {
          sums[lane] += logs[table + indices[lane]];
        }
        return;
      }
      for (int lane = 0; lane < indices.length; lane++) {
        for (int x = 0, row = table + indices[lane] * states; x < states; x++) {
          sums[lane * states + x] += logs[row + x];
        }
      }
    }

    @Override
    public double bytes() {
      return 72 + Integer.BYTES * ((double) axes.length + logs.length);
    }

    @Override
    public double nanos() {
      return (8 + tables) * rowLength(states) + tables + 0.15 * axes.length;
    }
  }
}
