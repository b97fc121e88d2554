package org.partita.estimator.internal.confidence;

import java.util.ArrayList;
import java.util.List;
import org.partita.api.internal.LogMath;

/**
 * The capital of a gambler who bets against a trial value of ln Z, as a function of that value.
 *
 * <p>It assumes that each weight has the mean that its {@link Bet} states. At the true value the
 * capital is then a non-negative supermartingale that starts at 1, so by Ville's inequality it ever
 * reaches {@code e^a} with probability at most {@code e^-a}. It grows as the trial value moves
 * outwards, so the values that it rules out lie beyond one root. Finding the root takes a few dozen
 * passes over the weights. Source: Waudby-Smith and Ramdas, "Estimating means of bounded random
 * variables by betting" (2024).
 */
public final class Capital {
  private static final double FIRST_STEP = 0.01;
  private static final double RESOLUTION = 1e-8;

  private record Placed(Bet bet, Weights weights) {}

  private final End end;
  private final List<Placed> placed = new ArrayList<>();
  private long values;
  private double count;
  private double stakes;
  private double logStakedSum = LogMath.ZERO;

  public Capital(End end) {
    this.end = end;
  }

  public void add(Bet bet, Weights weights) {
    if (bet.stake() == 0 || weights.size() == 0) {
      return;
    }
    placed.add(new Placed(bet, weights));
    values += weights.logs().length;
    count += (double) weights.size();
    if (bet.kind() != Bet.Kind.BOUNDED) {
      stakes += bet.stake() * (double) weights.size();
      logStakedSum = LogMath.add(logStakedSum, Math.log(bet.stake()) + weights.logSum(1));
    }
  }

  /** How many weights have been placed. */
  public double count() {
    return count;
  }

  /** How many distinct terms an evaluation adds up. */
  long values() {
    return values;
  }

  /** The sum of the stakes behind {@link #estimate}, which measures its precision. */
  double stakes() {
    return stakes;
  }

  /**
   * The value of ln Z that the weights suggest, each counted by its stake; NaN if there are none.
   */
  public double estimate() {
    return end.inwards * (logStakedSum - Math.log(stakes));
  }

  double logAt(double lnZ) {
    double sum = 0;
    for (Placed one : placed) {
      double[] logs = one.weights.logs();
      for (int i = 0; i < logs.length; i++) {
        sum +=
            one.weights.counts()[i] == 0
                ? 0
                : (double) one.weights.counts()[i] * one.bet.logFactor(logs[i], lnZ);
      }
    }
    return sum;
  }

  /**
   * The tightest end at which the log capital is at least a threshold. The result always passes
   * that test itself, so an inexact search can only loosen it.
   */
  public double root(double logThreshold) {
    double guess =
        Double.isFinite(estimate())
            ? estimate()
            : placed.stream()
                .filter(one -> one.bet.kind() == Bet.Kind.BOUNDED)
                .mapToDouble(one -> one.bet.logBound())
                .min()
                .orElse(Double.NaN);
    double step = FIRST_STEP;
    for (; Double.isFinite(guess); step *= 4) {
      if (logAt(guess) >= logThreshold) {
        return tightened(guess, logThreshold, step);
      }
      guess -= end.inwards * step;
    }
    return end.loosest();
  }

  /** The tighter of an end that is already known and the root. */
  double improve(double known, double logThreshold) {
    if (!Double.isFinite(known)) {
      return end.tighter(known, root(logThreshold));
    }
    return logAt(known) >= logThreshold ? tightened(known, logThreshold, FIRST_STEP) : known;
  }

  /** Moves an end that is ruled out inwards, by growing steps and then by bisection. */
  private double tightened(double start, double logThreshold, double firstStep) {
    double ruledOut = start;
    double step = firstStep;
    while (Double.isFinite(ruledOut + end.inwards * step)
        && logAt(ruledOut + end.inwards * step) >= logThreshold) {
      ruledOut += end.inwards * step;
      step *= 4;
    }
    for (step /= 2; step > Math.max(RESOLUTION, Math.ulp(ruledOut)); step /= 2) {
      double trial = ruledOut + end.inwards * step;
      ruledOut = logAt(trial) >= logThreshold ? trial : ruledOut;
    }
    return ruledOut;
  }
}
