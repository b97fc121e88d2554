package org.partita.models.internal.io.graph;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.partita.api.Graph;
import org.partita.models.internal.io.Limits;
import org.partita.models.internal.io.Line;

/**
 * Plane lattices with a few sites in each unit cell. Sites are numbered cell by cell, with the
 * second side fastest.
 */
enum Lattice {
  TRIANGULAR(1, "0 0 1 0, 0 0 0 1, 0 0 1 -1"),
  HONEYCOMB(2, "0 1 0 0, 1 0 1 0, 1 0 0 1"),
  KAGOME(3, "0 1 0 0, 0 2 0 0, 1 2 0 0, 1 0 1 0, 2 0 0 1, 1 2 1 -1");

  private final int sitesInCell;

  /**
   * Each bond joins a site of one cell to a site of the cell that lies two steps away, one along
   * each side.
   */
  private final String bonds;

  Lattice(int sitesInCell, String bonds) {
    this.sitesInCell = sitesInCell;
    this.bonds = bonds;
  }

  /** A simple graph: on a short periodic side, loops are dropped and repeats merged. */
  Graph graph(String name, int rows, int columns, boolean periodic) {
    int vertices = Limits.VERTICES.check((double) sitesInCell * rows * columns, name);
    List<int[]> steps =
        Arrays.stream(bonds.split(",", -1))
            .map(bond -> Line.words(bond).stream().mapToInt(Integer::parseInt).toArray())
            .toList();
    Limits.EDGES.check((double) steps.size() * rows * columns, name);
    LongStream.Builder pairs = LongStream.builder();
    for (int cell = 0; cell < rows * columns; cell++) {
      for (int[] step : steps) {
        int row = cell / columns + step[2];
        int column = cell % columns + step[3];
        long u = (long) cell * sitesInCell + step[0];
        long v =
            ((long) Math.floorMod(row, rows) * columns + Math.floorMod(column, columns))
                    * sitesInCell
                + step[1];
        if (u != v && (periodic || (row < rows && column >= 0 && column < columns))) {
          pairs.add(Math.min(u, v) << 32 | Math.max(u, v));
        }
      }
    }
    long[] sorted = pairs.build().sorted().toArray();
    long[] edges =
        IntStream.range(0, sorted.length)
            .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
            .mapToLong(i -> sorted[i])
            .toArray();
    return Graph.of(
        vertices,
        Arrays.stream(edges).mapToInt(pair -> (int) (pair >> 32)).toArray(),
        Arrays.stream(edges).mapToInt(pair -> (int) pair).toArray());
  }
}
