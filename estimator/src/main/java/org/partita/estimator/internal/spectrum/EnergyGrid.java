package org.partita.estimator.internal.spectrum;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.LongStream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.partita.api.BadInputException;
import org.partita.api.EnergyRange;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.internal.text.Numbers;

/**
 * The energies {@code origin + k step} at which a sampled spectrum has its levels.
 *
 * @param isExact whether every energy lies on the grid. Otherwise the points are the centres of
 *     bins.
 */
record EnergyGrid(double origin, double step, boolean isExact) implements Serializable {
  /**
   * With more levels than this for each site, and a few thousand besides, most would hardly be
   * seen.
   */
  private static final int MOST_LEVELS_PER_SITE = 64;

  private static final int FEW_LEVELS = 4096;
  private static final double MOST_LEVELS = 1e7;

  /**
   * The grid for a model.
   *
   * @param unit a step of which all differences of energy are multiples, if there is one
   * @param someEnergy the energy of any state that the model allows
   */
  static EnergyGrid of(
      Model model, OptionalDouble unit, double someEnergy, OptionalDouble binWidth) {
    double width = model.energyRange().width();
    if (binWidth.isPresent() && width / binWidth.getAsDouble() > MOST_LEVELS) {
      throw new BadInputException(
          "'spectrum.bin-width' would give more than ten million bins, since the energies span "
              + Numbers.brief(width)
              + ".");
    }
    boolean fewEnough =
        unit.isPresent()
            && (binWidth.isPresent()
                ? binWidth.getAsDouble() <= unit.getAsDouble()
                : width / unit.getAsDouble()
                    <= (double) MOST_LEVELS_PER_SITE * model.sites() + FEW_LEVELS);
    return fewEnough
        ? new EnergyGrid(someEnergy, unit.orElseThrow(), true)
        : new EnergyGrid(
            0,
            binWidth.orElse(Math.scalb(1.0, Math.getExponent(width / model.sites() / 4))),
            false);
  }

  long index(double energy) {
    return Math.round((energy - origin) / step);
  }

  double energy(long index) {
    return origin + (double) index * step;
  }

  /**
   * A beta at which a model of some size is in its lowest levels. Bins serve only while they are
   * narrower than about 1 / beta.
   */
  double frozenBeta(int sites) {
    return (isExact ? Math.log(sites) + 3 : 2) / step;
  }

  /**
   * The stretches of a range in which no level was seen. If all the seen levels lie a multiple of
   * several steps apart, those between are taken not to exist.
   */
  List<Interval> unseen(double[] seen, EnergyRange range) {
    long[] indices = Arrays.stream(seen).mapToLong(this::index).toArray();
    long stride =
        isExact
            ? Math.max(
                1,
                Arrays.stream(indices)
                    .map(index -> index - indices[0])
                    .reduce(0, ArithmeticUtils::gcd))
            : 1;
    List<Interval> gaps = new ArrayList<>();
    long next = indices[0] - (indices[0] - index(range.floor())) / stride * stride;
    long last = indices[0] + (index(range.ceiling()) - indices[0]) / stride * stride;
    for (long index :
        LongStream.concat(Arrays.stream(indices), LongStream.of(last + stride)).toArray()) {
      if (index > next) {
        gaps.add(new Interval(energy(next), energy(index - stride)));
      }
      next = index + stride;
    }
    return gaps;
  }
}
