package org.partita.estimator.internal.confidence;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.partita.api.Interval;

/**
 * Ends for the means of several quantities in [0, 1], which all hold together and at all times.
 *
 * <p>It takes independent pairs (w, g) with w in [0, 1], whose weighted mean {@code E[w g] / E[w]}
 * is within a stated bias of the true one. For a trial mean m, one capital is multiplied by {@code
 * 1 + s w (g - m)} for each pair and another by {@code 1 - s w (g - m)}. By Ville's inequality, a
 * capital that reaches the threshold rules out m and all beyond it. Each log capital is bounded
 * below by a quadratic in m, so a batch of pairs costs constant time for each quantity.
 * docs/marginals.md has the proof. Source: Waudby-Smith and Ramdas, "Estimating means of bounded
 * random variables by betting" (2024).
 */
public final class BoundedMeans {
  /** The share of the failure probability that the first capitals get. The rest is for restarts. */
  private static final double FIRST_SHARE = 0.9;

  /** Beyond this, a surprising pair costs far more than the larger stake wins. */
  private static final double MOST_STAKE = 0.95;

  /** Covers the rounding of sums of up to 2^22 terms in a row, and of the quadratic's root. */
  private static final double RELATIVE_ROUNDING = 4e-9;

  private static final double LARGEST_VARIANCE = 0.25;

  private final double[] lows;
  private final double[] highs;
  private double logThreshold;
  private double bias;

  /** Over all batches, the stake s times the sums of w and of w g. */
  private final double[] staked;

  private final double[] won;

  /** The same for {@code -ln(1 - s) - s} times the sums of w^2, w^2 g and w^2 g^2. */
  private final double[][] penalties;

  private PairSums seen;

  /** {@code quantitiesInRun} counts every quantity whose ends must hold together with these. */
  public BoundedMeans(int quantities, double quantitiesInRun, double delta) {
    this.lows = new double[quantities];
    this.highs = new double[quantities];
    Arrays.fill(highs, 1);
    this.logThreshold = Math.log(2 * Math.max(1, quantitiesInRun) / (FIRST_SHARE * delta));
    this.staked = new double[quantities];
    this.won = new double[quantities];
    this.penalties = new double[3][quantities];
    this.seen = PairSums.none(quantities, false);
  }

  /**
   * What the stakes are chosen for. It must be fixed before the pairs are drawn.
   *
   * @param distances how close to each mean its ends are wanted
   * @param pairs how many pairs the run is expected to get at most; may be infinite
   * @param typicalWeight a guess at a positive w, which serves until some have been seen
   */
  public record Aim(IntToDoubleFunction distances, double pairs, double typicalWeight) {}

  /** Bets on a batch, at stakes that depend on earlier batches alone. */
  public void add(PairSums batch, double batchBias, Aim aim) {
    bias = Math.max(bias, batchBias);
    for (int k = 0; k < lows.length; k++) {
      double stake = outlook(k, aim).stake();
      double penalty = penalty(stake);
      staked[k] += stake * batch.w();
      won[k] += stake * batch.wg()[k];
      penalties[0][k] += penalty * batch.ww();
      penalties[1][k] += penalty * batch.wwg()[k];
      penalties[2][k] += penalty * batch.wwgg()[k];
      narrow(k);
    }
    seen = seen.plus(batch);
  }

  /**
   * Starts new capitals, and keeps the ends. That is needed if pairs were lost, since those that
   * arrive may then be untypical.
   */
  public void restart() {
    logThreshold -= Math.log(1 - FIRST_SHARE);
    bias = 0;
    Stream.of(staked, won, penalties[0], penalties[1], penalties[2])
        .forEach(sums -> Arrays.fill(sums, 0));
    seen = PairSums.none(lows.length, false);
  }

  private void narrow(int k) {
    double square = penalties[0][k];
    double needed =
        penalties[2][k]
            + logThreshold
            + RELATIVE_ROUNDING * (2 * staked[k] + 4 * square + logThreshold);
    // Each capital has reached the threshold where square m^2 + linear m + constant <= 0.
    double low = root(square, staked[k] - 2 * penalties[1][k], needed - won[k], 1);
    double high = root(square, -staked[k] - 2 * penalties[1][k], needed + won[k], -1);
    lows[k] = low <= 1 ? Math.max(lows[k], low - bias) : lows[k];
    highs[k] = high >= 0 ? Math.min(highs[k], high + bias) : highs[k];
  }

  /** The larger root if {@code sign} is 1 and the smaller if it is -1, or NaN if there is none. */
  private static double root(double square, double linear, double constant, double sign) {
    double signedRoot = sign * Math.sqrt(linear * linear - 4 * square * constant);
    // Of the two forms, this takes the one in which nothing cancels.
    double root =
        sign * linear > 0
            ? -2 * constant / (linear + signedRoot)
            : (signedRoot - linear) / (2 * square);
    return square > 0 ? root : Double.NaN;
  }

  /** Every {@code y >= -1} has {@code ln(1 + s y) >= s y - penalty(s) y^2}. */
  private static double penalty(double stake) {
    return Math.nextUp(-Math.log1p(-stake) * (1 + 0x1p-50) - stake);
  }

  /**
   * For one pair, the means of {@code w (g - m)} and of its square at the trial mean m aimed at.
   */
  private record Outlook(double gain, double risk) {
    double stake() {
      return Math.min(MOST_STAKE, gain / (gain + risk));
    }

    /** What a pair adds to the quadratic, on average. */
    double growth() {
      return stake() * gain - penalty(stake()) * risk;
    }
  }

  private Outlook outlook(int k, Aim aim) {
    // One pair of the largest variance is imagined beside those seen.
    double count = seen.count() + 1;
    double typical = aim.typicalWeight;
    double weight = (seen.w() + typical) / count;
    double square = (seen.ww() + typical * typical) / count;
    double scatter = (seen.scatter(k) + LARGEST_VARIANCE * typical * typical) / count;
    double attainable =
        (Math.sqrt(2 * logThreshold * scatter / aim.pairs) + logThreshold / aim.pairs) / weight;
    double distance = Math.min(0.5, Math.max(aim.distances.applyAsDouble(k), attainable));
    return new Outlook(distance * weight, scatter + distance * distance * square);
  }

  /** About how many more pairs bring both ends of a quantity within a distance of its estimate. */
  public double pairsNeeded(int k, double distance, double typicalWeight) {
    double left = distance - bias;
    if (left <= 0) {
      return Double.POSITIVE_INFINITY;
    }
    double mean = seen.w() > 0 ? seen.mean(k) : 0.5;
    double least =
        Math.min(
            mean - lows[k] <= distance ? logThreshold : logCapital(k, mean - left, 1),
            highs[k] - mean <= distance ? logThreshold : logCapital(k, mean + left, -1));
    return Math.max(0, logThreshold - least)
        / outlook(k, new Aim(quantity -> left, Double.POSITIVE_INFINITY, typicalWeight)).growth();
  }

  private double logCapital(int k, double trial, double sign) {
    return sign * (won[k] - staked[k] * trial)
        - (penalties[2][k] - trial * (2 * penalties[1][k] - trial * penalties[0][k]));
  }

  /**
   * About how many pairs reach a distance from the start, if their w is 0 or {@code typicalWeight}.
   */
  public double pairsForecast(
      double distance, double variance, double meanWeight, double typicalWeight) {
    double aim = Math.min(0.5, distance);
    return logThreshold
        / new Outlook(aim * meanWeight, (variance + aim * aim) * typicalWeight * meanWeight)
            .growth();
  }

  public double logThreshold() {
    return logThreshold;
  }

  /** The ends. They cross only in a run that has failed, and are then given in order. */
  public Interval ends(int quantity) {
    return Interval.between(lows[quantity], highs[quantity]);
  }
}
