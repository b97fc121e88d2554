package org.partita.estimator.internal.spectrum;

import java.io.Serializable;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.UnionFind;

/**
 * How many single-site moves by each change of energy were on offer, summed over the visits to each
 * level.
 *
 * <p>Every move can be reversed, so g(E) times the mean number of moves from E to F equals g(F)
 * times that from F to E. A weighted least-squares fit of those equations gives ln g. It assumes
 * only that the visited states of one energy are a fair sample of them. The cost is one banded
 * Cholesky factorisation. Source: Wang and Swendsen, "Transition matrix Monte Carlo method" (2002).
 */
record TransitionCounts(double[] counts) implements Serializable {
  /**
   * Levels are numbered from the grid's index {@code lowest}, and no move changes the level by more
   * than {@code reach}.
   */
  record Shape(long lowest, int levels, int reach) implements Serializable {
    int size() {
      return levels * (2 * reach + 1);
    }

    int index(int level, int change) {
      return level * (2 * reach + 1) + reach + change;
    }
  }

  TransitionCounts plus(int sign, TransitionCounts other) {
    return new TransitionCounts(
        IntStream.range(0, counts.length)
            .mapToDouble(i -> counts[i] + sign * other.counts[i])
            .toArray());
  }

  private double visits(Shape shape, int level) {
    double sum = 0;
    for (int change = -shape.reach; change <= shape.reach; change++) {
      sum += counts[shape.index(level, change)];
    }
    return sum;
  }

  /**
   * ln g at each level, less that at a root level; minus infinity where no chain of equations leads
   * to the root.
   */
  double[] logCounts(Shape shape, int root) {
    double[] visits =
        IntStream.range(0, shape.levels).mapToDouble(level -> visits(shape, level)).toArray();
    double[][] normal = new double[shape.levels][shape.reach + 1];
    double[] right = new double[shape.levels];
    UnionFind joined = new UnionFind(shape.levels);
    for (int low = 0; low < shape.levels; low++) {
      for (int change = 1; change <= shape.reach && low + change < shape.levels; change++) {
        int high = low + change;
        double up = counts[shape.index(low, change)];
        double down = counts[shape.index(high, -change)];
        if (up > 0 && down > 0) {
          double weight = 1 / (1 / up + 1 / down);
          double rise = Math.log(up / visits[low] * visits[high] / down);
          normal[low][0] += weight;
          normal[high][0] += weight;
          normal[low][change] -= weight;
          right[high] += weight * rise;
          right[low] -= weight * rise;
          joined.join(low, high);
        }
      }
    }
    IntPredicate known = level -> joined.root(level) == joined.root(root);
    // The equations fix only differences, so the root and every level apart from it are tied to 0.
    IntStream.range(0, shape.levels)
        .filter(level -> level == root || !known.test(level))
        .forEach(level -> normal[level][0] = 2 * normal[level][0] + 1);
    solveBanded(normal, right);
    return IntStream.range(0, shape.levels)
        .mapToDouble(level -> known.test(level) ? right[level] : LogMath.ZERO)
        .toArray();
  }

  /**
   * Solves a positive definite system in place. {@code upper[i][k]} is the entry in row i and
   * column i + k.
   */
  private static void solveBanded(double[][] upper, double[] right) {
    int band = upper[0].length;
    for (int i = 0; i < right.length; i++) {
      for (int k = 1; k < band && i + k < right.length; k++) {
        double factor = upper[i][k] / upper[i][0];
        for (int j = k; j < band; j++) {
          upper[i + k][j - k] -= factor * upper[i][j];
        }
        right[i + k] -= factor * right[i];
      }
    }
    for (int i = right.length - 1; i >= 0; i--) {
      for (int k = 1; k < band && i + k < right.length; k++) {
        right[i] -= upper[i][k] * right[i + k];
      }
      right[i] /= upper[i][0];
    }
  }
}
