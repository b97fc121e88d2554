package org.partita.internal.checkpoint;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.partita.api.Model;
import org.partita.api.internal.Rounding;

/**
 * A few numbers that tell how far apart two models are, where a hash tells only whether they
 * differ. The model's finite terms form a vector, and this holds its products with fixed
 * pseudo-random vectors. Stored checkpoints hold sketches, so the way to make one must never
 * change.
 *
 * @param shape a hash of everything but the values of the finite terms, which for a spectrum are
 *     its log counts
 * @param terms the length of the vector
 * @param norm a bound on its Euclidean norm
 */
record ModelSketch(String shape, long terms, double norm, double[] projections) {
  /** A distance looks R times smaller than it is with a chance of about R to the minus this. */
  private static final int PROJECTIONS = 8;

  static ModelSketch of(Model model) {
    UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(1L);
    DoubleSummaryStatistics sizes = new DoubleSummaryStatistics();
    // These sums are compensated, so their own rounding does not grow with the model.
    DoubleSummaryStatistics[] sums =
        Stream.generate(DoubleSummaryStatistics::new)
            .limit(PROJECTIONS)
            .toArray(DoubleSummaryStatistics[]::new);
    String shape =
        ModelHash.of(
            model,
            term -> {
              if (!Double.isFinite(term)) {
                return Double.doubleToLongBits(term);
              }
              sizes.accept(Math.abs(term));
              for (DoubleSummaryStatistics sum : sums) {
                sum.accept(term * ((double) random.nextLong() * 0x1p-63));
              }
              return 0;
            },
            Double::doubleToLongBits);
    return new ModelSketch(
        shape,
        sizes.getCount(),
        // Squares would underflow for tiny terms.
        Math.sqrt(sizes.getSum()) * Math.sqrt(Math.max(0, sizes.getMax())),
        Arrays.stream(sums).mapToDouble(DoubleSummaryStatistics::getSum).toArray());
  }

  /**
   * About the Euclidean distance between the terms of two models, or infinity if their shapes
   * differ. It includes what the rounding of the projections could hide.
   */
  double distanceTo(ModelSketch other) {
    if (!shape.equals(other.shape) || projections.length != other.projections.length) {
      return Double.POSITIVE_INFINITY;
    }
    return IntStream.range(0, projections.length)
            .mapToDouble(i -> Math.abs(projections[i] - other.projections[i]))
            .reduce(0, Math::max)
        + Rounding.inSum(norm);
  }
}
