package org.partita.estimator.internal.source;

import org.partita.estimator.internal.confidence.End;

/**
 * What the ends of an interval rest on, in words.
 *
 * @param lower completes "the lower end follows from ..."
 * @param upper the same for the upper end
 * @param caveat a sentence on the claims of others that both need, after a space; or nothing
 */
public record Grounds(String lower, String upper, String caveat) {
  public static final Grounds NONE = new Grounds("", "", "");

  public String of(End end) {
    return end == End.LOWER ? lower : upper;
  }

  public String sentence() {
    return (lower.equals(upper)
            ? "Both ends follow from " + lower
            : "The lower end follows from " + lower + ". The upper end follows from " + upper)
        + "."
        + caveat;
  }
}
