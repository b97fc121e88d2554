package org.partita.api;

import java.io.Serializable;

/** The real numbers from {@code low} to {@code high}, both included. */
public record Interval(double low, double high) implements Serializable {
  public Interval {
    if (!(low <= high)) {
      throw new IllegalArgumentException("not an interval: " + low + " to " + high);
    }
  }

  /** The interval between two numbers given in either order. */
  public static Interval between(double a, double b) {
    return new Interval(Math.min(a, b), Math.max(a, b));
  }

  public double width() {
    return high - low;
  }

  /** The largest absolute value in the interval. */
  public double magnitude() {
    return Math.max(Math.abs(low), Math.abs(high));
  }
}
