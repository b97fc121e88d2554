package org.partita.internal.cli;

import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.partita.api.internal.LogMath;

/**
 * What the proven ends of a band imply for the betas between its rows, given that ln Z is convex in
 * beta.
 *
 * <p>It lies below the chord of two upper ends. It lies above the line through a row's lower end
 * and the upper end of the row beyond. The chord of two lower ends is no bound.
 */
final class ConvexEnvelope {
  /**
   * Bounds at one beta. Between neighbouring corners, the straight lines that join them are bounds
   * too.
   */
  record Corner(double beta, double low, double high) {}

  private ConvexEnvelope() {}

  /**
   * For each gap between rows, its corners from left to right. A lower bound may be minus infinity.
   */
  static List<List<Corner>> between(List<Corner> unsorted) {
    List<Corner> rows =
        unsorted.stream()
            .filter(row -> Double.isFinite(row.beta + row.high))
            .sorted(Comparator.comparingDouble(Corner::beta))
            .toList();
    return IntStream.range(1, rows.size()).mapToObj(right -> gap(rows, right - 1, right)).toList();
  }

  private static List<Corner> gap(List<Corner> rows, int left, int right) {
    Corner a = rows.get(left);
    Corner b = rows.get(right);
    DoubleUnaryOperator chord = line(a.beta, a.high, b.beta, b.high);
    DoubleUnaryOperator fromLeft = below(rows, left, left - 1);
    DoubleUnaryOperator fromRight = below(rows, right, right + 1);
    double atA = fromLeft.applyAsDouble(a.beta) - fromRight.applyAsDouble(a.beta);
    double atB = fromLeft.applyAsDouble(b.beta) - fromRight.applyAsDouble(b.beta);
    double crossing = a.beta + (b.beta - a.beta) * atA / (atA - atB);
    return (crossing > a.beta && crossing < b.beta
            ? DoubleStream.of(a.beta, crossing, b.beta)
            : DoubleStream.of(a.beta, b.beta))
        .mapToObj(
            beta ->
                new Corner(
                    beta,
                    Math.max(fromLeft.applyAsDouble(beta), fromRight.applyAsDouble(beta)),
                    chord.applyAsDouble(beta)))
        .toList();
  }

  private static DoubleUnaryOperator below(List<Corner> rows, int near, int beyond) {
    return beyond < 0 || beyond == rows.size() || !Double.isFinite(rows.get(near).low)
        ? beta -> LogMath.ZERO
        : line(
            rows.get(near).beta, rows.get(near).low, rows.get(beyond).beta, rows.get(beyond).high);
  }

  private static DoubleUnaryOperator line(double x, double y, double otherX, double otherY) {
    return beta -> y + (otherY - y) * ((beta - x) / (otherX - x));
  }
}
