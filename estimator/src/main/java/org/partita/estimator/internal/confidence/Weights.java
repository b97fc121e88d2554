package org.partita.estimator.internal.confidence;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.partita.api.internal.LogMath;

/**
 * The weights that a task drew for one {@link Bet}, on the scale of Z.
 *
 * @param logs the log of each value that occurred
 * @param counts how many weights had each value
 */
public record Weights(double[] logs, long[] counts) implements Serializable {
  public static Weights each(double... logs) {
    return new Weights(logs, LongStream.generate(() -> 1).limit(logs.length).toArray());
  }

  /** Weights that did not arrive. They count as 0, since skipping them would favour the rest. */
  public static Weights missing(int count) {
    return new Weights(new double[] {LogMath.ZERO}, new long[] {count});
  }

  public long size() {
    return Arrays.stream(counts).sum();
  }

  /** The log of the sum of a power of the weights. */
  public double logSum(int power) {
    return LogMath.sum(
        IntStream.range(0, logs.length)
            .mapToDouble(i -> power * logs[i] + Math.log((double) counts[i]))
            .toArray());
  }
}
