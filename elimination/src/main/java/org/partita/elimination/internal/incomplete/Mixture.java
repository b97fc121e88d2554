package org.partita.elimination.internal.incomplete;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.partita.api.internal.Cancellation;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.Rounding;
import org.partita.api.internal.elimination.Proposal;

/**
 * A proposal with one part for each phase of the model. A draw picks a part and follows its
 * conditional laws. The chance of a state is summed over all parts.
 *
 * <p>Draws and given states pass through the same code, and every chance is a product of whole
 * {@link Shares}. So the chance that is evaluated is the one that a draw has.
 */
final class Mixture implements Proposal {
  private static final int MOST_LANES = 64;
  private static final double MOST_LANE_BYTES = 64e6;

  /** A part whose estimate of ln Z lies this far below the best is left out. */
  private static final double NEGLIGIBLE = 12;

  /** The estimates are rough, so no part gets less than the best part's weight times e to this. */
  private static final double LEAST_LOG_SHARE = -4;

  /** A product of so many shares stays within the range of a double. */
  private static final int RESCALE_EVERY = 32;

  private static final double NANOS_PER_VALUE = 1.5;
  private static final double NANOS_PER_TABLE = 2.5;

  private final SiteNetwork network;
  private final List<Factorisation> parts;
  private final int[] shares;
  private final double buildNanos;

  Mixture(SiteNetwork network, List<Factorisation> candidates) {
    double best = candidates.stream().mapToDouble(Factorisation::logEstimate).max().orElseThrow();
    this.network = network;
    this.parts = candidates.stream().filter(p -> !(p.logEstimate() < best - NEGLIGIBLE)).toList();
    this.shares = new int[parts.size() + 1];
    double[] logs =
        parts.stream()
            .mapToDouble(Factorisation::logEstimate)
            .map(estimate -> estimate == best ? 0 : Math.max(LEAST_LOG_SHARE, estimate - best))
            .toArray();
    Shares.write(logs, 0, logs.length, shares, 0);
    this.buildNanos = candidates.stream().mapToDouble(Factorisation::buildNanos).sum();
  }

  private double logShare(int part) {
    return StrictMath.log((double) (shares[part + 1] - shares[part]) / Shares.TOTAL);
  }

  @Override
  public int parts() {
    return parts.size();
  }

  /** Each part is at least f over its own bound, and so the mixture is at least their mean. */
  @Override
  public double logBound() {
    double[] logs = new double[parts.size()];
    Arrays.setAll(logs, part -> logShare(part) - parts.get(part).logBound());
    return network.logConstant() == LogMath.ZERO
        ? LogMath.ZERO
        : -LogMath.sum(logs) + 2 * allowance();
  }

  @Override
  public double allowance() {
    // One rounding for each factor of a chance, and a few of a log of up to 21 a variable.
    return network.allowance() + 256 * Rounding.UNIT * (network.variables() + MOST_LANES);
  }

  @Override
  public double buildNanos() {
    return buildNanos;
  }

  @Override
  public double weightNanos() {
    return parts.stream().mapToDouble(Factorisation::laneNanos).sum()
        + NANOS_PER_VALUE * (parts.size() + 2) * network.variables()
        + NANOS_PER_TABLE * network.tables();
  }

  @Override
  public double bytes() {
    return parts.stream().mapToDouble(Factorisation::bytes).sum();
  }

  private Lanes lanesFor(int count) {
    int lanes = Math.min(MOST_LANES, (count + Lanes.GROUP - 1) / Lanes.GROUP * Lanes.GROUP);
    while (lanes > Lanes.GROUP && Lanes.bytes(network.variables(), lanes) > MOST_LANE_BYTES) {
      lanes -= Lanes.GROUP;
    }
    return new Lanes(network.variables(), lanes);
  }

  @Override
  public double[] draw(int count, UniformRandomProvider random, @Nullable Consumer<int[]> states) {
    double[] logs = new double[count];
    Lanes lanes = lanesFor(count);
    for (int done = 0; done < count; done += lanes.count()) {
      int wanted = Math.min(lanes.count(), count - done);
      System.arraycopy(logRatios(lanes, random), 0, logs, done, wanted);
      for (int lane = 0; states != null && lane < wanted; lane++) {
        states.accept(lanes.state(lane, network.ranks()));
      }
    }
    return logs;
  }

  @Override
  public double[] logRatios(List<int[]> states) {
    double[] logs = new double[states.size()];
    Lanes lanes = lanesFor(logs.length);
    for (int done = 0; done < logs.length; done += lanes.count()) {
      int wanted = Math.min(lanes.count(), logs.length - done);
      lanes.load(states.subList(done, done + wanted), network.ranks());
      System.arraycopy(logRatios(lanes, null), 0, logs, done, wanted);
    }
    return logs;
  }

  private double[] logRatios(Lanes lanes, @Nullable UniformRandomProvider random) {
    double[] chances = logChances(lanes, random);
    double[] logs = network.logWeights(lanes);
    Arrays.setAll(
        logs, lane -> logs[lane] == LogMath.ZERO ? logs[lane] : logs[lane] - chances[lane]);
    return logs;
  }

  /** ln q of each lane's state. Given a source of random numbers, it draws the states too. */
  double[] logChances(Lanes lanes, @Nullable UniformRandomProvider random) {
    int count = lanes.count();
    List<Conditional.Rows> rows = new ArrayList<>();
    parts.forEach(part -> rows.add(new Conditional.Rows(count)));
    Conditional.Rows[] drawnFrom = new Conditional.Rows[count];
    for (int lane = 0; random != null && lane < count; lane++) {
      drawnFrom[lane] = rows.get(pick(shares, 0, parts.size(), random.nextInt(Shares.TOTAL)));
    }
    double[][] products = new double[parts.size()][count];
    long[][] exponents = new long[parts.size()][count];
    Arrays.stream(products).forEach(product -> Arrays.fill(product, 1));
    int[] values = new int[count];
    for (int v = network.variables() - 1; v >= 0; v--) {
      for (int part = 0; part < products.length; part++) {
        Factorisation factors = parts.get(part);
        factors.conditionals()[v].locate(lanes, v, factors.offsets()[v], rows.get(part));
      }
      if (random == null) {
        lanes.read(v, values);
      } else {
        pickAll(drawnFrom, network.states(v), random, values);
        lanes.write(v, values);
      }
      for (int part = 0; part < products.length; part++) {
        multiply(products[part], rows.get(part), values);
        if (v % RESCALE_EVERY == 0) {
          rescale(products[part], exponents[part]);
          Cancellation.check();
        }
      }
    }
    double[] chances = new double[count];
    double[] logs = new double[parts.size()];
    for (int lane = 0; lane < count; lane++) {
      for (int part = 0; part < logs.length; part++) {
        long exponent = exponents[part][lane] - (long) Shares.BITS * network.variables();
        logs[part] = logShare(part) + StrictMath.log(products[part][lane]) + exponent * Math.log(2);
      }
      chances[lane] = LogMath.sum(logs);
    }
    return chances;
  }

  private static void pickAll(
      Conditional.Rows[] rows, int states, UniformRandomProvider random, int[] values) {
    for (int lane = 0; lane < values.length; lane += 2) {
      long word = random.nextLong();
      int first = (int) (word >>> (Long.SIZE - Shares.BITS));
      int second = (int) (word >>> 2) & (Shares.TOTAL - 1);
      values[lane] = pick(rows[lane].shares, rows[lane].starts[lane], states, first);
      values[lane + 1] =
          pick(rows[lane + 1].shares, rows[lane + 1].starts[lane + 1], states, second);
    }
  }

  /** The value in whose share a number falls. */
  private static int pick(int[] shares, int row, int states, int number) {
    int value = (shares[row + 1] - 1 - number) >>> 31;
    for (int x = 2; x < states; x++) {
      value += (shares[row + x] - 1 - number) >>> 31;
    }
    return value;
  }

  private static void multiply(double[] products, Conditional.Rows rows, int[] values) {
    int[] shares = rows.shares;
    for (int lane = 0; lane < products.length; lane++) {
      int at = rows.starts[lane] + values[lane];
      products[lane] *= shares[at + 1] - shares[at];
    }
  }

  private static void rescale(double[] products, long[] exponents) {
    for (int lane = 0; lane < products.length; lane++) {
      int exponent = products[lane] == 0 ? 0 : Math.getExponent(products[lane]);
      products[lane] *= Double.longBitsToDouble((long) (Double.MAX_EXPONENT - exponent) << 52);
      exponents[lane] += exponent;
    }
  }
}
